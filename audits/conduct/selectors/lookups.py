from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import assessment_of, histories_of
from audits.cases.selectors.lookups import case_for, cases_for
from audits.cases.selectors.next_actions import still_open
from audits.conduct.models import Charge, Distribution
from audits.conduct.selectors.sanctions import DETERMINED, last_determination, names_of, participant_named, recalled
from audits.conduct.services import meter_data, results
from audits.conduct.services.determining import propose, same_result
from audits.conduct.services.opening import KIND
from audits.conduct.services.settlement import charged
from compliance.accounts.access import own_records, require_role
from compliance.accounts.models import AUDIT_STAFF, Role, User
from compliance.rulebook.selectors import pack_in_force
from rules.conduct import meter, sanctions
from rules.conduct.ladders import same_name
from rules.conduct.records import Entry
from rules.conduct.violations import NOTHING
from rules.errors import InputError, Refusal

_BEFORE_A_DETERMINATION = {"investigating", "notified", "awaiting_response", "to_determine", "to_revise", "with_ferc"}


def conduct_case(user: User, pk: int | str) -> Case:
    """Return a Rules of Conduct case that the user may see, or raise Http404."""
    return case_for(user, pk, KIND)


def sanction_of(case: Case, user: User, as_of: datetime | None = None) -> dict[str, Any]:
    """Return the sanction last `determined`.

    Staff also get what is `proposed` now, or the `problem` that prevents it.
    """
    last = last_determination(case, as_of)
    found: dict[str, Any] = {
        "determined": last and _with_cautions(last.details["sanction"]),
        "proposed": None,
        "problem": None,
    }
    if user.is_audit_staff and not as_of:
        assessment = assessment_of(case, timezone.now())
        status = assessment.standing.status
        try:
            if status in _BEFORE_A_DETERMINATION or status == "to_assess":
                sanction = propose(case, assessment).sanction
                found["proposed"] = sanction.as_json()
                found["proposed"]["needs_new_results"] = results.is_outgrown(sanction, assessment)
        except (InputError, Refusal) as error:
            found["problem"] = error.because if isinstance(error, Refusal) else str(error)
        if status not in _BEFORE_A_DETERMINATION and same_result(found["proposed"] or {}, found["determined"] or {}):
            found["proposed"] = None
    return found


def _with_cautions(stored: dict[str, Any]) -> dict[str, Any]:
    """A result stored by release 0.1.0 has none of its own."""
    day = date.fromisoformat(stored["entry"]["violation"]["day"])
    imposed: dict[str, Any] = stored["imposed"]
    return (
        imposed if "cautions" in imposed else {**imposed, "cautions": pack_in_force(sanctions.PACK, day).cautions(day)}
    )


def undetermined_beside(case: Case, user: User) -> list[Case]:
    """Return the other open cases of the coordinator or the participant that have no sanction yet.

    None of them is counted on a ladder.
    """
    others = still_open(cases_for(user, timezone.now()).filter(kind=KIND)).exclude(pk=case.pk)
    others = others.exclude(pk__in=Event.objects.filter(type=DETERMINED).values("case")).select_related("coordinator")
    named = {
        each: participant_named(each.coordinator, history.as_mended().facts().get("opened_participant"))
        for each, history in histories_of([case, *others]).items()
    }
    names = names_of(named.pop(case))
    return [each for each in named if each.coordinator_id == case.coordinator_id or same_name(named[each]) in names]


def priced_hours(case: Case, user: User) -> list[meter.PricedHour]:
    """Return the priced hours of the latest determination.

    Before there is one, or while it is outdated, staff get those proposed.
    """
    assessment, last = assessment_of(case, timezone.now()), last_determination(case)
    entry = last and Entry.read(last.details["sanction"]["entry"], recalled)
    entered = assessment.standing.facts[meter_data.EVENT]
    if user.is_audit_staff and entered and assessment.standing.status in _BEFORE_A_DETERMINATION:
        entry = propose(case, assessment).record.entry
    if not (entry and entry.violation.meter):
        raise Http404(f"Case {case} has no priced meter data.")
    return meter.price_hours(entry.violation.meter, entry.packs[meter.PACK])


def returned_in(case: Case, user: User) -> dict[str, Any]:
    """Return the market `adjustment` that stands, and its `latest` return.

    That names other coordinators, so it is for staff alone.
    """
    require_role(user, *AUDIT_STAFF, to="see the return of a market adjustment")
    adjustment, latest = charged(case).get(Charge.Code.METER_ADJUSTMENT, NOTHING), case.adjustment_returns.last()
    shared = Decimal(latest.result["adjustment"]) if latest else NOTHING
    return {"adjustment": adjustment, "latest": latest, "outstanding": adjustment != shared}


def charges_for(user: User) -> QuerySet[Charge]:
    """Return the lines for settlement: all of them for audit staff, and its own for a coordinator."""
    require_role(user, *AUDIT_STAFF, Role.COORDINATOR, to="see penalties")
    return Charge.objects.filter(own_records(user)).select_related("coordinator", "case__resource")


def distributions_for(user: User) -> QuerySet[Distribution]:
    """Return the distributions, for audit staff.

    They show every coordinator's GMC and who was penalised, so a coordinator gets only its own charges.
    """
    require_role(user, *AUDIT_STAFF, to="see a distribution")
    return Distribution.objects.select_related("approval", "prepared_by")
