"""The steps that every kind of case has. They are controls of the service, and a pack may replace any of them."""

from typing import Any

OPENED, CLOSED = "opened", "closed"
# A case with this status is the coordinator's move, even if the tariff sets no date for it.
AWAITING_RESPONSE = "awaiting_response"
NOTE, MESSAGES = "note_added", ("staff_wrote", "coordinator_wrote")
# What `voids` names to strike out a step of any kind.
LATEST_STEP = "latest_step"
PACK_CHANGED = "pack_changed"
DOCUMENT_ADDED, DOCUMENT_DESCRIBED = "document_added", "document_described"
DOCUMENT_TAKEN_BACK, DOCUMENT_WITHDRAWN = "document_taken_back", "document_withdrawn"

STAFF = ["auditor", "audit_lead"]
_MESSAGE = {"repeats": True, "fields": {"text": {"type": "text", "label": "Message"}}}
_ABOUT_A_DOCUMENT = {"by": ["coordinator"], "aside": True, "repeats": True, "fields": {"reason": "text"}}
_EVENTS: dict[str, dict[str, Any]] = {
    DOCUMENT_ADDED: {"label": "Document uploaded", "by": ["coordinator"], "aside": True},
    DOCUMENT_DESCRIBED: {
        **_ABOUT_A_DOCUMENT,
        "label": "Document described again",
        "notice": {"to": ["auditor"], "text": "The coordinator has changed what it says of a document."},
    },
    DOCUMENT_TAKEN_BACK: {
        **_ABOUT_A_DOCUMENT,
        "label": "Document taken back",
        "notice": {
            "to": ["coordinator", "auditor"],
            "text": "The coordinator has taken back a file. Audit staff can no longer open it in this case.",
        },
    },
    DOCUMENT_WITHDRAWN: {
        **_ABOUT_A_DOCUMENT,
        "label": "Document withdrawn",
        "notice": {
            "to": ["coordinator", "auditor"],
            "text": "The coordinator no longer relies on one of its documents. The file stays on the record.",
        },
    },
    NOTE: {
        "label": "Internal note added",
        "by": STAFF,
        "action": "Add an internal note",
        "intro": "Only audit staff can read it.",
        "internal": True,
        "repeats": True,
        "fields": {"text": {"type": "text", "label": "Note"}},
    },
    "staff_wrote": {
        **_MESSAGE,
        "label": "Message to the coordinator",
        "by": STAFF,
        "action": "Write to the coordinator",
        "intro": "The coordinator reads this, and so does the ADR administrator in a dispute.",
        "notice": {"to": ["coordinator"], "text": "Audit staff have written to you in this case."},
    },
    "coordinator_wrote": {
        **_MESSAGE,
        "label": "Message to audit staff",
        "by": ["coordinator"],
        "action": "Write to audit staff",
        "intro": "A message is not a formal step, and meets no deadline.",
        "notice": {"to": ["auditor"], "text": "The coordinator has written to you in this case."},
    },
    "assigned": {
        "label": "Auditor assigned",
        "by": STAFF,
        "internal": True,
        "repeats": True,
        "fields": {"auditor": "text"},
        "notice": {"to": ["auditor"], "text": "This case is now assigned to you."},
    },
    PACK_CHANGED: {
        "label": "Moved to the current rules",
        "by": ["audit_lead"],
        "aside": True,
        "fields": {"reason": {"type": "text", "help": "The coordinator reads this."}},
        "notice": {
            "to": ["coordinator", "auditor"],
            "letter": True,
            "text": "This case now follows the current version of its rules. The steps already taken stand.",
        },
    },
    "calendar_changed": {
        "label": "Deadline extended",
        "notice": {
            "to": ["coordinator", "auditor"],
            "text": "A day was taken out of the Business Day calendar, which extends a deadline in this case.",
        },
    },
}
_STRIKE_OUT = {
    "label": "Step struck out",
    "by": STAFF,
    "action": "Strike out the latest step",
    "intro": "The entry stays in the history, and the case is read without it. Then record the step as it should be.",
    "voids": LATEST_STEP,
    "aside": True,
    "repeats": True,
    "fields": {"reason": {"type": "text", "help": "The coordinator reads this. Give each entry a reason of its own."}},
    "notice": {"to": ["coordinator", "auditor"], "text": "A step was recorded by mistake, and has been struck out."},
}


def complete(procedure: Any) -> Any:
    """Return a procedure as written, with the standard events that it left out.

    One that is malformed is left to the schema.
    """
    try:
        events, clocks = dict(procedure["events"]), {n: dict(c) for n, c in procedure.get("clocks", {}).items()}
        section, roles = events[OPENED]["section"], procedure.get("roles")
        running = [status for status in procedure["statuses"] if status != CLOSED]
        uploading = events.get(DOCUMENT_ADDED, {"during": running}).get("during", [])
        during = {
            **dict.fromkeys((DOCUMENT_ADDED, DOCUMENT_DESCRIBED, DOCUMENT_WITHDRAWN), uploading),
            DOCUMENT_TAKEN_BACK: [AWAITING_RESPONSE],
            PACK_CHANGED: running,
        }
        for name, event in _EVENTS.items():
            has_roles = roles is None or {*event.get("by", ()), *event.get("notice", {}).get("to", ())} <= set(roles)
            if has_roles and (name != DOCUMENT_TAKEN_BACK or AWAITING_RESPONSE in running):
                events.setdefault(name, {**event, "section": section, "during": during.get(name, [])})
        if procedure.get("strike_out"):
            events.setdefault("step_struck_out", {**_STRIKE_OUT, "section": section})
        for name, clock in clocks.items():
            if "owed_by" in clock and (roles is None or {*STAFF, "coordinator"} <= set(roles)):
                _add_alarms(name, clock, events)
    except (AttributeError, KeyError, TypeError, ValueError):
        return procedure
    return {**procedure, "events": events, "clocks": clocks}


def _add_alarms(name: str, clock: dict[str, Any], events: dict[str, Any]) -> None:
    """What staff owe is their own business. What the coordinator owes is announced to both."""
    theirs, label = clock["owed_by"] == "coordinator", clock["label"]
    common = {"section": clock["section"], "internal": not theirs}
    coming, passed = ("next_due", "missed_due") if clock.get("repeats") else ("due", "due")
    if clock.get("remind_before") and "reminder" not in clock:
        clock["reminder"] = f"{name}_reminded"
        notice = {"to": [clock["owed_by"]], "text": f"{label}: the time ends with {{{name}_{coming}}}."}
        events.setdefault(clock["reminder"], {**common, "label": f"{label}: due soon", "notice": notice})
    if "when_passed" not in clock:
        clock["when_passed"] = f"{name}_passed"
        also = "coordinator" if theirs else "auditor" if clock.get("optional") else "audit_lead"
        notice = {"to": ["auditor", also], "text": f"{label}: the time ended with {{{name}_{passed}}}."}
        events.setdefault(clock["when_passed"], {**common, "label": f"{label}: time ended", "notice": notice})
