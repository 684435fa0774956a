"""Market checks: run one on a table, review what it finds, and open a case (Section 38)."""
