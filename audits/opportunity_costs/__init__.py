"""Use-Limited Resources, and their Opportunity Costs."""
