"""What a case says the bids should have been: lower after a failed audit, and higher after a verified claim."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any, ClassVar

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case
from audits.cost_recovery import selectors as claims
from audits.request_audits.selectors.determinations import Determination
from audits.request_audits.selectors.recomputed_costs import Arithmetic
from audits.request_audits.selectors.supported import (
    Unsupported,
    standing_determination,
    supported_level,
    unsupported_in,
)
from audits.thresholds.choices import Market
from audits.thresholds.selectors import pricing
from audits.uplift.models import UpliftStudy
from compliance.rulebook.selectors import current_calendar, library
from rules import words
from rules.costs import implied
from rules.costs.levels import Level
from rules.costs.working import rounded
from rules.dates import pacific
from rules.engine.standard import OPENED
from rules.errors import InputError
from rules.uplift.inputs import BidChange, UpliftFile
from rules.uplift.other_bids import highest_bid
from rules.uplift.results import say_spans
from rules.uplift.timeline import day_of

_HOUR = timedelta(hours=1)
# A change to the bids, and the sentence that explains it.
Explained = tuple[BidChange, str]


@dataclass
class Overpayment:
    purpose: ClassVar[str] = UpliftStudy.Purpose.OVERPAYMENT
    case: Case
    determination: Determination

    @property
    def key(self) -> str:
        return f"event {self.determination.event.pk}"

    @cached_property
    def _unsupported(self) -> Unsupported:
        return unsupported_in(self.case, self.determination)

    @property
    def days(self) -> list[date]:
        """The Trading Days of the unsupported requests that revised a level."""
        return sorted({request.trading_day for request in self._requests()})

    def fields(self, changes: tuple[BidChange, ...]) -> dict[str, Any]:
        return {"supported": changes}

    def changes(self, file: UpliftFile) -> Iterator[Explained]:
        day = day_of(file)
        for request in (each for each in self._requests() if each.trading_day == day):
            for level, amount, start, until in self._levels(request):
                is_energy, approved = level.bid_type == "energy", request.answer.approved_amount or amount
                said = (
                    f"Without request {request.pk}, the {request.market} level for {level.title} would have been "
                    f"{words.money(amount)}, not {words.money(approved)}, from {say_spans([(start, until)])}."
                ) + " That lowers only the Energy Bids that were mitigated." * is_energy
                where = {"applies_from": start, "applies_until": until, "only_if_mitigated": is_energy}
                change = _change(level, request.market, amount, **where)
                if (highest := highest_bid(file, change)) is not None and highest > approved:
                    said += (
                        f" Check the intervals: their bid of {words.money(highest)} is above even the level that was"
                        " approved. The request did not cause that excess, but it is counted."
                    )
                yield change, said

    def _requests(self) -> list[AutomatedRequest]:
        found = self._unsupported
        return [r for r in found.requests if r.pk not in found.undecided and r.answer.approved_amount is not None]

    def _levels(self, request: AutomatedRequest) -> list[tuple[Level, Decimal, datetime, datetime]]:
        """Return each span in which the request set its level. Day-ahead that is all day, and otherwise whole hours."""
        start, end = pacific.start_of(request.trading_day), pacific.end_of(request.trading_day)
        step = end - start if request.market == Market.DAM else _HOUR
        spans: list[tuple[Level, Decimal, datetime, datetime]] = []
        for moment in (start + n * step for n in range((end - start) // step)):
            if found := supported_level(request, moment, self._unsupported.failed):
                continues = spans and (spans[-1][1], spans[-1][3]) == (found[1], moment)
                first = spans.pop()[2] if continues else moment
                spans.append((*found, first, moment + step))
        return spans


@dataclass
class Resettlement:
    """If FERC adds to what CAISO verified, the two amounts are taken together."""

    purpose: ClassVar[str] = UpliftStudy.Purpose.RESETTLEMENT
    case: Case
    allowed: list[claims.Resettlement]

    @property
    def key(self) -> str:
        return "; ".join(f"{each.allowed_by} {each.amount} at {each.fuel_price}" for each in self.allowed)

    @property
    def days(self) -> list[date]:
        return [self.allowed[0].request.trading_day]

    @property
    def amount(self) -> Decimal:
        return sum((each.amount for each in self.allowed), Decimal(0))

    def fields(self, changes: tuple[BidChange, ...]) -> dict[str, Any]:
        return {"revised": changes, "allowed": self.amount}

    def changes(self, file: UpliftFile) -> Iterator[Explained]:
        day = day_of(file)
        request, price = self.allowed[-1].request, self.allowed[-1].fuel_price
        basis = claims.basis_of(self.case)
        quantity = Decimal(self.case.events.get(type=OPENED).data["quantity"])
        asked, used = Decimal(basis["asked"]), Decimal(basis["used"])
        spread = used + self.amount / quantity
        how = f"{words.money(used)} used, plus {words.money(self.amount)} over a quantity of {words.number(quantity)}"
        priced = pricing.price(request.resource, day, request.market, at=request.submitted_at)
        if isinstance(request, AutomatedRequest):
            level = priced.levels.find(request.bid_type, request.segment, request.configuration)
            if price is not None and (costed := Arithmetic(request).at(price)) and costed.cost is not None:
                spread, how = costed.cost, f"its cost at {words.money(price)}/MMBtu"
            amount = rounded(min(asked, spread))
            said = f"The {request.market} bid for {level.title} is revised to {words.money(amount)}: {how}"
            change = _change(
                level, request.market, amount, from_mw=level.from_mw, applies_from=request.answer.applies_from
            )
            yield change, said + (", held to what was asked." if spread > asked else ".")
            return
        price = min(asked, spread if price is None else price)
        delivered = price if request.basis == request.Basis.OTHER else price + priced.file.prices.transport
        for level in (each for each in priced.levels.levels if each.bid_type in request.bid_types):
            which = level.bid_type, level.segment, level.configuration
            cost = implied.cost_at(priced.file, library(), current_calendar(), *which, delivered).cost
            if cost is None:
                raise InputError(
                    f"The cost data does not give the cost of {level.title}, so its bid cannot be revised."
                )
            said = f"The {request.market} bid for {level.title} is revised to {words.money(cost)}"
            said += f": its cost at a delivered fuel price of {words.money(rounded(delivered, 5))}."
            yield _change(level, request.market, cost, from_mw=level.from_mw), said


Basis = Overpayment | Resettlement


def basis_of(case: Case) -> Basis | None:
    """Return what a study of this case would rest on: a failure that stands, or an amount allowed on a claim."""
    if case.kind == claims.KIND:
        allowed = list(claims.resettlements([case]))
        return Resettlement(case, allowed) if allowed else None
    determination = standing_determination(case)
    return Overpayment(case, determination) if determination else None


def _change(level: Level, market: str, amount: Decimal, **where: Any) -> BidChange:
    segment = level.segment if level.bid_type == "start_up" else None
    own = {"bid_type": level.bid_type, "configuration": level.configuration, "start_up_segment": segment}
    return BidChange.model_validate({**own, "market": market, "amount": amount, "to_mw": level.to_mw, **where})
