"""The two shapes of a check. An instance serves one run, so it may keep state from row to row."""

import inspect
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any, ClassVar

from rules import words
from rules.costs.working import Line, fact
from rules.dates import pacific
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.errors import InputError, PackError
from rules.files.source import PlacedError
from rules.library import Library
from rules.screening.fields import ID, Column, Output, Setting
from rules.screening.results import READING, CannotJudge, Doubt, Result, Row, Verdict, rows_named

_REMEMBERED = 2**14


class Topic(StrEnum):
    BIDS = "bids"
    MARKET_POWER = "market_power"
    AVAILABILITY = "availability"
    PRICES = "prices"
    CONDUCT = "conduct"


class Check(ABC):
    """The docstring of a subclass is shown to users."""

    name: ClassVar[str]
    title: ClassVar[str]
    topic: ClassVar[Topic]
    section: ClassVar[str]
    pack: ClassVar[str]
    columns: ClassVar[Sequence[Column]]
    outputs: ClassVar[Sequence[Output]] = ()
    dated_by: ClassVar[str | None] = "trading_day"  # the column that picks the pack's version; with no date, the latest
    editions: ClassVar[Mapping[str, int]] = {}  # versions of the pack that a run may ask for by name
    settings: ClassVar[Sequence[Setting]] = ()
    totals: ClassVar[Sequence[Output]] = ()  # the columns of the lines that `add_total` adds
    oasis_reports: ClassVar[Sequence[str]] = ()
    what_if: ClassVar[bool] = False  # it applies a proposal, so no row is a finding or can become a case
    sample_settings: ClassVar[Mapping[str, str]] = {}

    def __init__(self, library: Library, settings: Mapping[str, str] | None = None) -> None:
        self.library = library
        self.given = self.read_settings(settings or {})
        self.packs_used: dict[tuple[str, int], Pack] = {}
        self.total_lines: list[dict[str, Any]] = []
        self._required = [column.name for column in self.columns if not column.optional]
        self.pack_on = lru_cache(_REMEMBERED)(self._pack_on)
        # Bids repeat from hour to hour, and the engine's answer depends on nothing but its facts.
        self._ask = lru_cache(_REMEMBERED)(_ask)

    @classmethod
    def description(cls) -> str:
        return " ".join((cls.__doc__ or "").split())

    @classmethod
    def all_columns(cls) -> list[Column]:
        compared = filter(None, (output.caiso_column for output in cls.outputs))
        named = {column.name: column for column in (ID, *cls.columns)}
        return [*named.values(), *(column for column in compared if column.name not in named)]

    @classmethod
    def all_settings(cls) -> list[Setting]:
        text = "The edition of the tariff; by default, the latest that covers each row's date"
        edition = [Setting("edition", "choice", text, choices=tuple(cls.editions))] if cls.editions else []
        return [*edition, *cls.settings]

    @classmethod
    def sample(cls) -> Path:
        return Path(inspect.getfile(cls)).with_suffix(".csv")

    @classmethod
    def read_settings(cls, said: Mapping[str, str]) -> Row:
        known = {setting.name: setting for setting in cls.all_settings()}
        if stray := said.keys() - known.keys():
            advice = f"Use {words.either(known)}." if known else "It takes none."
            raise InputError(f"{cls.name} has no setting named {min(stray)}. {advice}")
        values = {}
        for name, setting in known.items():
            if raw := said.get(name) or setting.default:
                try:
                    values[name] = setting.read(raw)
                except ValueError as error:
                    raise InputError(f"The setting {name} {error}.") from error
        return Row(values)

    def reason_to_skip(self, row: Row) -> str | None:
        """Return why a row of a download is not what this check is about, if so.

        Such a row is counted as skipped, and has no result.
        """
        return None

    def pack_for(self, row: Row) -> Pack:
        """Return the version of the check's pack that covers the row's date."""
        column = self.dated_by or ""
        return self.pack_on(row[column] if column in self._required else row.get(column))

    def _pack_on(self, day: date | None, name: str | None = None) -> Pack:
        """`pack_on(day, name)` gives any pack, and records that the run used it."""
        name = name or self.pack
        day = pacific.day_of(day) if isinstance(day, datetime) else day
        versions = self.library.versions(name)
        if name == self.pack and "edition" in self.given:
            first = self.editions[self.given["edition"]]
            following = min((number for number in self.editions.values() if number > first), default=math.inf)
            # An edition includes its amendments, and applies even on a day that it does not cover.
            own = [each for each in versions if first <= each.version < following]
            pack = next((each for each in reversed(own) if day is None or each.covers(day)), own[0])
        elif day is None:
            pack = versions[-1]
        else:
            try:
                pack = self.library.in_force(name, day)
            except PackError as error:
                raise CannotJudge(str(error)) from error
        if (name, pack.version) not in self.packs_used:
            mine = self.given.keys() & pack.parameters.keys()
            self.packs_used[name, pack.version] = pack.with_parameters({each: self.given[each] for each in mine})
        return self.packs_used[name, pack.version]

    def decide(self, row: Row, decision: str, /, **facts: Any) -> FiredRule:
        """Return the rule that settles a `one` or `first` decision for this row. A number may be a Fraction."""
        return self._ask(self.pack_for(row), decision, False, **facts)[0]

    def findings(self, row: Row, decision: str, /, **facts: Any) -> Sequence[FiredRule]:
        """Return every rule of an `all` decision that holds."""
        return self._ask(self.pack_for(row), decision, True, **facts)

    def unshown(self, row: Row, /, **facts: Any) -> Sequence[FiredRule]:
        """Return the pack's reasons why the table cannot show an answer. A pack without that decision has none."""
        return self.findings(row, "unshown", **facts) if "unshown" in self.pack_for(row).decisions else ()

    def cautions(self, row: Row, *amendments: str) -> list[str]:
        """What the row's pack says of those `known_amendments`, or of all, that had begun by the row's date."""
        day = row.get(self.dated_by or "", date.max)
        return self.pack_for(row).cautions(pacific.day_of(day) if isinstance(day, datetime) else day, *amendments)

    def result(
        self,
        row: Row,
        verdict: Verdict,
        /,
        *working: FiredRule | Line | str,
        section: str | None = None,
        missing: Sequence[str] = (),
        doubts: Sequence[Doubt] = (),
        cautions: Sequence[str] = (),
        **outputs: Any,
    ) -> Result:
        """Return a row's result, with its working put into words.

        The section is that of the first rule in the working, unless one is named.

        A rule that gives `missing` names a value that is lacking, and one that gives `amended_by` brings that caution.
        """
        lines, rules = [], []
        for item in working:
            if isinstance(item, FiredRule):
                section = section or item.section
                rules.append(item.rule)
                lines.append(item.because)
                if item.reading:
                    lines.append(f"{READING} {item.reading}")
                if "missing" in item.gives:
                    missing = list(dict.fromkeys([*missing, str(item.gives["missing"])]))
                if "amended_by" in item.gives:
                    cautions = list(dict.fromkeys([*cautions, *self.cautions(row, str(item.gives["amended_by"]))]))
            else:
                lines.append(item if isinstance(item, str) else f"{item.label}: {item.arithmetic} = {item.shown}")
        return Result(row, verdict, section or self.section, lines, outputs, rules, missing, None, doubts, cautions)

    def ruled(self, row: Row, fired: FiredRule, /, *working: FiredRule | Line | str, **outputs: Any) -> Result:
        """Return a row's result from a rule that gives the `verdict`."""
        return self.result(row, Verdict(str(fired.gives["verdict"])), fired, *working, **outputs)

    def not_judged(self, row: Row, error: CannotJudge | PlacedError) -> Result:
        if isinstance(error, PlacedError):  # a figure too large for the engine
            return Result(row, Verdict.NOT_JUDGED, self.section, [str(error)])
        return Result(row, Verdict.NOT_JUDGED, self.section, [error.seen_from(row)], missing=error.missing)

    def attempt(self, row: Row, judge: Callable[[Row], Result]) -> Result:
        """Judge one row, so that a blank in it leaves only that row not judged."""
        try:
            row.need(*self._required)
            return judge(row)
        except (CannotJudge, PlacedError) as error:
            return self.not_judged(row, error)

    def add_total(self, **values: Any) -> None:
        self.total_lines.append(values)

    def finish(self) -> None:  # noqa: B027 - most checks have nothing to add
        """Called after the last row, to add totals."""


class RowCheck(Check):
    """Judges each row by itself, as the table streams by."""

    @abstractmethod
    def judge(self, row: Row) -> Result: ...


class GroupCheck(Check):
    """Judges rows that belong together, wherever they lie in the table. Only one group is in memory at a time."""

    grouped_by: ClassVar[Sequence[str]] = ()  # with none, the whole table is one group
    merges: ClassVar[bool] = False  # several lines make one result, so not every row gets its own
    counting_rules: ClassVar[Sequence[str]] = ()  # rules that find a fault where a row of the group is merely absent

    def __init__(self, library: Library, settings: Mapping[str, str] | None = None) -> None:
        super().__init__(library, settings)
        self._unplaced: dict[tuple[str, ...], dict[Hashable, int]] = {}  # the blanks, the rest of the key, a row

    def group_of(self, row: Row) -> Hashable:
        if blank := tuple(name for name in self.grouped_by if name not in row):
            self._unplaced.setdefault(blank, {}).setdefault(self._key(row, blank), row.number)
            row.need(*blank)
        return self._key(row)

    def need_whole(self, member: Row) -> None:
        """Raise CannotJudge if a row that does not say which group it is in could be in this one."""
        found = {
            blank: rows[key] for blank, rows in self._unplaced.items() if (key := self._key(member, blank)) in rows
        }
        if found:
            names = sorted({name for blank in found for name in blank})
            reason = f"For lack of {', '.join(names)}, {rows_named(list(found.values()))} may belong with these rows."
            raise CannotJudge(reason, *names)

    def rests_on_whole(self, result: Result) -> bool:
        """Whether one more row in the group could overturn the verdict."""
        if result.verdict is Verdict.DIFFERENCE and result.rules:
            return all(rule in self.counting_rules for rule in result.rules)
        return result.verdict is Verdict.COMPLIANT

    def needs(self, row: Row) -> list[str]:
        return list(self._required)

    def _key(self, row: Row, without: Sequence[str] = ()) -> Hashable:
        return tuple(row[name] for name in self.grouped_by if name not in without)

    @abstractmethod
    def judge(self, rows: list[Row]) -> Iterable[Result]:
        """If a blank is read, every row that has no result yet is not judged, and names that blank."""


def _ask(pack: Pack, decision: str, every: bool, /, **facts: Any) -> Sequence[FiredRule]:
    for name, value in facts.items():
        if isinstance(value, Fraction) or (isinstance(value, Decimal) and int(value.as_tuple().exponent) < -8):
            facts[name] = fact(value)
    return pack.findings(decision, facts) if every else [pack.decide(decision, facts)]
