"""Rows that make lists fast. All of them can be rebuilt from the events."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from typing import Any

from audits.cases.models import Case, Deadline, Span, Suspension
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors.next_actions import pressing_until
from rules.engine.standard import CLOSED
from rules.procedure import clocks
from rules.procedure.alarms import Alarm, alarms
from rules.procedure.assessment import Assessment
from rules.procedure.standing import standing


def project(case: Case, assessment: Assessment) -> None:
    """Store the case's status, deadlines, spans and suspension as the assessment gives them."""
    fields = case_fields(assessment, rung_in(case))
    for name, value in fields.items():
        setattr(case, name, value)
    case.save(update_fields=list(fields))
    rows = deadline_rows(case, assessment)
    changing = ["started", "due", "expires", "done", "moot"]
    unique = ["case", "name", "run"]
    Deadline.objects.bulk_create(rows, update_conflicts=True, unique_fields=unique, update_fields=changing)
    case.deadlines.exclude(pk__in=[row.pk for row in rows]).delete()
    case.spans.all().delete()
    Span.objects.bulk_create(span_rows(case, rows))
    if row := suspension_row(case, assessment):
        row.save()


def case_fields(assessment: Assessment, rung: Collection[str]) -> dict[str, Any]:
    """Return the projected fields of the case's row. `rung` are the keys of the alarms that have had their effect."""
    changes_at, next_status = _next_status(assessment)
    # Only one change of status is kept, so the sweep has to come by for the one after.
    moments = [alarm.at for alarm in waiting_alarms(assessment, rung)] + [changes_at]
    return {
        "disclosed": assessment.history.is_disclosed,
        "recorded_status": assessment.standing.status,
        "status_changes_at": changes_at,
        "next_status": next_status,
        "next_alarm_at": min(filter(None, moments), default=None),
    }


def deadline_rows(case: Case, assessment: Assessment) -> list[Deadline]:
    """Return an unsaved row for each deadline that is owed."""
    return [
        Deadline(
            case=case,
            name=name,
            run=run,
            label=deadline.clock.label,
            owed_by=deadline.clock.owed_by,
            optional=deadline.clock.optional,
            started=deadline.started,
            due=deadline.due,
            expires=deadline.expires,
            done=deadline.done,
            moot=deadline.moot,
        )
        for name, own in assessment.standing.deadlines.items()
        for run, deadline in _numbered(own).items()
        if deadline.is_owed
    ]


def span_rows(case: Case, deadlines: Iterable[Deadline]) -> list[Span]:
    """Return an unsaved row for each span, in order, from the case's stored status and deadlines."""
    if case.recorded_status == CLOSED and case.next_status in ("", CLOSED):
        return []
    pressing, drafter = pressing_until(deadlines), proceeding_of(case).drafter(case)
    turns = sorted({moment for moment in (case.status_changes_at, *(until for _, until in pressing)) if moment})
    rows = []
    for starts, ends in pairwise([None, *turns, None]):
        changed = starts and case.status_changes_at and case.status_changes_at <= starts
        if (case.next_status if changed else case.recorded_status) != CLOSED:
            left = ((each.due, each.owed_by) for each, until in pressing if not (starts and until and until <= starts))
            due, owed_by = next(left, (None, None))
            rows.append(Span(case=case, starts=starts, ends=ends, due=due, owed_by=owed_by, drafter_id=drafter))
    return rows


def _numbered(own: clocks.Deadline) -> dict[int, clocks.Deadline]:
    """A clock's own deadline under 0, and any other runs that count beside it under their places."""
    others = dict(enumerate(own.runs, 1)) if own.clock.repeats else {}
    itself = next((place for place, run in others.items() if run == replace(own, runs=())), 0)
    return {0: own} | {place: run for place, run in others.items() if place != itself}


def suspension_row(case: Case, assessment: Assessment) -> Suspension | None:
    """Return an unsaved row for the latest suspension, if there is one."""
    if (suspension := assessment.latest_suspension) is None or case.resource_id is None:
        return None
    return Suspension(
        case_id=case.pk,
        coordinator_id=case.coordinator_id,
        resource_id=case.resource_id,
        days=suspension.days,
        escalated=bool(suspension.escalated_by),
        lifted=suspension.lifted,
        section=suspension.section,
        starts=suspension.starts,
        ends=suspension.ends,
    )


def changes_suspension(case: Case, assessment: Assessment) -> bool:
    """Tell whether the assessment gives a suspension that is new, or has another length or end than is stored."""
    latest = assessment.latest_suspension
    return latest is not None and not Suspension.objects.filter(case=case, days=latest.days, ends=latest.ends).exists()


def rung_in(case: Case) -> set[str]:
    """Return the keys of the alarms for which the case already has an event."""
    return set(case.events.exclude(alarm="").values_list("alarm", flat=True))


def waiting_alarms(assessment: Assessment, rung: Collection[str]) -> list[Alarm]:
    """Return the alarms that have neither rung nor gone stale."""
    return [alarm for alarm in alarms(assessment) if alarm.key not in rung and not alarm.is_stale(assessment.as_of)]


def _next_status(assessment: Assessment) -> tuple[datetime | None, str]:
    running = (deadline for deadline in assessment.standing.runs if deadline.state == "open")
    for moment in sorted(deadline.expires for deadline in running):
        if (status := standing(assessment.history, moment).status) != assessment.standing.status:
            return moment, status
    return None, ""
