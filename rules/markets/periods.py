"""Makes one market day from another: its first hours, or its real-time intervals."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import accumulate
from typing import Any

from rules.errors import InputError
from rules.markets.day import MAX_INTERVALS, MarketDay
from rules.markets.result import Result

_SERIES = ("mw", "lower_mw", "upper_mw", "self_schedule")


def first_hours(day: MarketDay, hours: int) -> MarketDay:
    """Return the day cut after so many hours. A store is held to its final charge only if nothing is cut."""
    ends = list(accumulate(interval.minutes for interval in day.intervals))
    kept = [n for n, end in enumerate(ends, 1) if end <= hours * 60]
    if not kept:
        raise InputError(f"no interval ends within the first {hours} hours")
    return day if len(kept) == len(ends) else MarketDay.model_validate(_resampled(day, kept))


def real_time(day: MarketDay, result: Result, minutes: int = 5, hours: Sequence[int] = ()) -> MarketDay:
    """Return a real-time market that keeps a day-ahead result's commitments.

    It covers `hours`, a run of the day's intervals, or else all of them, in intervals of `minutes`. Each resource
    begins in the state that the result left it in. Load and bids are the day-ahead's, for the caller to change.
    """
    hours = hours or range(1, len(day.intervals) + 1)
    if list(hours) != list(range(max(hours[0], 1), min(hours[-1], len(day.intervals)) + 1)):
        raise InputError(f"The hours must follow one another, from 1 to at most {len(day.intervals)}.")
    if minutes < 1 or any(day.intervals[n - 1].minutes % minutes for n in hours):
        raise InputError(f"The day's intervals do not divide into {minutes} minutes.")
    parts = [(n, offset) for n in hours for offset in range(0, day.intervals[n - 1].minutes, minutes)]
    if len(parts) > MAX_INTERVALS:
        raise InputError(f"That makes {len(parts)} intervals, and the limit is {MAX_INTERVALS}.")
    sources = [n for n, _ in parts]
    fields: dict[str, Any] = _resampled(day, sources) | {"market": "RTM", "commitments": []}
    fields["intervals"] = [
        {
            "start": start + timedelta(minutes=offset) if (start := day.intervals[n - 1].start) else None,
            "minutes": minutes,
        }
        for n, offset in parts
    ]
    rows = {(row.resource, row.interval): row for row in result.schedule}
    for resource in fields["resources"]:
        states: dict[tuple[bool, str], list[int]] = {}
        for number, n in enumerate(sources, 1):
            row = rows[resource["id"], n]
            states.setdefault((row.on, row.configuration), []).append(number)
        for (on, configuration), numbers in states.items():
            given = {"resource": resource["id"], "on": on, "configuration": configuration, "intervals": numbers}
            fields["commitments"].append(given)
        if hours[0] > 1:
            row = rows[resource["id"], hours[0] - 1]
            resource["initial"] = _state_after(day, [rows[row.resource, n] for n in range(1, hours[0])], resource)
            if resource["storage"]:
                resource["storage"]["initial_mwh"] = row.stored_mwh
        if not rows[resource["id"], hours[0]].on:
            resource["initial"]["mw"] = None  # it ramped down before these intervals
        # The day-ahead run met these limits over an hour, and they would bar any stop or start within minutes.
        resource["start_up_mw"] = resource["shut_down_mw"] = None
    return MarketDay.model_validate(fields)


def _state_after(day: MarketDay, rows: Sequence[Any], resource: dict[str, Any]) -> dict[str, Any]:
    last, initial, minutes = rows[-1], resource["initial"], 0
    state = {"on": last.on, "mw": last.mw, "configuration": last.configuration}
    for row in reversed(rows):
        if row.on != last.on:
            return state | {"hours": minutes / 60}
        minutes += day.intervals[row.interval - 1].minutes
    earlier = initial["hours"] if initial["on"] == last.on else 0
    return state | {"hours": None if earlier is None else float(earlier) + minutes / 60}


def _resampled(day: MarketDay, sources: Sequence[int]) -> dict[str, Any]:
    """Return the fields of a day whose nth interval is like the nth of `sources`."""

    def moved(value: Any) -> Any:
        if isinstance(value, tuple):
            return [each for each in map(moved, value) if each is not None]
        if not isinstance(value, dict):
            return value
        if value.get("intervals"):
            value["intervals"] = [number for number, n in enumerate(sources, 1) if n in value["intervals"]]
            if not value["intervals"]:
                return None
        for key, each in value.items():
            if key in _SERIES and isinstance(each, tuple) and len(each) > 1:
                value[key] = [each[n - 1] for n in sources]
            elif key == "final_mwh" and sources[-1] < len(day.intervals):
                value[key] = None
            elif key != "factors" and isinstance(each, tuple | dict):
                value[key] = moved(each)
        return value

    fields: dict[str, Any] = moved(day.model_dump(exclude={"intervals"}))
    return fields | {"intervals": [day.intervals[n - 1] for n in sources]}
