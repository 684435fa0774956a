"""Looks in a document's text for what was stated of it. It is an aid, and decides nothing."""
