from datetime import date
from functools import cache

from django.conf import settings

from compliance.rulebook.models import CalendarChange, CalendarVersion, PackVersion
from rules.calendar import Calendar, default_calendar
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.library import shipped
from rules.source import Source


def operator_parameters(pack: Pack) -> dict[str, str]:
    """The readings that the operator has chosen, of those that this pack has."""
    return {name: value for name, value in settings.RULE_PARAMETERS.items() if name in pack.parameters}


def check_operator_parameters() -> None:
    """Only a reading may be set. The tariff's own numbers change with a new version of their pack."""
    packs = shipped().packs
    readings = {name: kind for pack in packs for name, kind in pack.file.parameters.items() if kind.reading}
    for name, value in settings.RULE_PARAMETERS.items():
        if name not in readings:
            raise InputError(f"CAISO_RULE_PARAMETERS: {name} is not one of: {', '.join(sorted(readings))}")
        try:
            readings[name].read_setting(value)
        except ValueError as error:
            raise InputError(f"CAISO_RULE_PARAMETERS: {name} {error}") from error


def pack_in_force(name: str, day: date) -> Pack:
    pack = shipped().in_force(name, day)
    return pack.with_parameters(operator_parameters(pack))


def kinds_in_force(day: date) -> list[Pack]:
    """The packs that describe a kind of case, by title."""
    names = [name for name in shipped().case_kinds if any(pack.covers(day) for pack in shipped().versions(name))]
    return sorted((pack_in_force(name, day) for name in names), key=lambda pack: pack.file.title)


@cache
def stored_pack(digest: str) -> Pack:
    version = PackVersion.objects.get(pk=digest)
    return Pack.load(Source(str(version), version.source))


@cache
def stored_calendar(digest: str) -> Calendar:
    holidays = CalendarVersion.objects.get(pk=digest).holidays
    return Calendar({date.fromisoformat(day): name for day, name in sorted(holidays.items())})


def current_calendar() -> Calendar:
    digest = CalendarChange.objects.values_list("result", flat=True).first()
    return stored_calendar(digest) if digest else default_calendar()
