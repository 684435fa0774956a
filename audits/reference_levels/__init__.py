"""Reference Level Change Requests and their audit (30.11)."""
