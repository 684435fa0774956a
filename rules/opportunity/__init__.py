"""The Opportunity Cost calculator (30.4.6.2)."""
