"""Which resources can be priced, what the rest lack, and which prices are stale."""
