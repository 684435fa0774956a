"""Replays manual requests: the rules of each trace, and the levels that an accepted one revised."""

import json
from collections.abc import Iterator

from django.db.models import QuerySet

from audits.manual_requests.models import ManualRequest
from audits.thresholds.verification import Replayers, replay_each
from compliance.ledger.verification import Report, by_rows
from rules.procedure.replay import Stored

Status = ManualRequest.Status
_OWN_FACTS = {"requested_price": "fuel_price", "caiso_price": "caiso_price", "outcome": "status"}
_SAME_NAMES = ("market", "submitted_at", "due_at", "includes_imbalance_penalties")


@by_rows(ManualRequest.objects.order_by("pk"))
def check(report: Report, requests: QuerySet[ManualRequest]) -> None:
    """Replay the manual requests, and report each that differs from what is stored."""
    replay_each(report, "Manual request", requests.values(), _differences)


def _differences(row: Stored, replayers: Replayers) -> Iterator[str]:
    trace = [replayers(row["rule_set_id"]).step(fired) for fired in row["trace"]]
    facts = {name: value for fired in trace for name, value in fired.facts.items()}
    for fact, field in (*_OWN_FACTS.items(), *zip(_SAME_NAMES, _SAME_NAMES, strict=True)):
        if fact in facts and facts[fact] != row[field]:
            yield f"its {field} is {row[field]}, but the rules were given {facts[fact]}"
    admitted = any(fired.gives.get("enough") for fired in trace)
    status = facts.get("outcome", Status.PENDING) if admitted else Status.REFUSED
    if not trace or status != row["status"]:
        yield f"its status replays as {status if trace else 'undecided'}, not {row['status']}"
    if row["status"] == Status.ACCEPTED:
        replayer, inputs = replayers(row["revised_under_id"]), json.dumps(row["inputs"])
        for stored in row["revised_levels"]:
            level = replayer.level(inputs, stored["bid_type"], stored["segment"], stored["configuration"])
            for name, value in level.as_json(working=False).items():
                if name in ("cost", "default", "threshold") and value != stored[name]:
                    yield f"the {name} of its {level.title} level replays as {value}, not {stored[name]}"
