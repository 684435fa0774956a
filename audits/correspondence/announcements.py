"""Tells the people whom the pack names that an event has happened, and issues its letter."""

from collections.abc import Iterable

from audits.cases.models import Case, Event
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.notices.services import notify
from compliance.registry.selectors import notice_addresses
from rules.engine.pack import Pack
from rules.engine.trace import PLACEHOLDER
from rules.procedure.assessment import Assessment

# Any of these could be, or could hold, a price.
_CONFIDENTIAL_TYPES = {"money", "number", "text"}


def announce(case: Case, event: Event, assessment: Assessment, *, suspension_changed: bool) -> None:
    """Send the event's notice, if its pack gives it one, and issue the letter of a formal step."""
    pack = assessment.history.pack
    spec = pack.procedure.events[event.type]
    if (notice := spec.notice) is None:
        return
    about = ", ".join(str(each) for each in (case.resource if case.resource_id else None, case.coordinator) if each)
    opening = f"Case {case}: {about}. Tariff section {spec.section}. Times are Pacific."
    closing = []
    if suspension_changed and (suspension := assessment.latest_suspension):
        closing += [assessment.standing.status_step.because, " ".join(fired.because for fired in suspension.steps)]
    # Nothing that the passing of time causes may reveal a case of which the coordinator has not been told.
    to = [role for role in notice.to if role in AUDIT_STAFF or not event.internal]
    if notice.letter and not event.internal:
        from audits.correspondence import letters  # ReportLab is slow to import

        letters.issue(case, event, assessment, notice)
        closing.append("The letter is on the case page.")

    def body(text: str) -> str:
        return "\n\n".join([opening, pack.say(text, assessment.standing.facts), *closing])

    mailed = _fit_for_mail(notice.text, pack)
    notify(
        [user for role in to for user in _people(case, role)],
        notice_addresses(case.coordinator) if Role.COORDINATOR in to else [],
        subject=f"{case} {case.resource if case.resource_id else case.coordinator.code}: {spec.label}",
        body=body(notice.text),
        mail_body=body(mailed) if mailed != notice.text else "",
        path=case.get_absolute_url(),
        now=event.recorded_at,
    )


def _fit_for_mail(text: str, pack: Pack) -> str:
    """Goes by each fact's type, so that no pack has to remember to keep its amounts out of mail."""
    return PLACEHOLDER.sub(
        lambda found: "[sign in to read]" if pack.types[found[1]].type in _CONFIDENTIAL_TYPES else found[0], text
    )


def _people(case: Case, role: str) -> Iterable[User]:
    active = User.objects.filter(is_active=True)
    if role == Role.COORDINATOR:
        return active.filter(role=role, coordinators=case.coordinator_id)
    if role == Role.AUDITOR:  # the case's own; a case with none falls to the leads
        auditor = case.assignee
        return [auditor] if auditor and auditor.is_active and auditor.is_audit_staff else _people(case, Role.AUDIT_LEAD)
    return active.filter(role=role)
