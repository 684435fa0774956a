from rules.checks._bids import by_faults, minor_range, multi_stage_limits
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, Column
from rules.screening.results import Result, Row

_IF_MATERIAL = ("transition_time", "ramp_rate")
_CHANGES = ("registration", "configuration", "physical_units", "start_up_flags", "transition", *_IF_MATERIAL)


class MultiStageChanges(RowCheck):
    """Tests the notice given for each change to a Multi-Stage Generating Resource, and the time since its last one."""

    name = "multi-stage-changes"
    title = "Changes to multi-stage resources"
    topic = Topic.BIDS
    section = "27.8.1, 27.8.3"
    pack = "multi_stage"
    dated_by = "effective_on"
    columns = (
        COORDINATOR,
        RESOURCE,
        Column("change", "choice", "What is added, removed or changed", choices=_CHANGES),
        Column("submitted_on", "date", "The day on which the forms were submitted"),
        Column("effective_on", "date", "The day on which the change takes effect"),
        Column("previous_change_on", "date", "When the last such change, or registration, took effect", optional=True),
        Column("old_value", "number", "The Transition Time or maximum Ramp Rate before", minimum=0, optional=True),
        Column("new_value", "number", "The same, after", minimum=0, optional=True),
    )

    def judge(self, row: Row) -> Result:
        if row["change"] in _IF_MATERIAL:
            row.need("old_value", "new_value")
            low, high = minor_range(self, row, row["old_value"])
            if minor := self.findings(row, "minor", new_value=row["new_value"], lowest_minor=low, highest_minor=high):
                return self.ruled(row, minor[0])
        notice = (row["effective_on"] - row["submitted_on"]).days
        since = (row["effective_on"] - row["previous_change_on"]).days if "previous_change_on" in row else None
        limits = multi_stage_limits(self, row)
        faults = self.findings(row, "change", days_of_notice=notice, days_since_change=since, **limits)
        sound = f"The change had {notice} days' notice" + (f", and came {since} days after the last." if since else ".")
        return by_faults(self, row, faults, sound, needs=["previous_change_on"] * (row["change"] != "registration"))
