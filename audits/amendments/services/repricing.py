"""Answers stored requests again, on the prices and cost data that each was given, with and without an amendment."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.db.models import QuerySet

from audits.amendments.models import RequestShift, Review
from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.selectors.eligibility import PACK as AUTOMATED
from audits.automated_requests.services.screening import Screener, evaluate
from audits.manual_requests.models import ManualRequest
from audits.manual_requests.services.screening import size_of
from audits.thresholds.models import RuleSet
from audits.thresholds.selectors.cut_off import PACK as MANUAL
from audits.thresholds.selectors.cut_off import cut_off_under
from compliance.evidence.models import DocumentKind
from compliance.rulebook.selectors import operator_parameters, stored_calendar, stored_pack
from rules.amending.examples import Undated
from rules.amending.impact import Results, Shift, Withheld, shifts
from rules.costs.day import PACKS, PricingDay
from rules.costs.inputs import LevelsFile
from rules.dates import bidding
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack, given
from rules.engine.values import Facts
from rules.library import Library
from rules.procedure.replay import FAULTS, level_on

MOST_REQUESTS = 10_000  # of each kind, the latest
_AT_ONCE = 100
_REFUSED: Results = {"answer": ("Answer", "Refused")}


def count(pack: str, now: datetime) -> int:
    """Return how many requests the report on this pack will price."""
    return sum(found.count() for found in _requests_under(pack, now).values())


def examine(review: Review, before: Pack, after: Pack) -> Iterator[list[RequestShift]]:
    """Yield the lines of each request that is left, and note the progress on the review."""
    if not review.requests:
        return
    sides = _Side(before), _Side(after)
    for kind, found in _requests_under(before.name, review.checked_at).items():
        while batch := list(found.filter(pk__gt=review.requests_reached.get(kind, 0)).order_by("pk")[:_AT_ONCE]):
            for request in batch:
                review.requests_reached[kind], review.priced = request.pk, review.priced + 1
                old, new = (side.answer(request) for side in sides)
                yield [RequestShift(review=review, **{kind: request}, **asdict(line)) for line in _shifts(old, new)]


def _shifts(old: Results, new: Results) -> list[Shift]:
    """Once the answer itself differs, so does all that follows from it. Of an amount, only the direction is told."""
    match old.get("amount"), new.get("amount"):
        case (label, Withheld(Decimal() as was)), (_, Withheld(Decimal() as now)) if was != now:
            if old["answer"] == new["answer"]:
                return [Shift(label, "One amount", "A higher one" if now > was else "A lower one")]
    return shifts(old, new)[:1]


def _requests_under(pack: str, now: datetime) -> dict[str, QuerySet[Any]]:
    """By the field of `RequestShift` that names their kind."""
    found: dict[str, QuerySet[Any]] = {}
    if pack in {*PACKS, AUTOMATED}:
        found["automated"] = AutomatedRequest.objects.filter(recorded_at__lte=now)
    if pack in {*PACKS, MANUAL}:
        found["manual"] = ManualRequest.objects.filter(submitted_at__lte=now).prefetch_related("documents")
    return {
        kind: each.filter(pk__gt=each.order_by("-pk").values_list("pk", flat=True)[MOST_REQUESTS:].first() or 0)
        for kind, each in found.items()
    }


class _Side:
    """The rules that each request was decided under, with this pack in place of its own version."""

    def __init__(self, pack: Pack) -> None:
        self.pack, self._screener = pack, Screener()
        self._rules = lru_cache(16)(self._rules_of)

    def answer(self, request: AutomatedRequest | ManualRequest) -> Results:
        try:
            return self._automated(request) if isinstance(request, AutomatedRequest) else self._manual(request)
        except FAULTS:  # the cause may quote a price
            return {"answer": ("Answer", "These rules cannot decide it")}

    def _automated(self, request: AutomatedRequest) -> Results:
        answer = request.answer
        library, calendar = self._rules(answer.rule_set_id)
        own = library.in_force(AUTOMATED, request.trading_day)
        if answer.status == request.Status.REFUSED and not _refused_by(
            request, stored_pack(answer.pack_id), "admissibility"
        ):
            return _REFUSED  # its coordinator could not file, whatever it asked for
        window = bidding.window(own, request.market, request.trading_day)
        if request.source == request.Source.FILED and self._screener.objections(own, request, window):
            return _REFUSED
        if answer.inputs is None:
            return {"answer": ("Answer", "Not refused")}
        day = _day(answer.inputs, library, calendar)
        threshold = level_on(day, request.bid_type, request.segment, request.configuration).threshold
        fired, *_ = evaluate(own, request, threshold, day)
        return {
            "answer": ("Answer", request.Status(given(fired, "status", str)).label),
            "amount": ("Approved amount", Withheld(fired.gives.get("approved_amount"))),
        }

    def _manual(self, request: ManualRequest) -> Results:
        if self.pack.name == MANUAL:
            return self._admission(request)
        found: Results = {"answer": ("Answer", request.get_status_display())}
        if request.revised_under_id and request.inputs:
            day = _day(request.inputs, *self._rules(request.revised_under_id))
            revised = (each for each in request.revised_levels if each["bid_type"] in request.bid_types)
            levels = [level_on(day, each["bid_type"], each["segment"], each["configuration"]) for each in revised]
            found["levels"] = "Revised Reference Levels", Withheld([level.default for level in levels])
        return found

    def _admission(self, request: ManualRequest) -> Results:
        """Staff decide a manual request. The rules say only whether it reaches them."""
        refused, own = request.status == request.Status.REFUSED, stored_pack(request.pack_id)
        if refused and _refused_by(request, own, "standing", "bids"):
            return _REFUSED
        # A refused request keeps no documents, but its trace says whether it lacked them.
        counted = [each["facts"]["cost_documents"] for each in request.trace if "cost_documents" in each["facts"]]
        kept = sum(each.kind != DocumentKind.CALCULATION for each in request.documents.all())
        facts: Facts = {
            "submitted_at": request.submitted_at,
            "due_at": cut_off_under(
                self.pack, stored_calendar(request.calendar_id), request.trading_day, request.market
            ),
            "includes_imbalance_penalties": request.includes_imbalance_penalties,
            "cost_documents": counted[0] if counted else max(kept, 1),
        }
        if self.pack.findings("submission", facts):
            return _REFUSED
        if request.caiso_price is None:
            return {"answer": ("Answer", "Not refused")}
        enough = given(size_of(request, request.caiso_price, self.pack), "enough", bool)
        return {"answer": ("Answer", "Goes to staff")} if enough else _REFUSED

    def _rules_of(self, digest: str) -> tuple[Library, Calendar]:
        stored = RuleSet.objects.get(pk=digest)
        others = [pack for pack in map(stored_pack, stored.packs) if pack.name != self.pack.name]
        packs = [self.pack, *(pack.with_parameters(operator_parameters(pack)) for pack in others)]
        return Undated(packs), stored_calendar(stored.calendar_id)


def _day(inputs: dict[str, Any], library: Library, calendar: Calendar) -> PricingDay:
    return PricingDay.of(LevelsFile.model_validate(inputs), library, calendar)


def _refused_by(request: AutomatedRequest | ManualRequest, pack: Pack, *decisions: str) -> bool:
    rules = {rule.id for name in decisions for rule in pack.file.decisions[name].rules}
    return any(fired["rule"] in rules for fired in request.trace)
