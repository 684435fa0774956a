"""Which version of a pack holds when, and the versions that an amendment needs so that no other is undone."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from rules.amending import layout
from rules.amending.merging import Merged, Side, merge
from rules.amending.provisions import Place
from rules.engine.pack import Pack

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """Both days are inclusive, and None is an open end."""

    starts: date | None
    ends: date | None
    pack: Pack


def periods(versions: Sequence[Pack], since: date | None = None) -> list[Period]:
    """Return the periods in which each version holds.

    `versions` are earliest first. One that later ones cover entirely has no period.
    """
    dates = [pack.file.effective for pack in versions]
    turns = {each.starts for each in dates if each.starts}
    turns |= {each.ends + _DAY for each in dates if each.ends and each.ends < date.max}
    starts = [since, *sorted(turn for turn in turns if turn > (since or date.min))]
    found: list[Period] = []
    previous = None
    for start, following in zip(starts, [*starts[1:], None], strict=True):
        pack = next((each for each in reversed(versions) if each.covers(start or date.min)), None)
        ends = following - _DAY if following else None
        if pack and pack is previous:
            found[-1] = replace(found[-1], ends=ends)
        elif pack:
            found.append(Period(start, ends, pack))
        previous = pack
    return found


def amended_periods(
    versions: Sequence[Pack],
    base: str,
    draft: str,
    effective: date,
    choices: Mapping[str, Side] | None = None,
    contested: Mapping[int, Collection[Place]] | None = None,
) -> list[tuple[Period, Merged]]:
    """Return each period from `effective` on, with the draft's changes carried into the version that holds then.

    Only the changes are carried, so a draft made on a version that is not yet in force does not bring that version
    forward. `contested` is as for `merge`, by version number.
    """
    return [
        (period, merge(base, draft, period.pack.source.text, choices, (contested or {}).get(period.pack.version, ())))
        for period in periods(versions, effective)
    ]


def stamped(text: str, version: int, starts: date | None, ends: date | None, docket: str | None) -> str:
    """Return a pack's text with its version number, docket and effective dates set."""
    effective = {"starts": starts and starts.isoformat(), **({"ends": ends.isoformat()} if ends else {})}
    return layout.stamped(text, {"version": version, "docket": docket, "effective": effective})
