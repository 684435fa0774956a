"""Changes to a user that would leave open cases with nobody. Each is done with its hand-over, or not at all."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction

from audits.administration.selectors.people import open_cases_of, successors_of
from audits.cases.services import journal
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.accounts.services import administering
from compliance.ledger.services import Topic, log
from compliance.registry.models import Coordinator
from rules import words
from rules.files.source import PlacedError


@transaction.atomic
def deactivate(user: User, *, hand_over_to: User | None, by: User, now: datetime) -> User:
    """Close an account, and hand over its open cases. With nobody to take them, their notices go to the audit leads."""
    if hand_over_to:
        hand_over(user, hand_over_to=hand_over_to, by=by, now=now)
    return administering.deactivate(user, by=by, now=now)


@transaction.atomic
def change_role(
    user: User,
    *,
    role: str,
    coordinators: Sequence[Coordinator] = (),
    hand_over_to: User | None,
    by: User,
    now: datetime,
) -> User:
    """Change a role. The open cases are handed over only if the user leaves the audit staff."""
    if hand_over_to and role not in AUDIT_STAFF:
        hand_over(user, hand_over_to=hand_over_to, by=by, now=now)
    return administering.change_role(user, role=role, coordinators=coordinators, by=by, now=now)


@transaction.atomic
def hand_over(user: User, *, hand_over_to: User, by: User, now: datetime) -> int:
    """Assign all the user's open cases to one member of the audit staff, and return how many they were.

    Each case's history names the administrator, who can take no other step in it.
    """
    administering.begin(by, to="hand over cases")
    if not successors_of(user).filter(pk=hand_over_to.pk).exists():
        raise PlacedError(("hand_over_to",), f"{hand_over_to} is not another active member of the audit staff.")
    # In the order of `assign_cases`, so that the two cannot deadlock.
    coordinators = sorted(set(open_cases_of(user, now).values_list("coordinator", flat=True)))
    for coordinator in coordinators:
        moment = journal.lock(coordinator, None)
    cases = list(open_cases_of(user, now).filter(coordinator__in=coordinators))
    for case in cases:
        if case.next_alarm_at and case.next_alarm_at <= moment:
            journal.catch_up(case, moment)
        case.assignee = hand_over_to
        case.save(update_fields=["assignee"])
        entry = journal.proposed("assigned", moment, {"auditor": str(hand_over_to)})
        journal.append(case, entry, now=moment, by=by, details={"assignee": hand_over_to.pk})
    if cases:
        references = words.first_few([case.reference for case in cases])
        log(Topic.ACCESS, f"Handed {references} from {user.username} to {hand_over_to.username}", by=by, now=now)
    return len(cases)
