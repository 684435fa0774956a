"""Rows that make lists fast. All of them can be rebuilt from the events."""

from datetime import datetime

from audits.cases.models import Case, Deadline, Suspension
from rules.procedure.alarms import Alarm, alarms
from rules.procedure.assessment import Assessment
from rules.procedure.standing import standing


def project(case: Case, assessment: Assessment) -> None:
    case.recorded_status = assessment.standing.status
    case.status_changes_at, case.next_status = _next_status(assessment)
    case.next_alarm_at = next((alarm.at for alarm in waiting_alarms(case, assessment)), None)
    case.save(update_fields=["recorded_status", "status_changes_at", "next_status", "next_alarm_at"])
    Deadline.objects.bulk_create(
        deadline_rows(case, assessment),
        update_conflicts=True,
        unique_fields=["case", "name"],
        update_fields=["due", "expires", "done"],
    )
    if row := suspension_row(case, assessment):
        row.save()


def deadline_rows(case: Case, assessment: Assessment) -> list[Deadline]:
    return [
        Deadline(
            case=case,
            name=name,
            label=deadline.clock.label,
            owed_by=deadline.clock.owed_by,
            optional=deadline.clock.optional,
            due=deadline.due,
            expires=deadline.expires,
            done=deadline.done,
        )
        for name, deadline in assessment.standing.deadlines.items()
    ]


def suspension_row(case: Case, assessment: Assessment) -> Suspension | None:
    if (bar := assessment.suspension) is None:
        return None
    return Suspension(
        case_id=case.pk,
        coordinator_id=case.coordinator_id,
        resource_id=case.resource_id,
        days=bar.days,
        escalated=bool(bar.escalated_by),
        lifted=bar.lifted,
        section=bar.section,
        starts=bar.starts,
        ends=bar.ends,
    )


def changes_suspension(case: Case, assessment: Assessment) -> bool:
    bar = assessment.suspension
    return bar is not None and not Suspension.objects.filter(case=case, days=bar.days, ends=bar.ends).exists()


def waiting_alarms(case: Case, assessment: Assessment) -> list[Alarm]:
    rung = set(case.events.exclude(alarm="").values_list("alarm", flat=True))
    return [alarm for alarm in alarms(assessment) if alarm.key not in rung and not alarm.is_stale(assessment.as_of)]


def _next_status(assessment: Assessment) -> tuple[datetime | None, str]:
    running = (deadline for deadline in assessment.standing.deadlines.values() if deadline.state == "open")
    for moment in sorted(deadline.expires for deadline in running):
        if (status := standing(assessment.history, moment).status) != assessment.standing.status:
            return moment, status
    return None, ""
