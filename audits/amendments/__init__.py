"""Drafting, checking and publishing amendments to the rule packs."""
