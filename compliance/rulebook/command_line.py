"""What `assess`, `levels` and `review` share."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from django.core.management import CommandError

from compliance.runtime.commands import PlainCommand
from rules.dates.calendar import default_calendar
from rules.files.source import PlacedError, Source
from rules.library import shipped

T = TypeVar("T")


class FileCommand(PlainCommand):
    """Works something out from one JSON or YAML file, by the shipped packs and the default calendar."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--json", action="store_true")

    def work_out(self, file: Path, model: type[Any], calculate: Callable[..., T]) -> T:
        """Read the file as a `model`, and return what `calculate` makes of it. A fault is reported with its line."""
        source = Source.read(file)
        try:
            return calculate(source.parse(model), shipped(), default_calendar())
        except PlacedError as error:
            raise CommandError(source.locate(error)) from error
