"""Tells the people whom the pack names that an event has happened."""

from collections.abc import Iterable

from audits.cases.models import Case, Event
from compliance.accounts.models import Role, User
from compliance.notices.services import notify
from rules.procedure.assessment import Assessment


def announce(case: Case, event: Event, assessment: Assessment, *, suspension_changed: bool) -> None:
    """The text is the pack's own, so no price or reason that someone typed leaves by mail."""
    pack = assessment.history.pack
    spec = pack.procedure.events[event.type]
    if spec.notice is None:
        return
    lines = [
        f"Case {case}: {case.resource}, {case.coordinator}. Tariff section {spec.section}. Times are Pacific.",
        pack.say(spec.notice.text, assessment.standing.facts),
    ]
    if suspension_changed and (bar := assessment.suspension):
        lines.append(assessment.standing.status_step.because)
        lines.append(" ".join(step.because for step in bar.steps))
    notify(
        [user for role in spec.notice.to for user in _people(case, role)],
        [case.coordinator.email] if Role.COORDINATOR in spec.notice.to else [],
        subject=f"{case} {case.resource}: {spec.label}",
        body="\n\n".join(lines),
        path=case.get_absolute_url(),
        now=event.recorded_at,
    )


def _people(case: Case, role: str) -> Iterable[User]:
    active = User.objects.filter(is_active=True)
    if role == Role.COORDINATOR:
        return active.filter(role=role, coordinators=case.coordinator_id)
    if role == Role.AUDITOR:  # the case's own; a case with none falls to the leads
        auditor = case.assignee
        return [auditor] if auditor and auditor.is_active and auditor.is_audit_staff else _people(case, Role.AUDIT_LEAD)
    return active.filter(role=role)
