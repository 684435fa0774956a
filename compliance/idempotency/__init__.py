"""Does a POST once for each `Idempotency-Key`, and gives its first answer to every repeat."""
