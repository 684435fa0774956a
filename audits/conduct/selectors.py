from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from audits.cases.histories import assessment_of
from audits.cases.models import Case, Event
from audits.cases.moves import still_open
from audits.cases.selectors import cases_for
from audits.conduct import meter_data
from audits.conduct.determining import propose
from audits.conduct.matters import KIND
from audits.conduct.models import Charge, Distribution
from audits.conduct.working import DETERMINED, last_determination, recalled
from compliance.accounts.access import own_records, require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from rules.conduct import meter
from rules.conduct.records import Entry
from rules.errors import InputError, Refusal

_BEFORE_A_DETERMINATION = {"investigating", "notified", "awaiting_response", "to_determine", "to_revise", "with_ferc"}


def conduct_case(user: User, pk: int | str) -> Case:
    return get_object_or_404(cases_for(user, timezone.now()), pk=pk, kind=KIND)


def sanction_of(case: Case, user: User, as_of: datetime | None = None) -> dict[str, Any]:
    """What was last `determined`. Staff also get what is `proposed` now, or the `problem` that prevents it."""
    last = last_determination(case, as_of)
    found: dict[str, Any] = {
        "determined": last and last.details["sanction"]["imposed"],
        "proposed": None,
        "problem": None,
    }
    if user.is_audit_staff and not as_of:
        assessment = assessment_of(case, timezone.now())
        status = assessment.standing.status
        try:
            if status in _BEFORE_A_DETERMINATION or status == "to_assess":
                found["proposed"] = propose(case, assessment).sanction.as_json()
        except (InputError, Refusal) as error:
            found["problem"] = error.because if isinstance(error, Refusal) else str(error)
        if status not in _BEFORE_A_DETERMINATION and found["proposed"] == found["determined"]:
            found["proposed"] = None
    return found


def undetermined_beside(case: Case, user: User) -> QuerySet[Case]:
    """The coordinator's other open cases with no sanction yet. None of them is counted on a ladder."""
    others = cases_for(user, timezone.now()).filter(kind=KIND, coordinator=case.coordinator_id).exclude(pk=case.pk)
    return still_open(others).exclude(pk__in=Event.objects.filter(type=DETERMINED).values("case"))


def priced_hours(case: Case, user: User) -> list[meter.PricedHour]:
    """Those of the latest determination. Before there is one, or while it is outdated, staff get those proposed."""
    assessment, last = assessment_of(case, timezone.now()), last_determination(case)
    entry = last and Entry.read(last.details["sanction"]["entry"], recalled)
    entered = assessment.standing.facts[meter_data.EVENT]
    if user.is_audit_staff and entered and assessment.standing.status in _BEFORE_A_DETERMINATION:
        entry = propose(case, assessment).record.entry
    if not (entry and entry.violation.meter):
        raise Http404(f"Case {case} has no priced meter data.")
    return meter.price_hours(entry.violation.meter, entry.packs[meter.PACK])


def charges_for(user: User) -> QuerySet[Charge]:
    require_role(user, *AUDIT_STAFF, Role.COORDINATOR, to="see penalties")
    return Charge.objects.filter(own_records(user)).select_related("coordinator", "case__resource")


def distributions_for(user: User) -> QuerySet[Distribution]:
    """They show every coordinator's GMC and who was penalised, so a coordinator gets only its own charges."""
    require_role(user, *AUDIT_STAFF, to="see a distribution")
    return Distribution.objects.select_related("approval", "prepared_by")
