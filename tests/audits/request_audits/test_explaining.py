"""What the pages and letters must say for a reader to follow an audit."""

from datetime import date, time
from decimal import Decimal

import pytest

from audits.cases.selectors.histories import assessment_of
from audits.cases.selectors.letter_text import letter_text
from audits.request_audits.services import auditing
from compliance.ledger.verification import verify
from rules.errors import Refusal
from tests.audits.request_audits.conftest import FRIDAY

SATURDAY = date(2025, 11, 15)


def letter(case, type):
    event = case.events.filter(type=type).last()
    assessment = assessment_of(case, event.at)
    return letter_text(case, event, assessment, assessment.history.pack.procedure.events[type].notice).plain


def test_the_opening_letter_lists_the_requests(audit_of):
    said = letter((audit := audit_of(2)).case, "opened")
    assert f"{audit.ids[0]}: Minimum load, DAM | Nov 15, 2025 | $380.00".lower() in said.lower()
    assert "Nov 16, 2025 | $380.00" in said


@pytest.mark.parametrize(("price", "complete"), [("2.99", False), ("3.00", True)])
def test_the_coordinator_is_warned_of_a_commodity_price_that_falls_short_with_transport(audit_of, price, complete):
    audit = audit_of(1)  # it claims $3.50, and transport is $0.50
    audit.upload("sums", "calculation")
    audit.upload(
        "q", dated=FRIDAY, time_of_day=time(7), gas_day=SATURDAY, price=Decimal(price), excludes_transport=True
    )
    assert audit.get("response-check", audit.world.trader).json()["complete"] is complete
    if not complete:
        assert ", with transport added: Its price of $3.49" in audit.get("findings").json()["requests"][0]["reason"]


def test_a_corrected_price_is_called_staffs_reading_and_a_newer_description_is_pointed_out(weekend, world):
    line = {"gas_day": "2025-11-15", "last_gas_day": "2025-11-17"}
    weekend.post("facts", {"documents": [{"id": weekend.package.pk, "lines": [{**line, "price": "3.30"}]}]})
    assert ", as audit staff read it: Its price of $3.30" in weekend.get("findings").json()["requests"][0]["reason"]
    address, warning = f"{weekend.page}requests/{weekend.ids[0]}/", "has described this document again"
    assert warning not in world.browser(world.auditor).get(address).text
    weekend.invoice(SATURDAY, date(2025, 11, 16))  # the same file, with another line
    page = world.browser(world.auditor).get(address).text
    assert warning in page
    assert "$3.30" in page
    assert "The coordinator states" in page


def test_refusals_name_the_request_or_the_case(checked, world):
    refused = checked.draft(outcomes=[{"request": checked.ids[0], "outcome": "unsupported"}])
    assert f"result on: {checked.requests[0]}." in refused.json()["errors"][0]["detail"]
    with pytest.raises(Refusal, match=f"not closed: {checked.case.reference}"):
        auditing.open_audit(checked.requests[:1], by=world.auditor)


def test_one_requests_reason_is_corrected_and_stays_so(checked, world, clock):
    checked.sign(checked.draft(outcome="unsupported"))
    body = {"request": checked.ids[3], "text": "Nothing prices Tuesday.", "reason": "Plainer."}
    assert checked.post("corrected-reasons", {**body, "request": 10**6}, world.lead).status_code == 400
    assert world.browser(world.lead).post(f"{checked.page}reword/", body).status_code == 302
    checked.post("steps/determination_corrected", {"reasons": "Tuesday.", "reason": "A typo."}, world.lead)
    assert "| Unsupported | Nothing prices Tuesday." in letter(checked.case, "determination_corrected")
    assert verify().problems == []


def test_a_proposal_to_strike_out_waits_on_another_leads_desk(checked, world):
    chosen = [{"request": checked.ids[3], "outcome": "unsupported", "reason": "My own words."}]
    checked.sign(checked.draft(outcomes=chosen))
    checked.post("steps/void_proposed", {"reason": "The wrong draft."}, world.lead)

    def sees(user):
        browser = world.browser(user)
        offered = "steps/determination_voided/" in browser.get(checked.page).text
        return "Proposals to strike out" in browser.get("/").text, offered

    assert (sees(world.lead), sees(world.other_lead)) == ((False, False), (True, True))
    checked.post("steps/determination_voided", {"reason": "The wrong draft."}, world.other_lead)
    assert sees(world.other_lead) == (False, False)
    assert "My own words." in world.browser(world.auditor).get(f"{checked.page}draft/").text
