"""Reads a case's uplift studies, and the bids that a study compares with those settled."""
