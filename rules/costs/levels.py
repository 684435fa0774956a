"""Price one resource for one day."""

from rules.calendar import Calendar
from rules.costs.inputs import LevelsFile
from rules.costs.results import Level, Levels
from rules.library import Library

__all__ = ["Level", "Levels", "reference_levels"]


def reference_levels(file: LevelsFile, library: Library, calendar: Calendar) -> Levels:
    raise NotImplementedError
