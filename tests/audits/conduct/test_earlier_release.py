"""A case that release 0.1.0 opened goes on under its own pack, until it is moved."""

from datetime import timedelta
from pathlib import Path

import pytest
from django.utils import timezone

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import assessment_of
from audits.cases.services.pack_changes import change_pack
from audits.cases.services.recording import take_step
from audits.conduct.selectors.lookups import sanction_of
from audits.conduct.services.determining import determine, propose
from audits.conduct.services.opening import KIND
from compliance.accounts.models import User
from compliance.ledger.verification import verify
from rules.errors import Refusal
from tests.conduct import status

BACKUP = Path(__file__).parents[2] / "releases/0.1.0/backup.zip"


def test_its_cases_are_determined_settled_and_moved(move, command, time_machine):
    move()
    command("restore", BACKUP)
    time_machine.move_to(Event.objects.latest("recorded_at").recorded_at + timedelta(hours=1), tick=False)
    lead = User.objects.get(username="audit-lead")
    assessed, meter, hidden = Case.objects.filter(kind=KIND).order_by("pk")
    assert len(sanction_of(assessed, lead)["determined"]["cautions"]) == 2

    found = propose(meter, assessment_of(meter, timezone.now())).sanction
    determine(meter, by=lead, sanction=found.kind, amount=found.amount, findings="So.", officer="The CFO")
    with pytest.raises(Refusal, match="The penalty is"):
        take_step(meter, "assessed", {"amount": "1"}, by=lead)
    take_step(meter, "assessed", {"amount": found.amount}, by=lead)
    take_step(hidden, "notice_given", {"details": "The order."}, by=lead)
    take_step(hidden, "results_notified", {"findings": "It was not followed."}, by=lead)

    for case in (assessed, meter, hidden):
        change_pack(case, by=lead, reason="The corrected rules.")
    assert [status(case) for case in (assessed, meter, hidden)] == ["awaiting_payment"] * 2 + ["awaiting_response"]
    take_step(hidden, "order_facts_entered", {"manual_instruction": True, "system_emergency": False}, by=lead)
    assert sanction_of(hidden, lead)["proposed"]["needs_new_results"]
    assert verify().problems == []
