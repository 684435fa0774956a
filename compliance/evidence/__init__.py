"""Documents, stored by their hash."""
