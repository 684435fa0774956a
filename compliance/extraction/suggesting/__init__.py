"""Suggests a document's kind, date and priced lines from its text. It uses no Django, database or clock."""

from compliance.extraction.suggesting.documents import suggest
from compliance.extraction.suggesting.results import Candidate, Dated, GasDays, Line, Place, Suggestion

__all__ = ["Candidate", "Dated", "GasDays", "Line", "Place", "Suggestion", "suggest"]
