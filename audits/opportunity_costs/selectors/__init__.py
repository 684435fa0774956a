"""Reads registrations, the inputs of a calculation, and its results."""
