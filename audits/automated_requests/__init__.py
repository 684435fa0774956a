"""Automated Reference Level Change Requests (30.11.3): filing, screening and the evidence locker."""
