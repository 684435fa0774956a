"""Works a day out again with other bids: those that an audit supports, or those that a claim revises (30.12.4.3)."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rules import words
from rules.engine.pack import Pack, given
from rules.engine.trace import FiredRule
from rules.engine.values import plain
from rules.files.source import PlacedError
from rules.library import Library
from rules.uplift.inputs import RTM, BidChange, BidStep, SettledBids, SettledInterval, UpliftFile
from rules.uplift.recovery import PACK, recover
from rules.uplift.results import Uplift, cents
from rules.uplift.timeline import day_of

_Choose = Callable[[Decimal, Decimal], Decimal]


@dataclass(frozen=True)
class Study:
    """A day as settled and, if the file gives other bids, with those.

    `amount` is the overpayment or the resettlement. It is None if there are no other bids, or if there is a gap.
    """

    settled: Uplift
    purpose: str | None = None
    other: Uplift | None = None
    amount: Decimal | None = None
    fired: FiredRule | None = None

    def figures(self) -> dict[str, Any]:
        """Return the amounts alone, as a case keeps them."""
        sides = {"settled": self.settled, "recomputed": self.other}
        payments = {f"{s}_{name}": amount for s, day in sides.items() if day for name, amount in day.payments.items()}
        amounts = {**payments, "settled": self.settled.total, "recomputed": self.other.total if self.other else None}
        return {name: plain(amount) for name, amount in {**amounts, "amount": self.amount}.items()}

    def as_json(self, intervals: bool = True) -> dict[str, Any]:
        data = self.settled.as_json(intervals)
        if self.other:
            data["other_bids"] = {
                "purpose": self.purpose,
                "amount": plain(self.amount),
                "step": self.fired.as_json() if self.fired else None,
                **self.other.as_json(intervals),
            }
        return data


def uplift(file: UpliftFile, library: Library) -> Study:
    """Return a resource's Bid Cost Recovery for a day (11.8), and what its `supported` or `revised` bids change.

    A payment that rests on a missing value is None, and the result's `gaps` name the value.
    """
    return study(file, library.in_force(PACK, day_of(file)))


def study(file: UpliftFile, pack: Pack) -> Study:
    """Do as `uplift` does, under one version of the pack."""
    settled = recover(file, pack)
    if not (file.supported or file.revised):
        return Study(settled)
    purpose = "overpayment" if file.supported else "resettlement"
    other = recover(_changed(file, file.supported or file.revised, min if file.supported else max), pack)
    if settled.total is None or other.total is None:
        return Study(settled, purpose, other)
    change = settled.total - other.total if file.supported else other.total - settled.total
    allowed = None if file.allowed is None else cents(file.allowed)
    fired = pack.decide("other_bids", {"purpose": purpose, "change": change, "allowed": allowed})
    return Study(settled, purpose, other, cents(given(fired, "amount", Decimal)), fired)


def replayed(inputs: Mapping[str, Any], pack: Pack) -> Study:
    """Work out again a study that was stored as its `day` and the pack's `parameters`."""
    return study(UpliftFile.model_validate(inputs["day"]), pack.with_parameters(inputs["parameters"]))


def differences(inputs: Mapping[str, Any], result: Mapping[str, Any], pack: Pack) -> Iterator[str]:
    """Yield each figure of a stored study that does not follow from its inputs."""
    again = replayed(inputs, pack).figures()
    for name in sorted(again.keys() | result.keys()):
        if again.get(name) != result.get(name):
            yield f"its {words.name(name)} replays as {again.get(name)}, not {result.get(name)}"


def highest_bid(file: UpliftFile, change: BidChange) -> Decimal | None:
    """Return the highest of the day's bids that a change covers, or None if it covers none."""
    found: list[Decimal] = []

    def note(old: Decimal, _: Decimal) -> Decimal:
        found.append(old)
        return old

    for index, interval in enumerate(file.intervals):
        if _applies(change, interval):
            _with_change(file.bids_in(interval), change, note, index)
    return max(found, default=None)


def _changed(file: UpliftFile, changes: Sequence[BidChange], choose: _Choose) -> UpliftFile:
    intervals = []
    for index, interval in enumerate(file.intervals):
        bids = file.bids_in(interval)
        for change in changes:
            if _applies(change, interval):
                bids = _with_change(bids, change, choose, index)
        intervals.append(interval.model_copy(update={"bids": bids}))
    return file.model_copy(update={"intervals": tuple(intervals), "bids": SettledBids()})


def _applies(change: BidChange, interval: SettledInterval) -> bool:
    return (
        change.market in (None, "RTM" if interval.market == RTM else "DAM")
        and (change.configuration is None or change.configuration.upper() == interval.configuration.upper())
        and (change.applies_from is None or change.applies_from <= interval.start)
        and (change.applies_until is None or interval.start < change.applies_until)
        and (interval.mitigated or not change.only_if_mitigated)
    )


def _with_change(bids: SettledBids, change: BidChange, choose: _Choose, index: int) -> SettledBids:
    if (old := getattr(bids, change.bid_type)) is None:
        return bids
    if change.bid_type == "energy":
        return bids.model_copy(update={"energy": _curve(old, change, choose)})
    if change.bid_type == "start_up" and change.start_up_segment is not None:
        if bids.start_up_segment is None:
            problem = "Give the bids a start_up_segment, since the bid for only one segment of the start changes."
            raise PlacedError(("intervals", index), problem)
        if bids.start_up_segment != change.start_up_segment:
            return bids
    return bids.model_copy(update={change.bid_type: choose(old, change.amount)})


def _curve(curve: Sequence[BidStep], change: BidChange, choose: _Choose) -> tuple[BidStep, ...]:
    """Cut the curve where the change begins and ends, and reprice what lies between."""
    low, high = change.from_mw, change.to_mw
    cuts = {mw for mw in (low, high) if mw is not None and curve and mw < curve[-1].to_mw}
    steps = []
    for end in sorted(cuts | {step.to_mw for step in curve}):
        price = next(step.price for step in curve if step.to_mw >= end)
        is_within = (low is None or end > low) and (high is None or end <= high)
        steps.append(BidStep(to_mw=end, price=choose(price, change.amount) if is_within else price))
    return tuple(steps)
