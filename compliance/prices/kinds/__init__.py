"""The kinds of import that bring in prices."""
