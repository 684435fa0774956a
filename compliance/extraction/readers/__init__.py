"""Turns what the evidence readers open into rows of text. It runs only in the sandbox, and uses no Django."""
