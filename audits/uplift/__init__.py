"""Bid Cost Recovery (11.8): a day's uplift, what an unsupported request added to it, and a claim's resettlement."""
