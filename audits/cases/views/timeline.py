"""Where a case's clocks, tolled time and suspension lie on one line of time. Places are percentages."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from compliance.web.charts import Bar, Scale
from rules import words
from rules.dates import pacific
from rules.procedure.assessment import Assessment
from rules.procedure.clocks import Deadline
from rules.procedure.suspensions import Suspension

# How far a bar with no end is drawn past the present.
_OPEN_END = timedelta(days=10)


@dataclass(frozen=True)
class Span:
    starts: datetime
    ends: datetime
    tone: str


@dataclass(frozen=True)
class Row:
    label: str
    text: str
    spans: list[Span]
    done: datetime | None = None


def timeline(assessment: Assessment) -> dict[str, object] | None:
    """Lay out a case's deadlines and suspension for cases/timeline.html, or return None if it has none."""
    now = assessment.as_of
    deadlines = assessment.standing.runs
    rows = [_clock(deadline, now) for deadline in deadlines if deadline.is_owed or deadline.tolled_since]
    if suspension := assessment.latest_suspension:
        rows.append(_suspension(suspension, now))
    if not rows:
        return None
    first = min(span.starts for row in rows for span in row.spans)
    last = max(first + timedelta(days=1), *(span.ends for row in rows for span in row.spans))
    scale = Scale(first, last, 1, 99)

    def bars(row: Row) -> list[Bar]:
        return [scale.bar(span.starts, span.ends, span.tone, least=0.3) for span in row.spans]

    return {
        "rows": [(row, bars(row), row.done and scale.at(row.done)) for row in rows],
        "first": first,
        "last": last - timedelta(seconds=1),
        "now": scale.at(now) if now <= last else None,
        "tones": {span.tone for row in rows for span in row.spans},
    }


def _clock(deadline: Deadline, now: datetime) -> Row:
    starts = min(deadline.started, pacific.start_of(min(deadline.day_zero, deadline.due)))
    spans = [Span(starts if deadline.clock.counted_from else deadline.started, deadline.expires, "clock")]
    if since := deadline.tolled_since:
        return Row(
            deadline.clock.label,
            f"tolled since {words.day(pacific.day_of(since))}",
            [*spans, Span(since, now, "tolled")],
        )
    if deadline.state in {"late", "missed"}:
        spans.append(Span(deadline.expires, deadline.done or now, "overdue"))
    text = f"due {words.day(deadline.due)}"
    if deadline.done:
        text += f", done {words.day(pacific.day_of(deadline.done))}"
    return Row(deadline.clock.label, text, spans, deadline.done)


def _suspension(suspension: Suspension, now: datetime) -> Row:
    starts, ends = suspension.starts, suspension.ends
    if ends is None:
        spans = [Span(starts, now, "suspended"), Span(now, now + _OPEN_END, "open")]
        return Row("Suspension", "no end date yet", spans)
    spans, text = [Span(starts, ends, "suspended")], f"until {words.day(pacific.day_of(ends))}"
    if paused := suspension.paused:
        spans.append(Span(paused[0], min(paused[1], ends), "tolled"))
        text += f", tolled {words.day(pacific.day_of(paused[0]))} to {words.day(pacific.day_of(paused[1]))}"
    return Row("Suspension", text, spans)
