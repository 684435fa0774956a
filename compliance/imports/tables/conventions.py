"""Settles what 1,234 and 01/02/2024 mean in one file."""

from collections.abc import Callable, Iterator, Mapping
from enum import StrEnum
from functools import cached_property
from typing import Generic, TypeVar

from compliance.imports.tables.report import BadCell, Question, quoted
from rules import words

F = TypeVar("F", bound=StrEnum)
V = TypeVar("V")


class Ambiguous(BadCell):
    """The same option settles every such cell, so only the first is reported."""

    def __init__(self, reason: str, question: Question) -> None:
        super().__init__(reason)
        self.question = question


class Convention(Generic[F]):
    """A file keeps to one form. The option says which, or else the first value that can be read in only one."""

    def __init__(
        self, option: str, form: F | None, survey: Callable[[], Iterator[tuple[str, Mapping[F, object]]]]
    ) -> None:
        self.form = form
        self._option = option
        self._because = f"the chosen {words.name(option)}"
        self._survey = survey

    def choose(
        self, text: str, readings: Mapping[F, V], default: Callable[[], F | None], show: Callable[[V], str]
    ) -> V:
        if len(readings) == 1:
            self._learn(text, readings)
        elif len(values := set(readings.values())) == 1:
            return values.pop()
        form = self.settled() or default()
        if form is None:
            either = " or ".join(map(show, readings.values()))
            raise Ambiguous(
                f"{quoted(text)} could be {either}. Nothing in the file says which, "
                f"so choose the {words.name(self._option)}.",
                Question(self._option, tuple(map(str, readings))),
            )
        if form not in readings:
            raise BadCell(f"{quoted(text)} is not written the way that {self._because} sets for this file.")
        return readings[form]

    def settled(self) -> F | None:
        return self.form or self._proved_further_on

    @cached_property
    def _proved_further_on(self) -> F | None:
        for text, readings in self._survey():
            if len(readings) == 1:
                self._learn(text, readings)
                break
        return self.form

    def _learn(self, text: str, readings: Mapping[F, object]) -> None:
        if self.form is None:
            (self.form,) = readings
            self._because = quoted(text)
