"""One month of one RAAIM pool: what comes in, what goes out, and how sure each is (40.9.6.2)."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

from rules.checks._groups import ids_of
from rules.costs.apportioning import apportion
from rules.costs.working import Line, dollars, figure, rounded
from rules.engine.pack import given
from rules.engine.trace import FiredRule
from rules.screening.check import Check
from rules.screening.fields import Column
from rules.screening.results import Doubt, Row

NOTHING = Decimal("0.00")
ODD_CENT = Decimal("0.01")  # the tariff does not say who gets one
POOLS = ("local_and_system", "flexible")
_BOTH = [f"{a} {join} {b}" for a, b in permutations(("local", "system")) for join in ("/", "and", "or", "and/or")]
GENERIC_SPELLINGS = ("generic", "generic RA", "RA", "resource adequacy", *_BOTH, *(f"{each} RA" for each in _BOTH))
FLEXIBLE_SPELLINGS = ("flex", "flex RA", "flexible RA", "flexible resource adequacy")
FLEXIBLE_CATEGORIES = tuple(
    f"{kind} {word} {number}"
    for kind in ("flexible", *FLEXIBLE_SPELLINGS)
    for word in ("category", "cat")
    for number in "123"
)
_SPELLINGS = {
    "system": ("system RA", "system resource adequacy", "sys", *GENERIC_SPELLINGS),
    "local": ("local RA", "local resource adequacy"),
    "flexible": (*FLEXIBLE_SPELLINGS, *FLEXIBLE_CATEGORIES),
    "cpm": ("capacity procurement mechanism", "generic CPM"),
    "flexible_cpm": ("flex CPM", "CPM flex", "CPM flexible"),
    "rmr": ("reliability must run", "generic RMR", "legacy RMR"),
    "flexible_rmr": ("flex RMR", "RMR flex", "RMR flexible"),
}
_SYNONYMS = {f"{s}{end}": kind for kind, said in _SPELLINGS.items() for s in (kind, *said) for end in ("", " capacity")}
CAPACITY_TYPE = Column("capacity_type", "choice", "The kind of capacity", choices=tuple(_SPELLINGS), synonyms=_SYNONYMS)
POOL = Column(
    "pool",
    "choice",
    "The pool",
    choices=POOLS,
    synonyms=dict.fromkeys(("system", "local", *GENERIC_SPELLINGS), POOLS[0])
    | dict.fromkeys(FLEXIBLE_SPELLINGS, POOLS[1]),
    aliases=("capacity_type",),
)


@dataclass
class Entry:
    """What is known of one row before its pool is settled."""

    row: Row
    pools: tuple[str, ...] = POOLS  # those that it could belong to
    outcome: str | None = None
    charge: Decimal | None = None
    eligible_mw: Fraction | None = None
    payment: Decimal | None = None
    highest_payment: Decimal = NOTHING  # if the pool were ample
    working: list[FiredRule | Line | str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    sound: bool = False  # its own part was worked out
    original: Row | None = None  # the row that it repeats

    def precedence(self) -> tuple[str, str, Fraction, str]:
        """Settles who gets an odd cent, whatever the order of the file."""
        row = self.row
        return row.get("resource", ""), row.get("coordinator", ""), self.eligible_mw or Fraction(0), row.id


@dataclass(frozen=True)
class Funds:
    """With any `doubts`, the amount is the least that there can be: a row that was not judged can only add to it."""

    amount: Decimal = NOTHING
    doubts: tuple[Entry, ...] = ()

    @property
    def known(self) -> Decimal | None:
        return None if self.doubts else self.amount


class PoolMonth:
    def __init__(self, entries: Iterable[Entry], brought: Funds) -> None:
        entries = list(entries)
        sound, unsound = [each for each in entries if each.sound], [each for each in entries if not each.sound]
        self.brought, self.charged = brought, [each.row for each in sound if each.charge]
        self.charges = Funds(
            sum((each.charge or NOTHING for each in sound), NOTHING),
            tuple(each for each in unsound if each.outcome in (None, "charge")),
        )
        self.funds = Funds(brought.amount + self.charges.amount, (*brought.doubts, *self.charges.doubts))
        self.earners = sorted((each for each in sound if each.eligible_mw), key=Entry.precedence)
        self.rivals = tuple(each for each in unsound if each.outcome in (None, "payment"))  # they may earn too
        self.paid: Decimal | None = None if self.earners or self.rivals else NOTHING

    def pay(self, check: Check, month: Row, highest_rate: Fraction, *pricing: FiredRule | Line | str) -> None:
        """Gives each earner its payment, or says which rows stand in the way."""
        weights = {index: each.eligible_mw or Fraction(0) for index, each in enumerate(self.earners)}
        funds, eligible = self.funds.amount, sum(weights.values(), Fraction(0))
        fired = check.decide(month, "payout", funds=funds, cost_at_limit=rounded(eligible * highest_rate))
        limited = given(fired, "limited", bool)
        payments = {index: rounded(mw * highest_rate) for index, mw in weights.items()}
        if not (ample := limited and sum(payments.values()) <= funds):
            payments = apportion(given(fired, "paid", Decimal), weights)
        # At the highest rate, more money would change no payment.
        if doubts := self.rivals if ample else (*self.rivals, *self.funds.doubts):
            missing, said = _blame(doubts)
            for each in self.earners:
                each.working.insert(0, said)
                each.missing += missing
            return
        rate = highest_rate if limited else Fraction(funds) / eligible
        held = (
            f"The pool holds {'at least ' * bool(self.funds.doubts)}{dollars(funds)}: {dollars(self.charges.amount)} "
            f"charged this month and {dollars(self.brought.amount)} rolled over, for {figure(eligible)} eligible MW."
        )
        made_of = f"By id, the rows charged are {ids_of(self.charged) or 'none'}"
        made_of += f", and those eligible are {ids_of(each.row for each in self.earners)}."
        for index, each in enumerate(self.earners):
            each.payment, each.highest_payment = payments[index], rounded(weights[index] * highest_rate)
            arithmetic = f"{figure(weights[index])} eligible MW x {dollars(rate)}/MW-month"
            line = Line("Payment", arithmetic, Fraction(payments[index]), fired.section)
            each.working += [line, held, made_of, fired, *pricing]
        self.paid = sum(payments.values(), NOTHING)

    @property
    def left(self) -> Funds:
        if self.paid is None:  # all of it may have been paid
            return Funds(NOTHING, (*self.funds.doubts, *self.rivals))
        return Funds(self.funds.amount - self.paid, self.funds.doubts)


def _blame(doubts: Iterable[Entry]) -> tuple[list[str], str]:
    by_row = {each.row.number: each for each in doubts}
    missing = sorted({name for each in by_row.values() for name in each.missing})
    others = f" and {len(by_row) - 1:,} more" if len(by_row) > 1 else ""
    cause = f" for lack of {', '.join(missing)}" if missing else ""
    said = f"Its payment depends on row {min(by_row)}{others}, which could not be judged{cause}."
    if copies := [(number, each.original.number) for number, each in by_row.items() if each.original]:
        said += " Row {} repeats row {}.".format(*min(copies))
    return missing, said
