"""The API of market days, runs and pricings, and the twin of the `clear` command."""
