"""Reading market days and results, and working out the bids that an audit supports."""
