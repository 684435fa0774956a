"""Generated Bids: what CAISO would insert for Resource Adequacy Capacity that has no bid."""
