"""Reference levels and Reasonableness Thresholds (30.4, 30.11.1, 39.7.1), with their working."""
