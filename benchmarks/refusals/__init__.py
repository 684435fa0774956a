"""Each limit in docs/operations/limits.md, tried at ten times its value. The tests run the same trials."""

from benchmarks.refusals import files, requests, tables
from benchmarks.refusals.trial import TRIALS, Cost, attempt

__all__ = ["TRIALS", "Cost", "attempt", "files", "requests", "tables"]
