from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from rules.checks._bids import by_faults, multi_stage_limits
from rules.checks._columns import CONFIGURATION
from rules.screening.check import GroupCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column
from rules.screening.results import Result, Row

_COUNTS = {
    "upward_transitions": "How many transitions lead up from this configuration",
    "downward_transitions": "How many lead down from it",
    "ramp_segments": "The segments of its Operational Ramp Rate",
}
_IF_ANY = {
    "reserve_ramp_segments": "The segments of its Operating Reserve Ramp Rate, if it has one",
    "regulation_ramp_segments": "The segments of its regulating ramp rate, if it has one",
}


class MultiStage(GroupCheck):
    """Tests how many configurations, transitions and ramp segments a Multi-Stage Generating Resource registers. Give
    one row for each of its configurations."""

    name = "multi-stage"
    title = "Multi-stage configurations"
    topic = Topic.BIDS
    section = "27.8.1, 27.8.2"
    pack = "multi_stage"
    dated_by = "as_of"
    grouped_by = ("resource",)
    counting_rules = ("number-of-configurations",)
    columns = (
        COORDINATOR,
        replace(RESOURCE, optional=False),
        replace(CONFIGURATION, optional=False),
        *(Column(name, "integer", text, minimum=0) for name, text in _COUNTS.items()),
        *(Column(name, "integer", text, minimum=0, optional=True) for name, text in _IF_ANY.items()),
        Column(
            "as_of", "date", "The day whose rules apply; a blank is the latest, even if not yet in force", optional=True
        ),
    )

    def judge(self, rows: list[Row]) -> Iterator[Result]:
        dated = {(row["configuration"], row.get("as_of")) for row in rows}
        names = {name for name, _ in dated}
        # A configuration that is listed for several days shows that the table holds a registration for each day.
        by_day = Counter(day for _, day in dated) if len(dated) > len(names) else {}
        for row in rows:
            count = by_day.get(row.get("as_of"), len(names))
            yield self.attempt(row, partial(self._configuration, count))

    def _configuration(self, count: int, row: Row) -> Result:
        facts = row.pick(*_COUNTS, *_IF_ANY) | multi_stage_limits(self, row)
        faults = self.findings(row, "configuration", configurations=count, **facts)
        sound = f"The resource has {count} configurations, and this one's transitions and ramp rates are within limits."
        return by_faults(self, row, faults, sound)
