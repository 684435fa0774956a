"""Casework."""

import rules.moved  # noqa: F401
