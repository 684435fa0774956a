"""Where a case's clocks, tolled time and suspension lie on one line of time. Places are percentages."""

from dataclasses import dataclass
from datetime import datetime, timedelta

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
    now = assessment.as_of
    deadlines = assessment.standing.runs
    rows = [_clock(deadline, now) for deadline in deadlines if deadline.is_owed or deadline.tolled_since]
    if bar := assessment.latest_suspension:
        rows.append(_suspension(bar, now))
    if not rows:
        return None
    first = min(span.starts for row in rows for span in row.spans)
    last = max(first + timedelta(days=1), *(span.ends for row in rows for span in row.spans))

    def place(moment: datetime) -> float:
        return round(1 + 98 * ((moment - first) / (last - first)), 2)

    drawn = [
        {
            "label": row.label,
            "text": row.text,
            "done": row.done and place(row.done),
            "spans": [
                {"x": place(s.starts), "width": round(max(place(s.ends) - place(s.starts), 0.3), 2), "tone": s.tone}
                for s in row.spans
            ],
        }
        for row in rows
    ]
    tones = {span.tone for row in rows for span in row.spans}
    shown_last = last - timedelta(seconds=1)
    return {
        "rows": drawn,
        "first": first,
        "last": shown_last,
        "now": place(now) if now <= last else None,
        "tones": tones,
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


def _suspension(bar: Suspension, now: datetime) -> Row:
    if bar.ends is None:
        return Row("Suspension", "no end date yet", [Span(bar.starts, now, "bar"), Span(now, now + _OPEN_END, "open")])
    spans, text = [Span(bar.starts, bar.ends, "bar")], f"until {words.day(pacific.day_of(bar.ends))}"
    if bar.paused:
        spans.append(Span(bar.paused[0], min(bar.paused[1], bar.ends), "tolled"))
        text += f", tolled {words.day(pacific.day_of(bar.paused[0]))} to {words.day(pacific.day_of(bar.paused[1]))}"
    return Row("Suspension", text, spans)
