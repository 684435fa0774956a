"""Start-up costs, which belong to a whole Commitment Period (11.8.2.1.1, 11.8.3.1.1 and 11.8.4.1.1)."""

from collections.abc import Sequence

from rules.uplift.inputs import IFM, MARKETS, RTM, RUC
from rules.uplift.notebook import Notebook
from rules.uplift.timeline import Entry, Slice


def add_starts(book: Notebook) -> None:
    """Spread each start that counts over its period."""
    slices = book.timeline.slices
    runs = _runs(slices, book.file.begins_on)
    taken: set[int] = set()
    for number, market in enumerate(MARKETS):
        for period in book.timeline.periods(market):
            parts = [slices[position] for position in period]
            entries = [part.entries[market] for part in parts]
            first = entries[0]
            on = next((n for n, entry in zip(period, entries, strict=True) if slices[n].reaches(entry.pmin)), None)
            run = runs[period[0] if on is None else on]
            completed = next((e.given.start_completed for e in entries if e.given.start_completed is not None), None)
            superseded = parts[0].is_superseded(first, *MARKETS[number + 1 :]) or _taken_over(parts[0], first)
            fired = book.decide(
                first,
                parts,
                f"{market.lower()}_start_up",
                committed_by="self" if any(entry.committed_by == "self" for entry in entries) else "caiso",
                superseded=superseded,
                rmr_dispatch=any(is_rmr_dispatch(part, market) for part in parts),
                testing=any(entry.given.testing for entry in entries),
                in_earlier_market=market == RUC and any(is_in_ifm(part) for part in parts),
                carried_over=run == 0,
                start_taken=run in taken,
                start_cancelled=any(entry.given.start_cancelled for entry in entries),
                start_terminated=completed is not None,
                metered_start="never" if on is None else "earlier" if _was_on(slices, period[0], first) else "within",
            )
            counts = fired.gives["counts"]
            if run > 0 and not superseded and (on is not None or counts != "nothing"):
                taken.add(run)
            if counts != "nothing":
                cost = book.bid("start_up", first, parts[0])
                cost *= completed if counts == "prorated" and completed is not None else 1
                for part, entry in zip(parts, entries, strict=True):
                    entry.result.figures.start_up += cost * (part.last - part.first) / (parts[-1].last - parts[0].first)


def is_rmr_dispatch(part: Slice, market: str) -> bool:
    """Say whether this market, or the Day-Ahead Schedule, flags the time as an RMR Dispatch."""
    ahead = part.entries.get(IFM)
    return part.entries[market].given.rmr_dispatch or bool(ahead and ahead.given.rmr_dispatch)


def is_in_ifm(part: Slice) -> bool:
    """Say whether the IFM committed the time, in a configuration that RUC left alone."""
    ahead = part.committed(IFM)
    return bool(ahead and not part.is_superseded(ahead, RUC))


def _taken_over(part: Slice, entry: Entry) -> bool:
    """11.8.1.3(1)(d): CAISO committed in real time the configuration that was self-committed before."""
    now = part.entries.get(RTM)
    is_own = entry.given.configuration and entry.committed_by == "self"
    return bool(is_own and now and now.committed_by == "caiso")


def _was_on(slices: Sequence[Slice], position: int, entry: Entry) -> bool:
    before = slices[position - 1]
    return position > 0 and before.last == slices[position].first and before.reaches(entry.pmin)


def _runs(slices: Sequence[Slice], begins_on: bool) -> list[int]:
    """Number each time that the resource runs, from 1. Run 0 began the day before, and -1 is no run."""
    runs, number, ended = [], 0, 0 if begins_on else None
    for part in slices:
        latest = part.latest
        if latest.is_committed or part.reaches(latest.pmin) or (latest.mw > 0 and latest.given.market == RTM):
            number += part.first != ended
            ended = part.last
            runs.append(number)
        else:
            runs.append(-1)
    return runs
