"""Replays the audits of one coordinator that fails every one, in the library alone."""

from datetime import date, time, timedelta
from time import process_time

from benchmarks.timing import Ratio, medians
from rules.dates import pacific
from rules.dates.calendar import default_calendar
from rules.library import shipped
from rules.procedure.caching import remembering
from rules.procedure.history import Event, History
from rules.procedure.replay import assessment_at

# Days after the opening.
_STEPS = (
    (0, "opened", {}),
    (2, "responded", {}),
    (9, "determined", {"outcome": "unsupported"}),
    (20, "adr_window_lapsed", {}),
)


def measure(failures: int = 20) -> Ratio:
    """Ten times the failures. Each one's reasons name every earlier one, so there are a hundred times the names."""
    few, many = failed_audits(failures), failed_audits(10 * failures)
    seconds = medians({"few": lambda: replay(few), "many": lambda: replay(many)}, 5, process_time)
    parts = {f"{len(few)} failures, s of CPU": seconds["few"], f"{len(many)} failures, s of CPU": seconds["many"]}
    return Ratio(seconds["many"] / seconds["few"], parts)


def failed_audits(count: int) -> list[History]:
    """One is opened each week, on ten resources in turn."""
    pack, calendar = shipped().versions("reference_level_audit")[0], default_calendar()

    def events(number: int) -> tuple[Event, ...]:
        days = ((7 * number + after, name, fields) for after, name, fields in _STEPS)
        return tuple(
            Event(name, pacific.at_time(date(2022, 1, 4) + timedelta(day), time(10)), calendar, fields, day)
            for day, name, fields in days
        )

    return [History(f"RLA-{number}", "SC", f"UNIT{number % 10}", pack, events(number)) for number in range(count)]


def replay(audits: list[History]) -> list[int]:
    """Assess each at each of its events, as `verify` does. Return how many failures counted against each."""
    histories = [*map(remembering, audits)]
    last = [
        [assessment_at(history, histories, event.sequence, event.at) for event in history.events][-1].suspension
        for history in histories
    ]
    return [len(suspension.escalated_by) for suspension in last if suspension]
