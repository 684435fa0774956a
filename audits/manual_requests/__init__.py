"""Manual Reference Level Change Requests (30.11.4)."""
