"""Reads a table from a file as people save it. Nothing here uses the database."""
