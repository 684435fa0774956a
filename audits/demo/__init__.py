"""Fictional data for `serve --demo`, made through the real services."""
