import hashlib
import json
from collections.abc import Sequence
from datetime import date, datetime
from functools import lru_cache

from django.db import connection, transaction

from compliance import prepared
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.ledger.services import Topic, log, seal, seal_all
from compliance.rulebook.models import Amendment, CalendarChange, CalendarVersion, PackVersion, PublishedVersion
from compliance.rulebook.selectors import changed_calendar
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack


def digest_of(pack: Pack) -> str:
    """Return the SHA-256 of a pack's text, under which it is stored."""
    return _sha256(pack.source.text)


def keep_pack(pack: Pack) -> str:
    """Store the pack if it is new, and return its digest."""
    digest = digest_of(pack)
    if not prepared.exists(PackVersion, digest):
        version = PackVersion(digest, pack.name, pack.version, pack.source.text)
        PackVersion.objects.bulk_create([version], ignore_conflicts=True)
    return digest


def calendar_digest(calendar: Calendar) -> str:
    """Return the SHA-256 of a calendar's holidays, under which it is stored."""
    return _as_stored(calendar)[0]


def keep_calendar(calendar: Calendar) -> str:
    """Store the calendar if it is new, and return its digest."""
    digest, holidays = _as_stored(calendar)
    if not prepared.exists(CalendarVersion, digest):
        CalendarVersion.objects.bulk_create([CalendarVersion(digest, holidays)], ignore_conflicts=True)
    return digest


def wait_for_other_amendments() -> None:
    """Lock the amendments until commit. Each is merged with those before it, so they are published one at a time."""
    with connection.cursor() as cursor:
        cursor.execute("LOCK TABLE rulebook_amendment IN EXCLUSIVE MODE")


@transaction.atomic
def record_amendment(amendment: Amendment, versions: Sequence[tuple[Pack, int | None]]) -> Amendment:
    """Store, seal and log an amendment and its versions.

    Each version comes with the number of the one that the amendment was carried into.
    """
    amendment.save()
    holds = dict(PublishedVersion.objects.filter(pack=amendment.pack).values_list("number", "holds"))
    rows = [
        PublishedVersion.objects.create(
            amendment=amendment,
            pack=pack.name,
            number=pack.version,
            text_id=keep_pack(pack),
            replaces=replaces,
            holds=[*holds.get(replaces or 0, ()), amendment.pk],
        )
        for pack, replaces in versions
    ]
    seal_all([amendment, *rows])
    log(
        Topic.REFERENCE,
        f"Published an amendment of the rules, effective {amendment.effective}. Docket {amendment}",
        by=amendment.published_by,
        details={"pack": amendment.pack, "versions": {str(row.number): row.text_id for row in rows}},
        now=amendment.published_at,
    )
    return amendment


@transaction.atomic
def amend_calendar(day: date, *, is_holiday: bool, reason: str, by: User, now: datetime) -> CalendarChange:
    """Add or remove a holiday, and seal and log the change."""
    require_role(by, Role.ADMINISTRATOR, to="change the calendar")
    with connection.cursor() as cursor:  # each change builds on the one before
        cursor.execute("LOCK TABLE rulebook_calendarchange IN EXCLUSIVE MODE")
    calendar = changed_calendar(day, is_holiday=is_holiday, reason=reason)
    change = CalendarChange.objects.create(
        day=day,
        is_holiday=is_holiday,
        reason=reason,
        result_id=keep_calendar(calendar),
        recorded_at=now,
        recorded_by=by,
    )
    seal(change)
    log(Topic.REFERENCE, f"Made {day} {'a' if is_holiday else 'no longer a'} holiday: {reason}", by=by, now=now)
    return change


@lru_cache(maxsize=8)
def _as_stored(calendar: Calendar) -> tuple[str, dict[str, str]]:
    holidays = {day.isoformat(): name for day, name in calendar.holidays.items()}
    return _sha256(json.dumps(holidays, sort_keys=True)), holidays


@lru_cache(maxsize=64)
def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
