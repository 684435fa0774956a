"""Each kind of case that is a pack alone, from start to finish through the pages and through the API."""

import pytest

from audits.cases.models import Case
from audits.cases.selectors.lookups import with_status
from audits.cases.services.rebuilding import rebuild
from audits.cases.services.sweep import sweep
from tests.interfaces import Api, Pages
from tests.world import pt

UNIT, DOCKET, WHY = {"coordinator": "SC1", "resource": "UNIT 1"}, {"docket": "ER26-1"}, {"reasons": "As shown."}
ADDERS = {"start_up": "900.00", "minimum_load": "12.50", **WHY}
CHANGE = {"change": "physical_units", "wanted_on": "2026-04-17", "configurations": 3, "transitions": 2}
# A row is the day in 2026, who acts, the step, its fields, and the status that follows.
STORIES = {
    "negotiated_energy_bid": [
        ("04-01", "trader", "opened", {**UNIT, "proposal": "Cost plus $4."}, "under_review"),
        ("04-15", "auditor", "responded", {"outcome": "not_accepted", **WHY}, "negotiating"),
        ("05-20", "auditor", "agreed", {"terms": "Cost plus $3."}, "to_apply"),
        ("05-27", "auditor", "applied", {}, "to_report"),
        ("06-05", "lead", "reported", DOCKET, "closed"),
    ],
    "renegotiation": [
        ("04-01", "auditor", "opened", {**UNIT, "value": "opportunity_cost", "ground": "outdated", "request": "Data."},
         "awaiting_response"),
        ("04-08", "trader", "responded", {"statement": "Attached."}, "negotiating"),
        ("04-30", "auditor", "concluded", {"outcome": "changed", "terms": "Lower."}, "to_report"),
        ("05-07", "auditor", "reported", DOCKET, "closed"),
    ],
    "maintenance_adder": [
        ("04-01", "trader", "opened", {**UNIT, "proposal": "$1,000 a start."}, "under_review"),
        ("04-16", "auditor", "reviewed", {"outcome": "sufficient", **WHY}, "to_determine"),
        ("04-24", "auditor", "determined", ADDERS, "to_report"),
        ("05-01", "trader", "disputed", {"grounds": "Too low."}, "negotiating"),
        ("05-04", "auditor", "interim_set", ADDERS, "negotiating"),
        ("07-01", "trader", "ferc_filed", DOCKET, "at_ferc"),
        ("09-01", "auditor", "ferc_decided", {"terms": "$950."}, "to_report"),
        ("09-02", "auditor", "reported", DOCKET, "closed"),
    ],
    "negotiated_opportunity_cost": [
        ("03-20", "auditor", "opened", {**UNIT, "limitation": "A shared permit."}, "awaiting_response"),
        ("04-01", "trader", "proposed", {"methodology": "By share.", "schedule": "Monthly."}, "under_review"),
        ("04-10", "auditor", "reviewed", {"outcome": "to_be_negotiated", **WHY}, "negotiating"),
        ("06-01", "auditor", "interim_proposed", {"values": "Half."}, "impasse"),
        ("06-02", "trader", "interim_answered", {"answer": "accepted"}, "impasse"),
        ("06-20", "auditor", "agreed", {"terms": "By run hours."}, "to_report"),
        ("07-07", "auditor", "reported", DOCKET, "closed"),
    ],
    "use_limited_registration": [
        ("04-01", "trader", "opened", {**UNIT, "resource_type": "none_of_these", "limits": "Permit."}, "under_review"),
        ("04-08", "auditor", "accepted", {"cause": "design", "unseen_by_market": True, "rationed": True, **WHY},
         "registered"),
        ("04-09", "auditor", "limit_validated",
         {"limit": "starts", "period": "annual", "quantity": 90, "method": "calculated"}, "registered"),
        ("05-01", "trader", "use_reported", {"month": "2026-04-01", "starts": 7, "energy": "512.5"}, "registered"),
        ("12-01", "trader", "shown", {"limits": "The same permit."}, "renewing"),
        ("12-08", "auditor", "refused", WHY, "closed"),
    ],
    "hydro_rights_notice": [
        ("04-08", "trader", "opened", {**UNIT, "loss": "annual_firm_rights", "lost_on": "2026-04-01", "hubs": "North."},
         "under_review"),
        ("04-09", "auditor", "hubs_revised", {"outcome": "default_hub_only", **WHY}, "closed"),
    ],
    "hydro_rights_audit": [
        ("04-01", "auditor", "opened", UNIT, "awaiting_response"),
        ("04-08", "trader", "responded", {"statement": "Attached."}, "under_review"),
        ("04-15", "lead", "determined", {"outcome": "inaccurate", "reverts": True, **WHY}, "closed"),
    ],
    "meea_negotiation": [
        ("04-01", "trader", "opened", {"coordinator": "SC1", "request": "Two plants."}, "negotiating"),
        ("09-29", "trader", "adr_requested", {"grounds": "No progress."}, "adr_pending"),
        ("10-20", "auditor", "executed", {"complete": True}, "to_file"),
        ("10-21", "auditor", "ferc_filed", DOCKET, "at_ferc"),
        ("12-21", "auditor", "ferc_decided", {"outcome": "approved"}, "closed"),
    ],
    "meea_audit": [
        ("04-01", "auditor", "opened", {"coordinator": "SC1"}, "notice_given"),
        ("04-15", "auditor", "begun", {}, "under_review"),
        ("04-16", "auditor", "information_requested", {"request": "Tags."}, "awaiting_response"),
        ("04-30", "trader", "responded", {"statement": "Attached."}, "under_review"),
        ("09-28", "lead", "completed", {"outcome": "supported", **WHY}, "closed"),
    ],
    "multi_stage_registration": [
        ("04-01", "trader", "opened", {**UNIT, **CHANGE, "ramp_segments": 2}, "under_review"),
        ("04-17", "auditor", "qualified", {"effective_on": "2026-04-17"}, "closed"),
    ],
}  # fmt: skip


@pytest.mark.parametrize("door", [Pages, Api])
@pytest.mark.parametrize("kind", STORIES)
def test_a_case_runs_from_start_to_finish(world, clock, door, kind):
    door = door(world)
    for day, who, event, data, status in STORIES[kind]:
        clock(now := f"2026-{day} 10:00")
        sweep()
        user = getattr(world, who)
        if event == "opened":
            case = door.open(user, kind, data)
        else:
            door.step(user, case, event, data)
        assert with_status(Case.objects.all(), pt(now)).get().status == status
    assert door.status(world.trader, case) == "closed"
    assert list(rebuild()) == []
    assert world.api(world.rival).get(f"/api/v1/cases/{case.pk}/").status_code == 404
