"""Whatever reads the record. Nothing here writes."""
