"""Decides when webhooks must hear of a suspension, by comparing it with what they were last told."""

from typing import Any

from audits.cases.models import Case, Event, Suspension
from audits.cases.selectors.lookups import in_force
from audits.correspondence.models import Message, Webhook
from audits.correspondence.webhooks.services import queue
from rules.engine.values import plain
from rules.procedure.assessment import Assessment


def report(case: Case, event: Event, assessment: Assessment, *, suspension_changed: bool) -> None:
    """Queue a message if the case's suspension has started, changed or ended since the last one.

    `suspension_changed` is not enough: a suspension that runs out has not changed.
    """
    if (suspension := assessment.latest_suspension) is None:
        return
    now = event.recorded_at
    state = {"starts": plain(suspension.starts), "ends": plain(suspension.ends), "active": suspension.active_at(now)}
    last = Message.objects.filter(case=case).last()
    if (type := _news(last.data["suspension"] if last else None, state)) is None:
        return
    # Suspensions can overlap, so the end of one need not free the resource.
    held = Suspension.objects.filter(in_force(now), coordinator=case.coordinator_id, resource=case.resource_id)
    ends = list(held.values_list("ends", flat=True))
    data = {
        "coordinator": case.coordinator.code,
        "resource": case.resource.resource_id if case.resource else None,
        "barred": bool(ends),
        "barred_until": None if None in ends else plain(max(filter(None, ends), default=None)),
        "suspension": {"case": case.pk, "reference": case.reference, **state},
    }
    message = Message.objects.create(type=type, case=case, data=data, created_at=now)
    queue(message, Webhook.objects.filter(removed_at=None))


def _news(told: dict[str, Any] | None, state: dict[str, Any]) -> Message.Type | None:
    if told is None or told["active"] != state["active"]:
        return Message.Type.STARTED if state["active"] else Message.Type.ENDED
    return Message.Type.CHANGED if told["ends"] != state["ends"] else None
