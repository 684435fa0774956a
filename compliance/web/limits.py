"""Limits on what users send, the same for pages and the API."""

MAX_TEXT = 20_000
