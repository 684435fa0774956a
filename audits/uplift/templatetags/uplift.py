from typing import Any

from django import template

from audits.cases.models import Case
from audits.uplift.selectors.studies import standing_of
from rules.uplift.results import COSTS, Figures, Uplift, say_interval

register = template.Library()


@register.inclusion_tag("uplift/summary.html")
def case_uplift(case: Case) -> dict[str, Any]:
    return {"case": case, "standing": standing_of(case)}


@register.inclusion_tag("uplift/working.html")
def uplift_working(day: Uplift, title: str) -> dict[str, Any]:
    """Show a day's figures, without the columns in which it has nothing."""
    costs = [name for name in COSTS if any(getattr(each.figures, name) for each in day.intervals)]
    columns = [*costs, "revenue", "net"]

    def cells(figures: Figures, market: str) -> list[str | None]:
        shown = figures.as_json(day.is_known(market))
        return [shown[name] for name in columns]

    markets = [(market, cells(figures, market)) for market, figures in day.markets.items()]
    intervals = [(f"{each.market}, {say_interval(each)}", cells(each.figures, each.market)) for each in day.intervals]
    return {"day": day, "title": title, "columns": columns, "markets": markets, "intervals": intervals}
