"""Decides which gas days go with each price."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from compliance.extraction.suggesting.labels import Role
from compliance.extraction.suggesting.mentions import NO_DAYS, Priced
from compliance.extraction.suggesting.periods import DAY, Precision, ends_at_turn
from compliance.extraction.suggesting.results import GasDays
from compliance.extraction.suggesting.sentences import Mention

_LABELLED = (Role.FLOW, Role.BEGIN, Role.END)


def join_ends(mentions: Sequence[Mention]) -> list[Mention]:
    """Those that may be gas days, with each "begin" and the "end" after it made one."""
    joined: list[Mention] = []
    for mention in (each for each in mentions if each.may_flow):
        begin = joined[-1] if joined else None
        if mention.role != Role.END:
            joined.append(mention)
        elif begin and begin.role in (Role.BEGIN, Role.FLOW) and begin.period.days and mention.period.days:
            first, last = begin.period.days[0], mention.period.days[1]
            times = (each.sentence.text[each.period.end : each.period.end + 16] for each in (begin, mention))
            last -= DAY * (last > first and ends_at_turn(*times))
            period = replace(begin.period, days=(first, last) if first <= last else None)
            joined[-1] = Mention(period, Role.FLOW, begin.sentence)
        elif begin and begin.role == Role.BEGIN:
            joined[-1] = replace(begin, period=replace(begin.period, days=None))
        else:
            joined.append(mention if _length(mention) else replace(mention, period=replace(mention.period, days=None)))
    return joined


def most_telling(mentions: Sequence[Mention]) -> list[Mention]:
    """The mentions that say most: labelled dates before bare ones, and those before weekdays and "next day"."""

    def weight(mention: Mention) -> tuple[bool, bool, Precision]:
        exact = mention.period.precision == Precision.DATE
        is_deal = mention.role != Role.BILLED and mention.period.precision != Precision.MONTH
        return is_deal, exact and mention.role in _LABELLED, mention.period.precision

    best = max(map(weight, mentions), default=None)
    return [mention for mention in mentions if weight(mention) == best]


def sole_days(mentions: Sequence[Mention]) -> GasDays | None:
    """The one run of gas days that these mentions name, if they agree."""
    best = most_telling(mentions)
    runs = {mention.period.days for mention in best}
    widest = max((each for each in best if each.period.days), key=_length, default=None)
    if not widest or not (days := widest.days) or not runs <= {(days.first, days.last), (days.first, days.first)}:
        return None
    if len(runs) > 1 and not any(each.role == Role.BEGIN for each in best):
        return None
    if days.first == days.last and all(each.role == Role.BEGIN and not each.period.closed for each in best):
        return None  # a start with no end
    # A date with no label does not overrule "tomorrow".
    loose = (each.period.days for each in mentions if each.period.precision == Precision.RELATIVE)
    is_contradicted = widest.role is None and any(run and not days.first <= run[0] <= days.last for run in loose)
    return None if is_contradicted else days


def _length(mention: Mention) -> int:
    return (mention.period.days[1] - mention.period.days[0]).days if mention.period.days else 0


def pair(prices: Sequence[tuple[int, Priced]], mentions: Sequence[tuple[int, Mention]]) -> list[Priced]:
    """Gives days to prices, where both come with their positions in one text.

    Several runs of days are paired with the prices only if the two take turns, so that each run has its own.
    """
    starts = [start for start, _ in mentions]
    slots = [bisect_right(starts, start) for start, _ in prices]
    days = sole_days([mention for _, mention in mentions])
    if days and (len(set(slots)) == 1 or len({mention.period.days for _, mention in mentions}) == 1):
        return [replace(priced, days=days) for _, priced in prices]
    days_first = bool(slots) and slots[0] > 0
    edges = [0, *(slot for slot, _ in groupby(slots)), len(mentions)]
    if days_first and edges[-2] < len(mentions) and len(most_telling([each for _, each in mentions])) > len(edges) - 2:
        return [replace(priced, doubt=priced.doubt or NO_DAYS) for _, priced in prices]
    runs = {
        slot: sole_days([each for _, each in mentions[edges[index] : edges[index + 1]]])
        for index, slot in enumerate(edges[1:-1], 0 if days_first else 1)
    }
    return [
        replace(priced, days=runs[slot], doubt=priced.doubt or ("" if runs[slot] else NO_DAYS))
        for slot, (_, priced) in zip(slots, prices, strict=True)
    ]
