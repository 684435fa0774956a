"""Compares what the clients were told, and what the receivers got, with what the service holds at the end."""

import hashlib
from collections import Counter, defaultdict
from datetime import date, datetime, timedelta
from itertools import pairwise

from rules.dates import pacific

_WHEN_PASSED = {
    "response": "response_missed",
    "determination": "determination_escalated",
    "adr_request": "adr_window_lapsed",
}
_WITH_LETTER = {"opened", "responded", "determined", "adr_requested", "adr_resolved", "response_missed"}
_WITH_LETTER |= {"adr_window_lapsed", "suspension_changed", "suspension_ended"}
_TO_COORDINATOR = _WITH_LETTER | {"response_reminded", "adr_request_reminded"}


def check(drill, as_of):
    """Returns what was counted."""
    machine, clients, counted = drill.machine, drill.clients, Counter()
    for table in ("cases_case", "automated_requests_automatedrequest"):
        (stored,) = machine.query(f"SELECT count(*) FROM {table}")[0]  # noqa: S608
        same(f"rows of {table}", stored, len(clients.audits))
    for name, inbox in {"mails": drill.mail, "webhook messages": drill.webhooks}.items():
        for id, copies in inbox.copies.items():
            same(f"copies of {id}", copies, copies[:1] * len(copies))
        counted.update({name: len(inbox.copies), f"{name} repeated, with the same ID": inbox.repeats()})
    same("mails", set(drill.mail.copies), _column(machine, "SELECT message_id::text FROM notices_notice"))
    same("webhooks", set(drill.webhooks.copies), _column(machine, "SELECT uid::text FROM correspondence_message"))
    documents = {id for audit in clients.audits for id in audit.documents}
    same("documents", _column(machine, "SELECT id FROM evidence_document"), documents)

    lettered = _column(machine, "SELECT event_id FROM correspondence_letter")
    mailed, posted = defaultdict(Counter), defaultdict(list)
    for (to, subject, _), *_ in drill.mail.copies.values():
        if to == "desk@example.com":
            mailed[subject.split()[0]][subject.partition(": ")[2]] += 1
    for message in sorted((copies[0] for copies in drill.webhooks.copies.values()), key=lambda m: m["sequence"]):
        if bar := message["data"].get("suspension"):
            posted[bar["case"]].append((bar["active"], _instant(bar["ends"])))

    for audit in clients.audits:
        case = clients.get(f"/cases/{audit.case}/", as_of=as_of.isoformat()).json()
        events = clients.get(f"/cases/{audit.case}/events/").json()
        _check_steps(clients, audit, events)
        passed = _check_deadlines(case, events)
        _check_bar(case, events, posted[audit.case])
        told = Counter(event["label"] for event in events if event["type"] in _TO_COORDINATOR)
        same(f"mail about {audit.reference}", mailed[audit.reference], told)
        formal = {event["id"] for event in events if event["type"] in _WITH_LETTER}
        same(f"events of {audit.reference} with no letter", formal - lettered, set())
        counted.update({"cases": 1, "events": len(events), "uploads": len(audit.documents), "deadlines passed": passed})
    return counted


def _check_steps(clients, audit, events):
    taken = Counter(dict.fromkeys(audit.events, 1), document_added=len(audit.documents))
    by_people = Counter(e["type"] for e in events if e["actor"])
    same(f"steps of {audit.reference}", by_people, taken)
    by_id = {event["id"]: event for event in events}
    for event in filter(None, audit.events.values()):
        kept = {name: by_id.get(event["id"], {}).get(name) for name in event}  # an upgrade may add fields
        same(f"a step of {audit.reference}", kept, event)
    for id, sha256 in audit.documents.items():
        content = clients.get(f"/cases/{audit.case}/documents/{id}/").content
        same(f"document {id}", hashlib.sha256(content).hexdigest(), sha256)


def _check_deadlines(case, events):
    """Each that has passed is recorded once, as of the midnight that ended its day. Returns how many have."""
    expected = [
        (_WHEN_PASSED[name], pacific.start_of(date.fromisoformat(deadline["due"]) + timedelta(days=1)))
        for name, deadline in case["deadlines"].items()
        if deadline["state"] in ("late", "missed", "lapsed")
    ]
    recorded = [(e["type"], _instant(e["at"])) for e in events if e["type"] in _WHEN_PASSED.values()]
    same(f"deadlines of {case['reference']}", sorted(recorded), sorted(expected))
    return len(expected)


def _check_bar(case, events, posted):
    bar, name = case["suspension"], f"the bar of {case['reference']}"
    state = [(bar["active"], _instant(bar["ends"]))] if bar else []
    same(f"the last webhook on {name}", posted[-1:], state)
    assert all(one != other for one, other in pairwise(posted)), f"webhooks were told twice of {name}"
    ended = [_instant(event["at"]) for event in events if event["type"] == "suspension_ended"]
    same(f"ends of {name}", ended, sorted(set(ended)))
    if bar and not bar["active"]:
        assert _instant(bar["ends"]) in ended, f"the end of {name} is not recorded"


def _instant(text):
    return text and datetime.fromisoformat(text)


def _column(machine, statement):
    return {value for (value,) in machine.query(statement)}


def same(what, found, expected):
    if isinstance(found, set):
        found, expected = found - expected, expected - found
    assert found == expected, f"{what}: found {found}, and expected {expected}"
