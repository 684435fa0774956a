"""After-market cost recovery (30.12): what ties a claim to its request, and the list for resettlement."""
