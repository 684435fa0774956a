"""A resource's requests in the weeks around an audited one, against the index and the threshold."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from audits.automated_requests.models import AutomatedRequest
from audits.thresholds.selectors import pricing
from compliance.web.charts import DayChart, day_chart
from rules import words
from rules.dates import pacific
from rules.errors import InputError

_DAYS_AROUND = 14
DOTS = {"audited": "Request under audit", "other": "Its other requests"}


@dataclass(frozen=True)
class Day:
    day: date
    index_price: Decimal | None
    cost: Decimal | None
    threshold: Decimal | None
    requests: list[AutomatedRequest]


@dataclass(frozen=True)
class Series:
    """One Reference Level in one market."""

    title: str
    days: list[Day]
    chart: DayChart


def series_of(audited: list[AutomatedRequest], today: date) -> list[Series]:
    """Return the daily figures and a chart for each Reference Level among the audited requests.

    Requests that are far apart get a chart each, so the work does not grow with the time between them.
    """
    found, remaining = [], sorted(audited, key=lambda request: request.trading_day)
    while remaining:
        first = remaining[0]
        reach = first.trading_day + timedelta(days=2 * _DAYS_AROUND)
        group = [request for request in remaining if _level(request) == _level(first) and request.trading_day <= reach]
        found.append(_series(group, today))
        remaining = [request for request in remaining if request not in group]
    return found


def _level(request: AutomatedRequest) -> dict[str, object]:
    return {name: getattr(request, name) for name in ("market", "bid_type", "segment", "configuration")}


def _series(group: list[AutomatedRequest], today: date) -> Series:
    first, last = group[0], group[-1]
    start = first.trading_day - timedelta(days=_DAYS_AROUND)
    end = max(last.trading_day, min(last.trading_day + timedelta(days=_DAYS_AROUND), today))
    alike = AutomatedRequest.objects.filter(
        **_level(first), coordinator=first.coordinator_id, resource=first.resource_id, trading_day__range=(start, end)
    )
    requests = list(alike.exclude(status=AutomatedRequest.Status.REFUSED).defer("inputs", "working", "trace"))
    dates = [start + timedelta(days=n) for n in range((end - start).days + 1)]
    days = [Day(day, *_figures(first, day), [r for r in requests if r.trading_day == day]) for day in dates]
    lines = {"Cost at the index": [d.cost for d in days], "Reasonableness Threshold": [d.threshold for d in days]}
    dots = []
    for request in sorted(requests, key=group.__contains__):
        amount, dot = request.requested_amount, "audited" if request in group else "other"
        dots.append((request.trading_day, amount, f"{request}: {words.money(amount)}", dot))
    return Series(f"{first.level_name}, {first.get_market_display()}", days, day_chart(dates, lines, dots))


def _figures(request: AutomatedRequest, day: date) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
    try:
        priced = pricing.price(request.resource, day, request.market, at=pacific.start_of(day))
        level = priced.levels.find(request.bid_type, request.segment, request.configuration)
    except InputError:
        return None, None, None
    return priced.delivered_price, level.cost, level.threshold
