"""The price of a Generated Bid for a Non-Resource-Specific System Resource (40.6.8.1)."""

from decimal import Decimal

from rules.costs.day import number
from rules.costs.inputs import LevelsFile
from rules.costs.market_based import lowest_priced
from rules.costs.working import Line, dollars, exact
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.generated_bids.inputs import Obligation
from rules.screening.results import CannotJudge


def import_price(file: LevelsFile, obligation: Obligation, pack: Pack, segment: int) -> tuple[FiredRule, list[Line]]:
    """Return the rule that chooses a segment's option, and the working whose last line is its price."""
    days, since = pack.parameter("import_lmp_days", int), obligation.import_since
    dispatches = [
        (each.lmp, each.mwh)
        for each in file.prices.dispatches
        if each.segment == segment and 0 < (file.trading_day - each.day).days <= days
    ]
    fired = pack.decide(
        "import_option",
        {
            "elected": obligation.option,
            "alternative": obligation.alternative,
            "days_as_import": since and (file.trading_day - since).days,
            "dispatches": len(dispatches),
        },
    )
    match fired.gives.get("option"):
        case "lmp":
            return fired, lowest_priced(dispatches, number(pack, "import_lowest_percent") / 100, days, "40.6.8.1.3")
        case "negotiated":
            if obligation.negotiated_price is None:
                raise CannotJudge(f"{fired.because} No value was given for negotiated_price.")
            return fired, [Line("Negotiated price option", "As agreed", exact(obligation.negotiated_price), "40.6.8.1")]
        case "price_taker":
            if "gmc" not in file.prices.model_fields_set:
                raise CannotJudge("The price taker option needs the Grid Management Charge (gmc), and there is none.")
            price, charge = pack.parameter("price_taker_price", Decimal), file.prices.gmc
            arithmetic = f"{dollars(price)} + {dollars(charge)} Grid Management Charge"
            return fired, [Line("Price taker option", arithmetic, exact(price + charge), "40.6.8.1.2")]
    raise CannotJudge(fired.because)
