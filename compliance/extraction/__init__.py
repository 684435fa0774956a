"""Reads the text of a document, with the place of each part of it."""
