"""Replays the screenings of requests that were first left "Not screened"."""

from collections.abc import Iterator

from django.db.models import F, TextField
from django.db.models.functions import Cast

from audits.automated_requests import verification
from audits.automated_requests.models import AutomatedRequest, LaterScreening
from audits.thresholds.verification import Replayers, replay_each
from compliance.ledger.verification import CHUNK, Report
from rules.procedure.replay import Stored

_ANSWER = ("id", "rule_set_id", "status", "threshold", "approved_amount", "trace")
_TERMS = ("bid_type", "segment", "configuration", "requested_amount")


def check(report: Report) -> None:
    rows = LaterScreening.objects.order_by("request__resource_id", "request__trading_day", "request__market").values(
        *_ANSWER,
        **{name: F(f"request__{name}") for name in _TERMS},
        first_status=F("request__status"),
        inputs_text=Cast("inputs", TextField()),
    )
    replay_each(report, "Later screening", rows.iterator(CHUNK), _differences)


def _differences(row: Stored, replayers: Replayers) -> Iterator[str]:
    if row["first_status"] != AutomatedRequest.Status.RECEIVED:
        yield f"its request had already been {row['first_status']}"
    yield from verification.differences(row, replayers)
