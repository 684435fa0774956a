"""Choosing requests to audit, and testing their documents (30.11.3.5)."""
