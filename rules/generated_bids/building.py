"""Builds the bid that CAISO would insert for one resource on one day."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from itertools import groupby, pairwise

from rules import words
from rules.costs.inputs import LevelsFile
from rules.costs.levels import Level, Levels, reference_levels
from rules.costs.resource import OperatingData
from rules.costs.results import title_of
from rules.costs.working import Line, exact, fact, figure, rounded
from rules.dates import pacific
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.engine.values import Value
from rules.errors import InputError
from rules.files.source import placing
from rules.generated_bids.capacity import Uncovered, uncovered
from rules.generated_bids.imports import import_price
from rules.generated_bids.inputs import PACK, GeneratedBidFile, HourTerms, Obligation
from rules.generated_bids.results import GeneratedBid, Part, Period
from rules.library import Library
from rules.screening.results import CannotJudge

_ZERO = Decimal(0)
_HOUR = timedelta(hours=1)


def generated_bid(file: GeneratedBidFile, library: Library, calendar: Calendar) -> GeneratedBid:
    """Work out a resource's Generated Bids for a day, with their working.

    Hours whose bid needs something that the file lacks name it in `gaps`, and have no bid.
    """
    with placing(("trading_day",), InputError):  # a year out of range
        calendar.is_business_day(file.trading_day)
    pack = library.in_force(PACK, file.trading_day)
    readings = {name for name, each in pack.file.parameters.items() if each.reading}
    pack = pack.with_parameters({name: raw for name, raw in file.parameters.items() if name in readings})
    others = {name: raw for name, raw in file.parameters.items() if name not in readings}
    priced = file.model_copy(update={"parameters": others})
    return build(file, file.obligation, pack, lambda: reference_levels(priced, library, calendar))


def build(file: LevelsFile, obligation: Obligation, pack: Pack, levels: Callable[[], Levels]) -> GeneratedBid:
    """Do as `generated_bid` does. `levels` is called only if a bid rests on them, and may raise an InputError."""
    builder, periods, first = _Builder(file, obligation, pack, levels), [], 1
    midnight = pacific.start_of(file.trading_day)
    for terms, alike in groupby(obligation.by_hour(file.trading_day)):
        last = first + len(list(alike)) - 1
        periods.append(period := Period(first, last, midnight + (first - 1) * _HOUR, midnight + last * _HOUR))
        try:
            builder.fill(period, terms)
        except CannotJudge as gap:
            period.parts, period.gaps = [], [str(gap)]
        first = last + 1
    return GeneratedBid(builder.resource_type, periods, list(dict.fromkeys(builder.cautions)))


class _Builder:
    def __init__(self, file: LevelsFile, obligation: Obligation, pack: Pack, levels: Callable[[], Levels]) -> None:
        self.file, self.obligation, self.pack, self._levels = file, obligation, pack, levels
        self.resource_type = obligation.type_of(file.resource)
        self.cautions = list(pack.cautions(file.trading_day))

    @cached_property
    def levels(self) -> Levels:
        try:
            found = self._levels()
        except InputError as error:
            raise CannotJudge(f"The resource has no default bids. {error}") from error
        self.cautions += [*found.gaps, *found.cautions]
        return found

    def decide(self, decision: str, **facts: Value | None) -> FiredRule:
        return self.pack.decide(decision, facts)

    def fill(self, period: Period, terms: HourTerms) -> None:
        about = {"resource_type": self.resource_type, "short_start": self.obligation.short_start}
        span = uncovered(terms, self.decide, market=self.file.market, **about)
        period.generated_mw, period.working = span.mw, span.working
        period.note(*span.trace)
        if not span.mw:
            return
        before = terms.last_price if terms.bid_mw and not terms.self_scheduled else None
        if terms.bid_mw and not terms.self_scheduled and before is None:
            raise CannotJudge(
                "Part of the capacity was bid. Give that bid's last price (last_price), "
                "or say it is self-scheduled (self_scheduled)."
            )
        if self.resource_type == "import":
            self._add_energy(period, self._import_segments(period, span, before), before)
            return
        stages = self._stages(span.to_mw)
        # A bid that was submitted brings its own commitment costs.
        for level in () if terms.bid_mw else self._commitment_levels(stages):
            period.parts.append(self._part(period, level))
        for name, stage in stages.items():
            self._add_energy(period, self._segments(period, name, stage, span), before)
        if not period.parts:
            raise CannotJudge(f"No default bid covers {figure(span.from_mw)} to {figure(span.to_mw)} MW.")

    def _stages(self, top: Decimal) -> dict[str, OperatingData]:
        """The configurations that are needed to offer so many MW, or the whole of a single-stage resource."""
        resource = self.file.resource
        stages: dict[str, OperatingData] = {each.name: each for each in resource.configurations} or {"": resource}
        points = {name: stage.operating_points for name, stage in stages.items()}
        if not all(points.values()):
            raise CannotJudge("The resource has no cost data with a curve or a PMax, so it has no energy segments.")
        reaching = next((name for name in stages if points[name][-1] >= top), None)
        if reaching is None:
            pmax = max(each[-1] for each in points.values())
            raise CannotJudge(f"The bid should reach {figure(top)} MW, which is above the PMax of {figure(pmax)} MW.")
        return {name: stage for name, stage in stages.items() if name == reaching or points[name][0] <= top}

    def _commitment_levels(self, stages: dict[str, OperatingData]) -> Iterator[Level]:
        for level in self.levels.levels:
            if level.bid_type != "energy" and {level.configuration, level.to_configuration} <= {"", *stages}:
                yield level

    def _segments(self, period: Period, name: str, stage: OperatingData, span: Uncovered) -> Iterator[Part]:
        for segment, low, high in _clipped(stage.operating_points, span):
            levels = self.levels
            try:
                level = levels.find("energy", segment, name)
            except InputError as error:
                raise CannotJudge(str(error)) from error
            yield replace(self._part(period, level), from_mw=low, to_mw=high)

    def _part(self, period: Period, level: Level) -> Part:
        facts = {"registered": level.option == "registered", "cost_known": level.cost is not None}
        period.note(fired := self.decide("basis", revised=level.revised, **facts))
        price, said = level.default, "The revised default bid" if level.revised else "The default bid"
        if level.cost is not None and not fired.gives["multiplied"]:
            price, said = min(level.cost, price), "The cost with no multiplier, up to the default bid"
        title = words.sentence_case(level.title)
        period.working.append(Line(title, f"{said} ({words.name(level.option)})", exact(price), fired.section))
        return Part(title, level.bid_type, price, level.configuration)

    def _import_segments(self, period: Period, span: Uncovered, before: Decimal | None) -> Iterator[Part]:
        if before is not None:
            title = "Last segment, extended"
            period.working.append(Line(title, "The price that was bid", exact(before), "40.6.8.1.5"))
            yield Part(title, "energy", before, from_mw=span.from_mw, to_mw=span.to_mw)
            return
        # An import has no minimum output, and its last segment reaches as far as its Supply Plan does.
        inner = [mw for mw in self.file.resource.operating_points[1:-1] if mw < span.to_mw]
        for segment, low, high in _clipped([_ZERO, *inner, span.to_mw], span):
            fired, lines = import_price(self.file, self.obligation, self.pack, segment)
            period.note(fired)
            period.working += lines
            title = words.sentence_case(title_of("energy", segment))
            yield Part(title, "energy", rounded(lines[-1].value), from_mw=low, to_mw=high)

    def _add_energy(self, period: Period, segments: Iterator[Part], before: Decimal | None) -> None:
        for part in segments:
            price = part.price
            if before is not None:
                for fired in self.pack.findings("falling", {"price": fact(price), "price_before": fact(before)}):
                    period.note(fired)
                    period.working.append(Line(f"{part.title}, raised", fired.because, exact(before), fired.section))
                    price = before
            period.parts.append(replace(part, price=price))
            before = price


def _clipped(points: list[Decimal], span: Uncovered) -> Iterator[tuple[int, Decimal, Decimal]]:
    """The number and the ends of each segment of a curve, as far as it lies within the span."""
    for segment, (start, end) in enumerate(pairwise(points), 1):
        if (low := max(start, span.from_mw)) < (high := min(end, span.to_mw)):
            yield segment, low, high
