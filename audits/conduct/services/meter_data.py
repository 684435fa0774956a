"""The hourly errors of a meter data case (37.11), and their prices from the imported LMPs."""

from collections import defaultdict
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from statistics import mean
from typing import IO, Any

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import pack_of
from audits.cases.services.recording import record
from compliance.accounts.models import User
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.options import Options
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.rows import Row
from compliance.prices.kinds.lmps import interval_start
from compliance.prices.models import CODE_LENGTH, Market
from compliance.prices.selectors import lmps_between
from rules.conduct.violations import Hour, MeterData
from rules.costs.working import exact, fact
from rules.dates import pacific
from rules.errors import InputError
from rules.procedure.standing import check_role

EVENT = "meter_data_entered"
FORMAT = 1
MOST_HOURS = 50_000
# How many of a market's prices make an hour.
MARKETS = {"DAM": 1, "RTPD": 4, "RTM": 12}
_MOST_MWH = 100_000


def _mwh(name: str, help: str, example: str, *aliases: str) -> Column:
    limits: dict[str, Any] = {"minimum": -_MOST_MWH, "maximum": _MOST_MWH}
    return Column(name, Type.DECIMAL, help, example, aliases, required=True, unit="MWh", **limits)


COLUMNS = (
    Column("date", Type.DATE, "The Trading Day", "2025-11-02", ("trading_day", "trade_date", "OPR_DT")),
    Column("hour", Type.INTEGER, "The hour ending; 25 is the repeated one", "25", ("OPR_HR", "hour_ending", "HE")),
    Column("start", Type.INSTANT, "When the hour begins, in place of date and hour", aliases=("interval_start",)),
    _mwh("submitted_mwh", "The meter data that was settled", "52.5", "submitted", "reported_mwh", "reported"),
    _mwh("actual_mwh", "The correct meter data", "40", "actual", "corrected_mwh", "corrected"),
    Column(
        "node",
        help="The pricing node, as in the imported LMPs",
        example="EXAMPLE_1_N001",
        aliases=("NODE_ID", "PNODE"),
        required=True,
        option=True,
        upper=True,
        max_length=CODE_LENGTH,
    ),
    Column(
        "meter",
        Type.CHOICE,
        "What is metered",
        "generation",
        required=True,
        option=True,
        choices=("generation", "demand"),
        synonyms={"gen": "generation", "load": "demand"},
    ),
)


def enter(
    case: Case,
    file: IO[bytes],
    name: str,
    *,
    by: User,
    found_by: str,
    after_reissue: bool,
    rerun: bool,
    market: str = Market.DAY_AHEAD,
    options: Options | None = None,
    now: datetime | None = None,
) -> Event:
    """Record a table of hourly errors, which replaces any before it. Its LMPs may be imported afterwards."""
    check_role(pack_of(case), EVENT, by.role)
    errors: dict[tuple[int, str, str], Decimal] = {}
    with read_table(file, name, COLUMNS, options) as table:
        for row in table.rows:
            _add(row, errors)
    hours = [
        Hour(start=datetime.fromtimestamp(start, UTC), node=node, mwh=mwh)
        for (start, node, _), mwh in sorted(errors.items())
        if mwh
    ]
    if not hours:
        raise InputError(f"{name}: the submitted and the actual meter data agree in every hour.")
    days = {"first_day": pacific.day_of(hours[0].start), "last_day": pacific.day_of(hours[-1].start)}
    data = {"found_by": found_by, "after_reissue": after_reissue, "rerun": rerun, "file": name, **days}
    details = {
        "format": FORMAT,
        "file_sha256": table.report.sha256,
        "market": market,
        "hours": [hour.model_dump(mode="json", exclude_none=True) for hour in hours],
    }
    return record(case, EVENT, by=by, data=data, details=details, now=now)


def priced(case: Case) -> MeterData:
    """Return the latest table's hours with their LMPs.

    A real-time hour has the mean of its intervals, and no price unless it has them all.
    """
    event = case.events.filter(type=EVENT).latest("at", "pk")
    hours, market = [Hour.model_validate(each) for each in event.details["hours"]], event.details["market"]
    prices = defaultdict(list)
    for node in {hour.node for hour in hours}:
        for lmp in lmps_between(node, hours[0].start, hours[-1].start + timedelta(hours=1), market=market):
            prices[node, lmp.start.astimezone(UTC).replace(minute=0)].append(exact(lmp.price))

    def with_lmp(hour: Hour) -> Hour:
        found = prices[hour.node, hour.start]
        return hour.model_copy(update={"lmp": fact(mean(found))}) if len(found) == MARKETS[market] else hour

    said = {name: event.data[name] for name in ("found_by", "after_reissue", "rerun")}
    return MeterData(hours=tuple(map(with_lmp, hours)), **said)


def _add(row: Row, errors: dict[tuple[int, str, str], Decimal]) -> None:
    if len(errors) >= MOST_HOURS:
        raise InputError(f"{row.file} has more than {MOST_HOURS:,} hours. Leave out those that were right.")
    if (start := interval_start(row, Market.DAY_AHEAD, priced=True)) is None:
        return
    if (key := (start, row["node"], row["meter"])) in errors:
        row.reject("this hour is given twice for the same node.")
    # The coordinator owes the market for generation that it overstated, and for demand that it understated.
    overstated = fact(row["submitted_mwh"] - row["actual_mwh"])
    errors[key] = overstated if row["meter"] == "generation" else -overstated
