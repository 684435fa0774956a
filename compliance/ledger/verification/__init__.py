"""`verify`: every check of the record, on one snapshot, in memory that does not grow with it."""

from compliance.ledger.report import Report
from compliance.ledger.verification.dividing import CHUNK, Divided, by_rows, chunks
from compliance.ledger.verification.running import CHECKS, Unfinished, verify
from compliance.ledger.verification.scope import Scope, Slices

__all__ = ["CHECKS", "CHUNK", "Divided", "Report", "Scope", "Slices", "Unfinished", "by_rows", "chunks", "verify"]
