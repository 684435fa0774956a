"""Whatever changes the record. Nothing else in the app writes."""
