"""The bids that CAISO inserts for Resource Adequacy Capacity that has none (30.7.3.4, 40.6.8)."""
