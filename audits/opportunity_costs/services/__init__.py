"""Calculates Opportunity Costs, and approves them."""
