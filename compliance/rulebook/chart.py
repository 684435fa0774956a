"""Each version's time in force, as bars on one scale of dates. Positions are percentages."""

from collections.abc import Sequence
from datetime import date

from compliance.rulebook.lineage import Version
from compliance.web.charts import Bar, Scale

_LEAST_MARGIN_DAYS = 30


def record_chart(versions: Sequence[Version], today: date) -> dict[str, object]:
    """Return each version's bars and today's place, for rulebook/records.html. An open end runs to the edge."""
    spans = [span for version in versions for span in version.periods]
    days = [day.toordinal() for day in (today, *(end for span in spans for end in (span.starts, span.ends))) if day]
    margin = max(_LEAST_MARGIN_DAYS, (max(days) - min(days)) // 4)
    scale = Scale(min(days) - margin, max(days) + margin)

    def bar(starts: date | None, ends: date | None) -> Bar:
        first = starts.toordinal() if starts else scale.first
        return scale.bar(first, ends.toordinal() + 1 if ends else scale.last, least=0.5)

    rows = [(version, [bar(span.starts, span.ends) for span in version.periods]) for version in versions]
    return {"rows": rows, "today": scale.at(today.toordinal())}
