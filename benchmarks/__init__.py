"""Measurements. docs/operations/performance.md gives their methods and results."""
