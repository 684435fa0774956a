"""Chooses the date on which a document, or its deal, was made."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from compliance.extraction.suggesting.dates import TIME, find_dates, find_time
from compliance.extraction.suggesting.grids import Record
from compliance.extraction.suggesting.labels import MADE, Role, date_role, lead
from compliance.extraction.suggesting.layout import Layout
from compliance.extraction.suggesting.mentions import Stamp
from compliance.extraction.suggesting.passages import Passage
from compliance.extraction.suggesting.periods import Period, Precision, Reckoning, find_periods
from compliance.extraction.suggesting.results import Candidate, Dated
from compliance.extraction.suggesting.sentences import Mention, find_mentions
from compliance.extraction.suggesting.tables import date_is_gas_day
from rules.dates.pacific import PACIFIC

_PRECEDENCE = (Role.INVOICED, Role.TRADED, Role.DATED, None, Role.PRINTED)
_PRECEDENCE_IN_INVOICE = (Role.INVOICED, Role.DATED, None, Role.TRADED, Role.PRINTED)
_SEVERAL = "The document gives more than one such date."
_HEAD = 14  # sentences, within which a date with no label is taken for a dateline
_SHORT = 70
_AMERICAN = (timedelta(hours=-10), timedelta(hours=-4))


def reckon(text: str) -> Reckoning:
    """How to read a document's dates, before its own is known."""
    written = [each for each in find_dates(text) if each.year and each.day]
    numeric = [each for each in written if each.numeric]
    day_first = any((each.month or 0) > 12 for each in numeric) and all((each.day or 0) <= 12 for each in numeric)
    reckoning = Reckoning(day_first=day_first or bool(re.search(r"\bdd[-/.]mm\b", text, re.IGNORECASE)))
    # An old contract's date would put days with no year in the wrong one.
    written = sorted(written[:9], key=lambda each: date_role(lead(text, 0, each.start)) == Role.OTHER_DATE)
    periods = (period for each in written for period in find_periods(text[each.start : each.end], reckoning))
    return replace(reckoning, near=next((period.days[0] for period in periods if period.days), None))


def stamp_in(passage: Passage, reckoning: Reckoning) -> Dated | None:
    """The first date in a timestamp, with its time."""
    return next((dated for each in find_periods(passage.text, reckoning) if (dated := _dated(passage, each))), None)


def _dated(passage: Passage, period: Period) -> Dated | None:
    if period.precision != Precision.DATE or not period.days or period.days[0] != period.days[1]:
        return None
    day = period.days[0]
    after, before = passage.text[period.end : period.end + 36], passage.text[max(0, period.start - 18) : period.start]
    near = after if re.match(r"[\s,T@-]*(?:at |time:? *)?\d", after, re.IGNORECASE) else before
    clock = find_time(near, day)
    offset = clock.utcoffset() if clock else None
    if clock and offset is not None and not _AMERICAN[0] <= offset <= _AMERICAN[1]:
        # A server's clock, such as UTC, says nothing of the day on which the trader sat.
        local = datetime.combine(day, clock).astimezone(PACIFIC)
        day, clock = local.date(), find_time(f"{local:%H:%M:%S %z}", local.date())
    return Dated(day, clock, passage.place(period.start))


def find_stamps(layout: Layout, reckoning: Reckoning) -> Iterator[Stamp]:
    """Each date that could be the document's, with its label's meaning."""
    for index, sentence in enumerate(layout.sentences):
        for mention in find_mentions(sentence, reckoning):
            if dated := _dated(sentence, mention.period):
                at_edge = index < _HEAD or index >= len(layout.sentences) - 3
                if mention.role in MADE:
                    yield Stamp(_standing(mention), dated)
                elif mention.role is None and at_edge and _is_dateline(mention):
                    yield Stamp(None, dated)
    for record in layout.records:
        yield from _table_stamps(record, reckoning)


def _standing(mention: Mention) -> Role | None:
    """A date that is told in passing counts for no more than one with no label."""
    label = lead(mention.sentence.text, 0, mention.period.start)
    in_passing = date_role(label) != mention.role or (len(mention.sentence.text) > 2 * _SHORT and ":" not in label[-3:])
    is_of_another = label.lower().endswith(" dated ") and len(label) > 40  # far into a sentence
    return None if in_passing or is_of_another else mention.role


def _is_dateline(mention: Mention) -> bool:
    text, period = mention.sentence.text, mention.period
    before = text[max(0, period.start - _SHORT) : period.start].rpartition("  ")[2]
    after = text[period.end : period.end + _SHORT].partition("  ")[0]
    has_year = re.search(r"\d{4}|[/-]\w+[/-]\d\d", text[period.start : period.end])
    is_priced = re.search(r"\d\.\d\d", text[max(0, period.start - _SHORT) : period.end + _SHORT])
    is_timed = TIME.search(after[:16])
    return bool(has_year or is_timed) and not is_priced and len(before) + len(after) < _SHORT


def _table_stamps(record: Record, reckoning: Reckoning) -> Iterator[Stamp]:
    for column in record.columns(*MADE, Role.TIME):
        role = record.header.roles[column]
        if (role != Role.DATED or not date_is_gas_day(record)) and (
            dated := stamp_in(record.values[column], reckoning)
        ):
            clock = dated.time or find_time(record.text(Role.TIME, Role.TRADED), dated.day)
            yield Stamp(role if role in (Role.INVOICED, Role.PRINTED) else Role.TRADED, replace(dated, time=clock))


def choose_date(stamps: Sequence[Stamp], *, is_invoice: bool) -> tuple[Dated | None, list[Candidate]]:
    """The date with the most telling label. Where such dates disagree, they are only candidates.

    In a document that calls itself an invoice, a plain date is its own, and outranks those of the deals that it bills.
    """
    candidates: list[Candidate] = []
    for role in _PRECEDENCE_IN_INVOICE if is_invoice else _PRECEDENCE:
        days = {stamp.dated.day: stamp.dated for stamp in reversed(stamps) if stamp.role == role}
        if len(days) == 1 and (not candidates or role == Role.DATED):
            [dated] = days.values()
            timed = (stamp.dated.time for stamp in stamps if stamp.dated.day == dated.day and stamp.dated.time)
            return replace(dated, time=dated.time or next(timed, None)), []
        candidates += [Candidate(day, dated.place, _SEVERAL) for day, dated in sorted(days.items())]
    return None, candidates
