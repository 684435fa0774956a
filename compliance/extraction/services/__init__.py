"""Reads documents in the sandbox, and stores what was read."""

from compliance.extraction.services.extracting import extract

__all__ = ["extract"]
