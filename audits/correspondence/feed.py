"""A user's deadlines and suspension ends as iCalendar."""

from datetime import UTC, date, datetime, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.db.models import Q, QuerySet
from icalendar import Alarm, Calendar, Event, Timezone, TimezoneStandard, vDuration

from audits.cases.models import Case, Deadline, Suspension
from audits.cases.selectors.lookups import cases_for
from compliance.accounts.models import Role, User
from rules import words
from rules.engine.standard import CLOSED

_ENDED_SUSPENSIONS_STAY = timedelta(days=90)
_REFRESH = timedelta(hours=1)
_ALERT = timedelta(hours=-15)  # 09:00 on the day before


def feed_of(user: User, now: datetime) -> bytes:
    """Write the calendar of the user's cases. An auditor's has only their own cases and the unassigned ones."""
    calendar = Calendar()
    calendar.add("prodid", "-//caiso-compliance//Deadlines//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", "Tariff deadlines")
    calendar.add("refresh-interval", vDuration(_REFRESH), parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", vDuration(_REFRESH))
    cases = cases_for(user, now)
    if user.role == Role.AUDITOR:
        cases = cases.filter(Q(assignee=user) | Q(assignee=None))
    for deadline in _outstanding(cases, now).select_related("case__coordinator", "case__resource"):
        calendar.add_component(_deadline(deadline, user, now))
    suspensions = Suspension.objects.filter(case__in=cases.values("pk"), ends__gt=now - _ENDED_SUSPENSIONS_STAY)
    for each in suspensions.select_related("case__coordinator", "case__resource"):
        if each.ends:
            about = f"The suspension in this case ends at {words.instant(each.ends)}. Tariff section {each.section}."
            ends = each.ends.astimezone(UTC)
            calendar.add_component(_entry(each.case, "suspension-end", "Suspension ends", about, ends, now))
    if not calendar.subcomponents:
        calendar.add_component(_utc())
    return bytes(calendar.to_ical())


def _utc() -> Timezone:
    """RFC 5545 (3.6) wants at least one component in a calendar, and a time zone shows nothing."""
    zone, rule = Timezone(), TimezoneStandard()
    zone.add("tzid", "UTC")
    rule.add("dtstart", datetime(1970, 1, 1))  # noqa: DTZ001 (it must be a local time)
    rule.add("tzoffsetfrom", timedelta(0))
    rule.add("tzoffsetto", timedelta(0))
    zone.add_component(rule)
    return zone


def _outstanding(cases: QuerySet[Case], now: datetime) -> QuerySet[Deadline]:
    """Those that are running, and those that were missed and are still owed."""
    open_cases = cases.exclude(status=CLOSED).values("pk")  # type: ignore[misc]
    wanted = Q(expires__gt=now) | Q(optional=False, moot=False, case__in=open_cases)
    return Deadline.objects.filter(wanted, case__in=cases.values("pk"), done=None)


def _deadline(deadline: Deadline, user: User, now: datetime) -> Event:
    about = f"{deadline.label}: by the end of {words.day(deadline.due)}, Pacific time."
    key = f"deadline-{deadline.name}" + (f"-{deadline.run}" if deadline.run else "")
    entry = _entry(deadline.case, key, f"{deadline.label} due", about, deadline.due, now)
    entry.add("dtend", deadline.due + timedelta(days=1))
    if deadline.owed_by == user.role or deadline.case.assignee_id == user.pk:
        alert = Alarm()
        alert.add("action", "DISPLAY")
        alert.add("description", about)
        alert.add("trigger", _ALERT)
        entry.add_component(alert)
    return entry


def _entry(case: Case, key: str, what: str, about: str, when: date, now: datetime) -> Event:
    entry, link = Event(), settings.BASE_URL + case.get_absolute_url()
    # The same UID makes a calendar move the entry when its date changes.
    entry.add("uid", f"{case}-{key}@{urlsplit(settings.BASE_URL).hostname}")
    entry.add("dtstamp", now)
    entry.add("dtstart", when)
    entry.add("summary", _one_line(f"{what}: {case} {case.resource if case.resource_id else case.coordinator.code}"))
    entry.add("description", f"{about}\n{_one_line(str(case.coordinator))}\n{link}")
    entry.add("url", link)
    entry.add("transp", "TRANSPARENT")
    return entry


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
