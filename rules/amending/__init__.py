"""Amending a rule pack: what differs, how amendments merge, and whether the result is fit to publish."""
