"""The reference levels that an audit supports: what they would have been had the unsupported requests not been made."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case
from audits.request_audits.selectors import audited, outcomes
from audits.request_audits.selectors.determinations import Determination, determination_of
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.lookups import Moment, verified_costs
from audits.thresholds.selectors.revisions import revisions
from rules.costs.levels import Level


@dataclass(frozen=True)
class Unsupported:
    """`requests` are those that a determination did not find supported, and `undecided` those of which it is silent.

    `failed` are the resource's requests for those days that this or any other standing failure found unsupported.
    """

    requests: list[AutomatedRequest]
    undecided: set[int]
    failed: set[int]


def standing_determination(case: Case) -> Determination | None:
    """Return the audit's determination, if it is "unsupported" and has been neither overturned nor struck out."""
    return determination_of(case) if audited.failures(Case.objects.filter(pk=case.pk)).exists() else None


def unsupported_in(case: Case, determination: Determination) -> Unsupported:
    """Return the requests that the determination did not find supported."""
    requests = list(case.requests.select_related("resource").order_by("trading_day", "pk"))
    # A determination of release 0.1.0 has one outcome for the case, which names a request only if it is the only one.
    decided = {each["request"]: each["outcome"] for each in determination.outcomes}
    usual = determination.outcome if len(requests) == 1 else None
    requests = [each for each in requests if decided.setdefault(each.pk, usual) != outcomes.SUPPORTED]
    alike = AutomatedRequest.objects.filter(resource=case.resource, trading_day__in={r.trading_day for r in requests})
    undecided = {pk for pk, outcome in decided.items() if outcome is None}
    return Unsupported(
        requests, undecided, audited.already_failed(list(alike.values_list("pk", flat=True))) - undecided
    )


def supported_level(
    request: AutomatedRequest, moment: datetime, failed: Collection[int]
) -> tuple[Level, Decimal] | None:
    """Return the level that the request set at this moment, with the amount that would have held without `failed`.

    It is None if the request did not set the level then. A level that cannot be worked out is an InputError.
    """
    asked = request.resource, request.trading_day, request.market
    in_effect, _ = revisions(*asked, Moment(moment), verified_costs(*asked, Moment(moment)))
    if all(each.request != request.pk for each in in_effect):
        return None
    levels = pricing.price(*asked, at=moment, without=failed).levels
    level = levels.find(request.bid_type, request.segment, request.configuration)
    # A curve may not fall, and an earlier segment may stand on a request that was supported.
    alike = (
        each for each in levels.levels if (each.bid_type, each.configuration) == (level.bid_type, level.configuration)
    )
    return level, max(each.default for each in alike if each.segment <= level.segment)
