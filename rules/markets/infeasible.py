"""Finds out why a day has no schedule."""

from decimal import Decimal
from time import monotonic

from rules.markets.day import MarketDay
from rules.markets.formulation import Formulation, Slack
from rules.markets.penalties import Penalties
from rules.markets.programme import INFEASIBLE, INFINITY, new_solver, run
from rules.markets.reporting import SMALL_MW
from rules.markets.search import Search

_SECONDS = 60
_MOST_LISTED = 5
# Far above any bid, and in an order that blames a branch or a reserve before the balance of energy.
_HIGH = Decimal(100_000)
_ELASTIC = Penalties(
    transmission=2 * _HIGH, self_schedule=_HIGH, existing_right=_HIGH, reserve=_HIGH, balance=100 * _HIGH
)
_CAUSES = {
    "shortfall": "supply{at} falls {mw} MW short of load",
    "surplus": "output{at} that cannot be turned down exceeds load by {mw} MW",
    "reserve": "{name} falls {mw} MW short",
    "transmission": "branch {name} must carry {mw} MW more than its limit",
    "self_schedule": "the self-schedule of {name} is {mw} MW more than can be taken",
}


def cause_of(day: MarketDay) -> str:
    """Return a message that names a resource whose own limits conflict, or else the limits that must give way."""
    if not day.penalties:
        model = Formulation(day, _ELASTIC)
        model.programme.curvature.clear()
        search = Search(model, 0.01, monotonic() + _SECONDS)
        search.run()
        used = [(slack, search.best[n]) for n, slack in model.slacks.items() if n < len(search.best)]
        if causes := [_said(*pair) for pair in sorted(used, key=lambda pair: pair[0].t) if pair[1] > SMALL_MW]:
            more = f"; and {len(causes) - _MOST_LISTED:,} more" if len(causes) > _MOST_LISTED else ""
            return f"The day is infeasible: {'; '.join(causes[:_MOST_LISTED])}{more}."
    for resource in day.resources:
        if not _can_run(Formulation(day, _ELASTIC, alone=resource)):
            return (
                f"The day is infeasible: no schedule of {resource.id} meets its own limits. Check its initial state, "
                "given commitments and self-schedules against its ramp rates, minimum times, bid range and storage."
            )
    return "The day is infeasible, and the search for the cause ran out of time. Try fewer intervals."


def _said(slack: Slack, mw: float) -> str:
    place = f" in the island of node {slack.name}" if slack.name else ""
    amount = f"{mw:,.5f}".rstrip("0").rstrip(".")
    name = slack.name.replace("non_", "non-").replace("_", " ").title() if slack.kind == "reserve" else slack.name
    return f"in interval {slack.t + 1}, " + _CAUSES[slack.kind].format(name=name, at=place, mw=amount)


def _can_run(model: Formulation) -> bool:
    programme, highs = model.programme, new_solver()
    programme.flush()
    highs.passModel(programme.highs.getLp())
    highs.changeColsIntegrality(len(programme.integers), programme.integers, [1] * len(programme.integers))
    highs.setOptionValue("mip_abs_gap", INFINITY)
    return run(highs) not in INFEASIBLE
