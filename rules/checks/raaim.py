from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rules.checks._bids import hidden_by_rounding
from rules.checks._groups import repeats
from rules.checks._raaim import CAPACITY_TYPE, NOTHING, ODD_CENT, POOLS, Entry, Funds, PoolMonth
from rules.costs.working import Line, dollars, exact, figure, rounded
from rules.engine.pack import given
from rules.engine.trace import FiredRule
from rules.errors import InputError
from rules.files.source import PlacedError
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column, Output, Setting
from rules.screening.results import CannotJudge, Doubt, Missing, Result, Row, Verdict

_KW_PER_MW, _DECEMBER, _PRICE = 1000, 12, "$/kW-month"
_OPENING = dict(zip(POOLS, ("opening_balance", "opening_flexible_balance"), strict=True))
_FRACTIONS = "No availability in the table is above 1%. Write 97% as 97, not as 0.97."
_ONE_COORDINATOR = "The table holds one coordinator's resources, and everyone's charges and claims set the rate."
_CAPACITY = ("resource", "month", "capacity_type")
_FIGURES = ("mw", "availability_percent", "cpm_price", "rmr_price")
_BALANCES = ("rolled_over", "distributed", "not_invoiced")


class Raaim(GroupCheck):
    """Works out each Non-Availability Charge and Availability Incentive Payment, and each pool's monthly balance. The
    charges fund the payments, so give every resource that is assessed, from January or with the opening balances.
    Sections 40.9.3 and 40.9.4 are absent from our texts, so the monthly availability is an input."""

    name = "raaim"
    title = "Availability charges and incentive payments"
    topic = Topic.AVAILABILITY
    section = "40.9.6"
    pack = "raaim"
    dated_by = "month"
    columns = (
        COORDINATOR,
        RESOURCE,
        Column("month", "month", "The month that is assessed", aliases=("trade_month", "trading_month")),
        CAPACITY_TYPE,
        Column("mw", "number", "The month's average MW of that capacity", unit="MW", minimum=0),
        Column(
            "availability_percent",
            "number",
            "The month's availability under 40.9.4",
            unit="%",
            minimum=0,
            maximum=100,
            aliases=("availability", "availability_pct"),
        ),
        Column(
            "cpm_price", "money", "The CPM price, for a charge on CPM Capacity", unit=_PRICE, minimum=0, optional=True
        ),
        Column("rmr_price", "money", "The RMR Contract's capacity costs", unit=_PRICE, minimum=0, optional=True),
    )
    settings = (
        Setting("opening_balance", "money", "Local and system funds rolled into the table's first month", minimum=0),
        Setting("opening_flexible_balance", "money", "Flexible funds rolled into that month", minimum=0),
        Setting("cpm_soft_offer_cap", "money", "One CPM Soft Offer Cap for every month", unit=_PRICE, minimum=0),
    )
    outputs = (
        Output("charge", "money", "The Non-Availability Charge", caiso="caiso_charge"),
        Output(
            "payment",
            "money",
            "The Availability Incentive Payment",
            caiso="caiso_payment",
            tolerance=ODD_CENT,
            paid_out=True,
        ),
        Output("eligible_mw", "number", "The capacity that is eligible for a payment", unit="MW"),
    )
    totals = (
        Output("month", "month", "The month"),
        Output("pool", "choice", "The pool", choices=POOLS),
        Output("brought_forward", "money", "What rolled over; this and the rest are blank where they are not known"),
        Output("charges", "money", "The month's charges"),
        Output("payments", "money", "The month's payments"),
        Output("balance", "money", "What is left"),
        Output("balance_is", "choice", "What becomes of it; raaim-distribution shares it out", choices=_BALANCES),
    )

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        named = [row for row in rows if row.get("mw") and all(name in row for name in _CAPACITY)]
        copies, seconds = repeats(named, (*_CAPACITY, *_FIGURES)), repeats(named, _CAPACITY)
        entries = [self._assess(row, copies.get(row.number)) for row in rows]
        months = {row["month"] for row in rows if self._covered(row)}
        for pool in POOLS if months else ():
            self._settle(pool, [each for each in entries if pool in each.pools], months)
        _doubt_second_rows(entries, seconds)
        fractions = 0 < max(row.get("availability_percent", 0) for row in rows) <= 1
        alone = len({row.get("coordinator", row.number) for row in rows}) == 1
        for each in entries:
            if fractions:
                each.working.append(_FRACTIONS)
                each.doubts += [Doubt(name, "The availabilities may be fractions.") for name in ("charge", "payment")]
            if alone and each.highest_payment:
                each.doubts.append(Doubt("payment", _ONE_COORDINATOR, between=(NOTHING, each.highest_payment)))
            verdict = Verdict.NOT_JUDGED if each.payment is None else Verdict.COMPUTED
            figures: dict[str, Any] = {"charge": each.charge, "payment": each.payment, "eligible_mw": each.eligible_mw}
            yield self.result(each.row, verdict, *each.working, missing=each.missing, doubts=each.doubts, **figures)

    def finish(self) -> None:
        self.total_lines.sort(key=lambda line: line["month"])

    def _covered(self, row: Row) -> bool:
        try:
            self.pack_for(row)
        except CannotJudge:
            return False
        return True

    def _assess(self, row: Row, original: Row | None) -> Entry:
        """Even a row with a blank shows which pool it could affect, and how."""
        entry, dated = Entry(row), Row({"month": row.get("month", date.max)})
        try:
            if "capacity_type" in row:
                entry.pools = (str(self.decide(dated, "pooling", **row.pick("capacity_type")).gives["pool"]),)
            if row.get("mw") == 0:  # nothing to charge or pay, so no blank in it can hold up its pool
                entry.outcome, entry.working = "neither", ["With no capacity, there is no charge and no payment."]
            elif "availability_percent" in row:
                fired = self.decide(dated, "standard", **row.pick("availability_percent"))
                entry.outcome, entry.working = str(fired.gives["outcome"]), [fired]
            row.need(*(["month"] if row.get("mw") == 0 else self._required))
            self.pack_for(row)  # a month that no version covers is never a zero
            if original and (trace := self.unshown(row, repeated=True)):
                entry.working, entry.original = [*trace], original
                raise CannotJudge(f"It repeats row {original.number}.")
            entry.charge = self._charge(entry) if entry.outcome == "charge" else NOTHING
        except (CannotJudge, PlacedError) as error:
            entry.working.insert(0, str(error))
            entry.missing += error.missing if isinstance(error, CannotJudge) else ()
            return entry
        above = exact(row.get("availability_percent")) - self._parameter(row, "upper_bound")
        entry.eligible_mw = exact(row["mw"]) * above / 100 if entry.outcome == "payment" else Fraction(0)
        if entry.eligible_mw:
            arithmetic = f"{figure(row['mw'])} MW x {figure(above)}%"
            entry.working.append(Line("Eligible capacity", arithmetic, entry.eligible_mw, "40.9.6.2(b)", "MW"))
        else:
            entry.payment = NOTHING
        entry.working += self.findings(row, "cautions", month=row["month"])
        entry.sound = True
        return entry

    def _charge(self, entry: Entry) -> Decimal:
        row = entry.row
        standard, cap = self._raaim_price(row)
        facts = row.pick("capacity_type", "cpm_price", "rmr_price")
        fired = self.decide(row, "charge_price", raaim_price=standard.value, **facts)
        if "lacks" in fired.gives:
            entry.working.append(fired)
            raise Missing(row, f"{fired.gives['lacks']}_price")
        price, bound = exact(given(fired, "price", Decimal)) * _KW_PER_MW, self._parameter(row, "lower_bound")
        availability = exact(row["availability_percent"])
        arithmetic = (
            f"{figure(row['mw'])} MW x ({figure(bound)}% - {figure(availability)}%) x {dollars(price)}/MW-month"
        )
        line = Line("Charge", arithmetic, exact(row["mw"]) * (bound - availability) / 100 * price, fired.section)
        entry.working += [line, fired, standard, cap]
        if slack := exact(row["mw"]) * exact(hidden_by_rounding(row["availability_percent"])) / 100 * price:
            reason = "The rounding of the availability could explain that. Give it with more places."
            entry.doubts.append(
                Doubt("charge", reason, between=(rounded(line.value - slack), rounded(line.value + slack)))
            )
        return rounded(line.value)

    def _raaim_price(self, row: Row) -> tuple[Line, FiredRule]:
        fired = self.decide(row, "soft_offer_cap", month=row["month"], **self.given.pick("cpm_soft_offer_cap"))
        cap, share = given(fired, "cap", Decimal), self._parameter(row, "price_percent")
        arithmetic = f"{figure(share)}% of {dollars(cap)}"
        return Line("RAAIM price per kW-month", arithmetic, exact(cap) * share / 100, fired.section), fired

    def _parameter(self, row: Row, name: str) -> Fraction:
        return exact(self.pack_for(row).parameter(name, Decimal))

    def _settle(self, pool: str, entries: list[Entry], months: set[date]) -> None:
        by_month: dict[date | None, list[Entry]] = defaultdict(list)
        for each in entries:
            by_month[each.row.get("month")].append(each)
        first, last = min(months), max(months)
        funds, assumed = self._opening(pool, first)
        for month in sorted(months | {date(each.year, _DECEMBER, 1) for each in months if each.year < last.year}):
            if not (by_month[month] or by_month[None] or funds.amount or funds.doubts):
                continue
            dated, account = Row({"month": month}), PoolMonth([*by_month[month], *by_month[None]], funds)
            if account.earners:
                price, cap = self._raaim_price(dated)
                highest = price.value * _KW_PER_MW * self._parameter(dated, "rate_multiple")
                assumed = assumed if month.year == first.year else []
                account.pay(self, dated, highest, price, cap, *assumed)
                for each in account.earners if assumed else ():
                    reason, more = "Funds from earlier months could explain that.", each.payment or NOTHING
                    each.doubts.append(Doubt("payment", reason, [_OPENING[pool]], (more, each.highest_payment)))
            fate = self.decide(dated, "balance", month=month, december=month.month == _DECEMBER).gives["balance_is"]
            figures = {"charges": account.charges.known, "payments": account.paid, "balance": account.left.known}
            self.add_total(month=month, pool=pool, brought_forward=funds.known, balance_is=fate, **figures)
            funds = account.left if fate == "rolled_over" else Funds()

    def _opening(self, pool: str, first: date) -> tuple[Funds, list[str]]:
        name = _OPENING[pool]
        if first.month == 1 and self.given.get(name):
            raise InputError(f"The table begins in January, into which nothing rolls over. Leave out {name}.")
        said = f"The table begins in {first:%Y-%m} and {name} was not set, so the pool is taken to start empty."
        return Funds(rounded(self.given.get(name, 0))), [said] if first.month > 1 and name not in self.given else []


def _doubt_second_rows(entries: list[Entry], seconds: dict[int, Row]) -> None:
    """A resource's second row with other figures may be more capacity, or a correction. It reaches the year's end."""
    earliest: dict[tuple[tuple[str, ...], int], tuple[date, str]] = {}
    for each in entries:
        if each.sound and (first := seconds.get(each.row.number)):
            month = first["month"]
            said = (
                f"{first['resource']} has two rows for one kind of capacity in {month:%Y-%m}, with the ids {first.id} "
                f"and {each.row.id}. Both are counted, so take one out if the other corrects it."
            )
            each.working.append(said)
            key = each.pools, month.year
            earliest[key] = min(earliest.get(key, (month, said)), (month, said))
    for each in (each for each in entries if each.eligible_mw):
        since, said = earliest.get((each.pools, each.row["month"].year), (date.max, ""))
        if since <= each.row["month"]:
            each.doubts.append(Doubt("payment", said, between=(NOTHING, each.highest_payment)))
