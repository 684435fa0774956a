"""The facts about one document and one request, as the pack names them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from audits.leads import hubs
from audits.thresholds.selectors.lookups import Moment
from audits.thresholds.selectors.stored_prices import GasPrice, Unpriced, gas_price
from compliance.evidence.lines import COMMODITY, DELIVERED, PriceLine
from compliance.extraction.suggesting.results import Line
from compliance.extraction.text import FileDate
from compliance.master_file.selectors import cost_data_on
from compliance.prices.models import FuelRegion
from rules import words
from rules.audit import documentation
from rules.costs.working import rounded
from rules.dates import pacific
from rules.engine.values import Facts

_MOST_PERCENT = Decimal(10**9)


@dataclass(frozen=True)
class Market:
    """Where a request's gas is priced, and the day's index there."""

    region: str
    index: GasPrice | None


class Markets:
    """Looks each resource's region and index up once for a day."""

    def __init__(self) -> None:
        self.hubs = dict(FuelRegion.objects.exclude(pricing_hub="").values_list("code", "pricing_hub"))
        self._moment = Moment(timezone.now())
        self._found: dict[tuple[int, date, str], Market] = {}

    def of(self, request: AutomatedRequest) -> Market:
        day = request.trading_day
        if (key := (request.resource_id, day, request.market)) not in self._found:
            region = request.answer.fuel_region or getattr(cost_data_on(request.resource, day), "fuel_region", "")
            try:
                index = gas_price(region, day, request.market, self._moment) if region else None
            except Unpriced:
                index = None
            self._found[key] = Market(region, index)
        return self._found[key]


def of_dates(
    request: AutomatedRequest, stated: documentation.Document, dates: Sequence[FileDate], held_since: datetime
) -> Iterator[Facts]:
    """Yield the facts of each of the file's dates, or once with none. Its making comes before a change to it."""
    submitted = request.submitted_at
    common: Facts = {"submitted_at": submitted, "held_by_then": held_since <= submitted, "stated_as_later": False}
    if not dates:
        yield common
    for each in sorted(dates, key=lambda each: (each.what == "modified", -_instant(each).timestamp())):
        at = _instant(each)
        subject = f"Its attachment {each.attachment}" if each.attachment else "The file"
        when = words.instant(at) if each.at.tzinfo else f"{words.day(each.at.date())} {each.at:%H:%M} (no time zone)"
        yield {
            **common,
            "file_date": f"{subject} says that it was {each.what} on {when}",
            "happening": each.what,
            "zone_given": each.at.tzinfo is not None,
            "minutes_later": (at - submitted) // timedelta(minutes=1),
            "stated_as_later": _is_stated_as_later(stated, submitted, at),
        }


def _instant(date: FileDate) -> datetime:
    return date.at if date.at.tzinfo else pacific.from_wall_clock(date.at)


def _is_stated_as_later(stated: documentation.Document, submitted: datetime, at: datetime) -> bool:
    if not stated.dated or stated.dated < pacific.day_of(at):
        return False
    made = pacific.at_time(stated.dated, stated.time_of_day) if stated.time_of_day else pacific.start_of(stated.dated)
    return made > submitted


def of_hubs(day: date, line: PriceLine, read: Sequence[Line], region: str, known: Mapping[str, str]) -> Iterator[Facts]:
    """Yield the facts of the hub that was read beside the line's price, and of the one that is stated for it.

    `known` has each fuel region's hub. A sheet may give one price at several hubs, and any of them will do.
    """
    own = known.get(region)
    common = {"region": region or None, "resource_hub": own and own.strip()}

    def match(name: str) -> str:
        code = name.strip().upper()
        return "identical" if code == region else hubs.match(known.get(code, name), own) if own else "unclear"

    priced = [
        each.hub for each in read if each.hub and each.price == line.price and each.days.first <= day <= each.days.last
    ]
    best = min(priced, key=lambda name: ("identical", "unclear", "different").index(match(name)), default="")
    named = {source: name for source, name in (("read in it", best), ("stated for it", line.hub)) if name}
    if not named:
        yield common
    for source, name in named.items():
        # A short name in the text, such as "SoCal", casts no doubt on a full one that is stated.
        if not (source == "read in it" and line.hub and match(name) == "unclear"):
            yield {**common, "document_hub": name, "hub_source": source, "delivery_point": match(name)}


def of_price(day: date, line: PriceLine, index: GasPrice | None) -> Facts:
    """Return the facts of a line's price against the index, with transport in both or in neither."""
    basis = COMMODITY if line.basis == COMMODITY else DELIVERED
    facts: Facts = {"trading_day": day, "basis": basis, "price": line.price}
    if line.price is None or index is None:
        return facts
    level = index.commodity + index.transport * (basis == DELIVERED)
    apart = abs(line.price - level)
    return {
        **facts,
        "index": level,
        "index_days_old": (day - index.day).days,
        "dollars_apart": apart,
        "percent_apart": rounded(min(100 * apart / abs(level), _MOST_PERCENT), 4) if level else None,
        "side": "above" if line.price >= level else "below",
    }
