"""The audit of automated Reference Level Change Requests (30.11.3.5)."""
