"""Cases of every kind: events, projections and the sweep."""
