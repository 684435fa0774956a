"""The tariff as a library: no Django, no database and no clock."""

from rules import moved  # noqa: F401
