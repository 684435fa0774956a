import re
import time
from dataclasses import dataclass
from datetime import date
from functools import cache, lru_cache, partial

from django.conf import settings
from django.db.models import QuerySet

from compliance import prepared
from compliance.rulebook.models import Amendment, CalendarChange, CalendarVersion, PackVersion, PublishedVersion
from rules import words
from rules.dates.calendar import Calendar, default_calendar
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.files.source import Source
from rules.library import Amended, Library, shipped

# How long a process may go on without asking whether another has published an amendment.
STALE_SECONDS = 1.0


@dataclass
class _Seen:
    library: Library
    at: float = float("-inf")


_seen = _Seen(shipped())


def library(*, fresh: bool = False) -> Library:
    """Return the shipped packs and the published ones, as they were at most `STALE_SECONDS` ago, or now if `fresh`."""
    if fresh or time.monotonic() - _seen.at >= STALE_SECONDS:
        asked = time.monotonic()
        published = PublishedVersion.objects.values_list("pack", "text", "amendment__shipped")
        found = _with_published(tuple((pack, text, tuple(first)) for pack, text, first in published))
        if asked >= _seen.at:  # another thread may have asked later, and been answered sooner
            _seen.library, _seen.at = found, asked
        return found
    return _seen.library


@lru_cache(maxsize=1)
def _with_published(published: tuple[tuple[str, str, tuple[str, ...]], ...]) -> Library:
    """An amended pack keeps the shipped versions that it had when first amended, so no release undoes an amendment."""
    digests: dict[str, list[str]] = {}
    for name, digest, shipped_then in published:
        digests.setdefault(name, list(shipped_then)).append(digest)
    return Amended(shipped(), {name: partial(map, stored_pack, each) for name, each in digests.items()})


def operator_parameters(pack: Pack) -> dict[str, str]:
    """Return the pack's readings that the operator has chosen.

    Another pack may give the same name to a number of the tariff's.
    """
    own = pack.file.parameters
    return {name: value for name, value in settings.RULE_PARAMETERS.items() if name in own and own[name].reading}


def check_operator_parameters() -> None:
    """Raise InputError unless each parameter that the operator set is a reading with a valid value.

    The tariff's own numbers change with a new version of their pack.
    """
    packs = shipped().packs if settings.RULE_PARAMETERS else []  # reading them all would slow every start
    readings = {name: kind for pack in packs for name, kind in pack.file.parameters.items() if kind.reading}
    for name, value in settings.RULE_PARAMETERS.items():
        if name not in readings:
            raise InputError(f"CAISO_RULE_PARAMETERS: {name} is not one of: {', '.join(sorted(readings))}")
        try:
            readings[name].read_setting(value)
        except ValueError as error:
            raise InputError(f"CAISO_RULE_PARAMETERS: {name} {error}") from error


def pack_in_force(name: str, day: date, *, fresh: bool = False) -> Pack:
    """Return the version of a pack that is in force on the day, with the operator's readings."""
    pack = library(fresh=fresh).in_force(name, day)
    return pack.with_parameters(operator_parameters(pack))


def kinds_in_force(day: date) -> list[Pack]:
    """Return the packs in force that describe a kind of case, by title."""
    packs = library()
    names = [name for name in packs.case_kinds if any(pack.covers(day) for pack in packs.versions(name))]
    return sorted((pack_in_force(name, day) for name in names), key=lambda pack: pack.file.title)


@cache
def stored_pack(digest: str) -> Pack:
    """Load the pack that is stored under a digest."""
    version = PackVersion.objects.get(pk=digest)
    same = (pack for pack in shipped().versions(version.name) if pack.source.text == version.source)
    return next(same, None) or Pack.load(Source(str(version), version.source), stored=True)


def citation(pack: Pack) -> str:
    """Name the text of the tariff that the pack follows, with each amendment that has been published into it."""
    if not pack.file.docket:
        return pack.file.edition
    held = PublishedVersion.objects.filter(pack=pack.name, number=pack.version).values_list("holds", flat=True).first()
    amendments = [
        f"“{each.title}”, docket {each.docket}, effective {words.day(each.effective)}"
        for each in Amendment.objects.filter(pk__in=held or ()).order_by("effective", "pk")
    ]
    section = re.sub(r" as filed in \d{4}$", "", pack.file.edition)
    return (
        f"{section}, as amended by {'; and by '.join(amendments)}"
        if amendments
        else f"{pack.file.edition}, docket {pack.file.docket}"
    )


@cache
def stored_calendar(digest: str) -> Calendar:
    """Load the calendar that is stored under a digest."""
    holidays = CalendarVersion.objects.get(pk=digest).holidays
    return Calendar({date.fromisoformat(day): name for day, name in sorted(holidays.items())})


def current_calendar() -> Calendar:
    """Return the calendar as it was last changed, or else the default one."""
    last = _last_calendar.first()
    return stored_calendar(last[0]) if last else default_calendar()


@prepared.Query
def _last_calendar() -> QuerySet[CalendarChange, tuple[str]]:
    return CalendarChange.objects.values_list("result")[:1]


def changed_calendar(day: date, *, is_holiday: bool, reason: str) -> Calendar:
    """Return the current calendar with one holiday added or removed. Nothing is stored."""
    calendar = current_calendar()
    return calendar.with_holiday(day, reason) if is_holiday else calendar.without_holiday(day)
