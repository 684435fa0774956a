"""A pricing in words, for the audit's page and its dossier."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from audits.shadow_markets.selectors.results import spans
from rules import words

FIGURES = {
    "load_payments": "Load payments",
    "production_cost": "Production cost",
    "uplift": "Uplift",
    "bid_cost": "Bid cost",
}
MEANINGS = {
    "load_payments": "Demand times its LMP",
    "production_cost": "Both schedules, valued at the supported bids",
    "uplift": "Bid costs that a resource's revenue does not cover",
    "bid_cost": "Each schedule, valued at its own bids",
}
SUPPORTED_BIDS = (
    "The supported level is the reference level that would have held had the unsupported requests not been made. "
    "A Start-Up or Minimum Load Bid above it is lowered to it. For an energy request the Default Energy Bid is "
    "lowered, which matters only where the bid is mitigated. Every other bid stays as it was."
)


def figures(impact: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return an impact's dollar figures, or those of its summary, each with its label and meaning."""
    return [{"label": label, "meaning": MEANINGS[name], **impact[name]} for name, label in FIGURES.items()]


def request_lines(requests: Iterable[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
    """Yield a pricing's requests, each with `said`: what was lowered, or why it was not priced."""
    for each in requests:
        what = "Default Energy Bid" if each["bid_type"] == "energy" else "Bid"
        said = " ".join(_lowered(what, change) for change in each["changes"]) or f"Not priced. {each['reason']}"
        yield {**each, "trading_day": date.fromisoformat(each["trading_day"]), "said": said}


def _lowered(what: str, change: Mapping[str, Any]) -> str:
    before, after = (words.money(Decimal(change[side])) for side in ("as_bid", "supported"))
    intervals = change["intervals"]
    return f"{what} lowered from {before} to {after} in interval{'s' * (len(intervals) > 1)} {spans(intervals)}."
