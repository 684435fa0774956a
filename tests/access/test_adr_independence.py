import pytest

from audits.cases.services.recording import take_step
from audits.request_audits.services.auditing import record_adr_outcome
from rules.errors import Refusal
from tests.world import pt, refusal

RULE = "decider-cannot-record-adr"


def moved_to_adr(user):
    user.role = "adr_administrator"
    user.save()
    return user


@pytest.mark.parametrize("decider", ["auditor", "lead"])
def test_whoever_drafted_or_countersigned_cannot_record_the_outcome_in_a_new_role(world, decider):
    address, outcome = f"/api/v1/cases/{world.disputed().pk}/adr-outcome/", {"outcome": "upheld"}
    assert refusal(world.api(moved_to_adr(getattr(world, decider))).post(address, outcome)) == (409, RULE)
    assert world.api(moved_to_adr(world.other_lead)).post(address, outcome).status_code == 201


@pytest.mark.parametrize(
    ("step", "fields"),
    [("adr_corrected", {"outcome": "upheld", "took_effect_at": pt("2026-01-20 09:00")}), ("adr_outcome_voided", {})],
)
def test_nor_correct_it_or_strike_it_out(world, step, fields):
    case, data = world.disputed(), {"reason": "A slip.", **fields}
    record_adr_outcome(case, by=world.adr, outcome="overturned", now=pt("2026-01-20 09:00"))
    with pytest.raises(Refusal) as refused:
        take_step(case, step, data, by=moved_to_adr(world.lead))
    assert refused.value.rule == RULE
    assert take_step(case, step, data, by=world.adr).type == step
