"""A resource's Reference Levels and Reasonableness Thresholds on a day, from the stored data (30.11.1)."""
