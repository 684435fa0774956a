"""Prices that arrive unattended, from a watched folder or from OASIS, and the alerts when they do not."""
