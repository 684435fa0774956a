"""Tells the people whom the pack names that an event has happened, and issues its letter."""

from collections.abc import Iterable

from audits.cases.models import Case, Event
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.notices.services import notify
from compliance.registry.selectors import notice_addresses
from rules import words
from rules.engine.pack import Pack
from rules.engine.standard import CLOSED
from rules.engine.trace import PLACEHOLDER, FiredRule
from rules.procedure.assessment import Assessment
from rules.procedure.clocks import Deadline

# Any of these could be, or could hold, a price.
_CONFIDENTIAL_TYPES = {"money", "number", "text"}


def announce(case: Case, event: Event, assessment: Assessment, *, suspension_changed: bool) -> None:
    """Send the event's notice, if its pack gives it one, and issue the letter of a formal step."""
    pack = assessment.history.pack
    spec = pack.procedure.events[event.type]
    if (notice := spec.notice) is None:
        return
    about = ", ".join(str(each) for each in (case.resource if case.resource_id else None, case.coordinator) if each)
    opening = (
        f"Case {case}: {about}. Tariff section {spec.section}. Times are Pacific.\n"
        f"{spec.label}: {words.instant(event.at)}."
    )
    reasons: list[FiredRule] = []
    if suspension_changed and (suspension := assessment.latest_suspension):
        reasons = [assessment.standing.status_step, *suspension.steps]
    owed = _owed(assessment)
    closing = ["\n".join(_due(deadline) for deadline in owed) or "No deadline is running in this case."]
    # Nothing that the passing of time causes may reveal a case of which the coordinator has not been told.
    to = [role for role in notice.to if role in AUDIT_STAFF or not event.internal]
    if notice.letter and not event.internal:
        from audits.correspondence import letters  # ReportLab is slow to import

        letters.issue(case, event, assessment, notice)
        closing.append("The letter is on the case page.")

    def body(text: str, fired: list[FiredRule]) -> str:
        said = pack.say(text, assessment.standing.facts)
        return "\n\n".join(filter(None, [opening, said, " ".join(each.because for each in fired), *closing]))

    whole = body(notice.text, reasons)
    mailed = body(_fit_for_mail(notice.text, pack), [fired for fired in reasons if _may_be_mailed(fired, pack)])
    people = [user for role in to for user in _people(case, role)]
    urgent = notice.letter or suspension_changed or not spec.by or any(each.started == event.at for each in owed)
    notify(
        people,
        notice_addresses(case.coordinator) if Role.COORDINATOR in to else [],
        subject=f"{case} {case.resource if case.resource_id else case.coordinator.code}: {spec.label}",
        body=whole,
        mail_body=mailed if mailed != whole else "",
        path=case.get_absolute_url(),
        now=event.recorded_at,
        can_wait=[] if urgent else [user for user in people if not any(_owes(user, each) for each in owed)],
    )


def _owed(assessment: Assessment) -> list[Deadline]:
    """The deadlines that are running, and those missed that still have to be met, soonest first."""
    states = {"open"} if assessment.standing.status == CLOSED else {"open", "missed"}
    runs = (run for run in assessment.standing.runs if run.is_owed and run.is_outstanding and run.state in states)
    return sorted(runs, key=lambda run: run.due)


def _due(deadline: Deadline) -> str:
    clock, day = deadline.clock, words.day(deadline.due)
    who = "audit staff" if clock.owed_by in AUDIT_STAFF else f"the {words.name(clock.owed_by)}"
    if deadline.state == "missed":
        return f"Overdue from {who} since the end of {day}: {clock.label}."
    if clock.optional:
        return f"Open to {who} until the end of {day}: {clock.label}."
    return f"Due from {who} by the end of {day}: {clock.label}."


def _owes(user: User, deadline: Deadline) -> bool:
    return user.is_audit_staff if deadline.clock.owed_by in AUDIT_STAFF else user.role == deadline.clock.owed_by


def _may_be_mailed(fired: FiredRule, pack: Pack) -> bool:
    """A rule's explanation is already filled in, so one that names a confidential fact is left out whole."""
    rules = (rule for decision in pack.file.decisions.values() for rule in decision.rules if rule.id == fired.rule)
    return not any(_is_confidential(name, pack) for rule in rules for name in PLACEHOLDER.findall(rule.because))


def _is_confidential(fact: str, pack: Pack) -> bool:
    return fact in pack.types and pack.types[fact].type in _CONFIDENTIAL_TYPES


def _fit_for_mail(text: str, pack: Pack) -> str:
    """Goes by each fact's type, so that no pack has to remember to keep its amounts out of mail."""
    return PLACEHOLDER.sub(lambda found: "[sign in to read]" if _is_confidential(found[1], pack) else found[0], text)


def _people(case: Case, role: str) -> Iterable[User]:
    active = User.objects.filter(is_active=True)
    if role == Role.COORDINATOR:
        return active.filter(role=role, coordinators=case.coordinator_id)
    if role == Role.AUDITOR:  # the case's own; a case with none falls to the leads
        auditor = case.assignee
        return [auditor] if auditor and auditor.is_active and auditor.is_audit_staff else _people(case, Role.AUDIT_LEAD)
    return active.filter(role=role)
