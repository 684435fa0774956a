"""Uploading a market day, asking for runs and pricings, and working through the runs."""
