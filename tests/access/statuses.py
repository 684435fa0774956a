"""Takes a case of each kind to each of its statuses, along the histories that its pack gives as examples."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.utils import timezone

from audits.automated_requests.services.filing import file_request
from audits.cases.services import journal
from audits.cases.services.opening import open_case
from audits.cases.services.recording import record
from audits.cost_recovery.services import give_notice
from audits.request_audits.services.auditing import countersign, open_audit, request_adr
from rules.dates.calendar import default_calendar
from rules.library import shipped
from rules.procedure.casefile import CaseEntry, CaseFile, EventEntry, assess_file, read_fields
from tests import conduct
from tests.world import TERMS, pt

_LATER = (timedelta(0), timedelta(days=200))


@dataclass(frozen=True)
class Story:
    events: tuple
    as_of: datetime


def stories(kind):
    """For each status, the shortest start of an example that reaches it."""
    found = {}
    for start in _starts(kind):
        for as_of in (start.events[-1].at + later for later in _LATER):
            file = CaseFile(as_of=as_of, cases=(start,))
            status = assess_file(file, shipped(), default_calendar())[0].standing.status
            found.setdefault(status, Story(start.events, as_of))
    if kind == "rules_of_conduct":  # its examples of an appeal are decisions, not histories
        before = found["to_assess"]
        appeal = EventEntry(type="appealed", at=before.as_of + timedelta(hours=1), grounds="The amount is wrong.")
        found["under_appeal"] = Story((*before.events, appeal), appeal.at)
    return found


def _starts(kind):
    examples = shipped().versions(kind)[-1].procedure.examples
    usable = [example.given for example in examples if not (example.refused or example.given.get("parameters"))]
    cases = [CaseEntry.model_validate({"kind": kind, **case}) for given in usable for case in given["cases"]]
    starts = {
        repr(case.events[:length]): case.model_copy(update={"events": case.events[:length]})
        for case in cases
        for length in range(1, len(case.events) + 1)
    }
    return sorted(starts.values(), key=lambda case: len(case.events))


def play(story, kind, scene, time_machine):
    """Records the story's events for the owner, each at its time, and leaves the clock at the story's end."""
    world, case = scene.world, None
    procedure = shipped().versions(kind)[-1].procedure
    people = {"coordinator": world.trader, "auditor": world.auditor, "audit_lead": world.lead}
    for event in story.events:
        time_machine.move_to(event.at, tick=False)
        spec, data = procedure.events[event.type], event.model_extra
        by = next((people.get(role, world.adr) for role in spec.by), None)
        wall_clock = f"{timezone.localtime():%Y-%m-%d %H:%M:%S}"
        match kind, event.type:
            case "reference_level_audit", "opened":
                case = open_audit([world.request()], by=by)
            case "reference_level_audit", "determined":
                countersign(case, by=by, draft=world.draft(case, data["outcome"], at=wall_clock).pk)
            case "reference_level_audit", "adr_requested":
                request_adr(case, by=by)
            case "cost_recovery", "opened":
                case = _claim(world, data)
                world.upload(case, "invoice", at=wall_clock)
            case "rules_of_conduct", "determined":
                conduct.decide(world, case)
            case _, "opened":
                case = open_case(
                    kind, world.sc1, None if procedure.resource == "none" else world.unit1, by=by, data=data
                )
            case _ if by is None:  # the service's own entry, which another case would have caused
                journal.append(case, journal.proposed(event.type, event.at, read_fields(spec, data)), now=event.at)
            case _:
                record(case, event.type, by=by, data=data)
    time_machine.move_to(story.as_of, tick=False)
    return case


def _claim(world, data):
    """On a request that is capped at its threshold."""
    day = date.fromisoformat(str(data["trading_day"]))
    filed = pt(f"{day - timedelta(days=1)} 09:00")
    terms = replace(TERMS, trading_day=day, requested_amount=Decimal(1000))
    request = file_request(world.sc1, world.unit1, terms, by=world.trader, now=filed)
    said = {name: data[name] for name in ("route", "amount", "includes_imbalance_penalties")}
    return give_notice(request, {**said, "quantity": Decimal(data["quantity"])}, by=world.trader)
