"""What the service does for any kind of case: opening, letters, mistakes, documents and lists."""

import re
from pathlib import Path

import pytest
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.selectors.lookups import with_status
from audits.cases.selectors.next_actions import next_actions_of
from audits.cases.services.rebuilding import rebuild
from audits.cases.services.sweep import sweep
from compliance.rulebook import selectors
from rules.amending.examples import failures
from rules.engine.pack import Pack
from rules.files.source import Source
from rules.library import shipped
from tests.interfaces import Api, Pages
from tests.world import pt, refusal

BID, PROPOSAL = "negotiated_energy_bid", {"coordinator": "SC1", "resource": "UNIT 1", "proposal": "Cost plus $4."}
NO = {"outcome": "not_accepted", "reasons": "Too high."}
CHANGE = {"resource": "UNIT 1", "change": "physical_units", "configurations": 3, "transitions": 2, "ramp_segments": 1}


@pytest.fixture
def api(world, clock):
    clock("2026-04-01 10:00")
    return Api(world)


@pytest.fixture
def bid(world, api):
    return api.open(world.trader, BID, PROPOSAL)


def tried(world, user, address, data):
    return world.api(user).post(f"/api/v1/{address}", data, format="json")


def next_action(case):
    now = timezone.now()
    return next_actions_of(with_status(Case.objects.filter(pk=case.pk), now), now)[0]


def test_opening_twice_gives_one_case(world, api, bid):
    assert api.open(world.trader, BID, PROPOSAL) == bid
    assert api.open(world.trader, BID, {**PROPOSAL, "proposal": "Another."}) != bid


@pytest.mark.parametrize(
    ("who", "kind", "data", "status"),
    [
        ("trader", BID, {**PROPOSAL, "resource": "RIVAL 1"}, 400),
        ("trader", BID, {**PROPOSAL, "coordinator": "SC2", "resource": "RIVAL 1"}, 400),
        ("trader", BID, {"proposal": "For nothing."}, 400),
        ("trader", BID, {**PROPOSAL, "at": "2026-03-01T10:00:00-08:00"}, 400),
        ("auditor", BID, {**PROPOSAL, "at": "2026-04-02T10:00:00-07:00"}, 400),
        ("trader", "meea_negotiation", {"resource": "UNIT 1", "request": "One."}, 400),
        ("trader", "meea_audit", {"coordinator": "SC1"}, 403),
        ("auditor", "meea_audit", {}, 400),
        ("auditor", "reference_level_audit", {"resource": "UNIT 1"}, 404),
    ],
)
def test_a_bad_opening_leaves_nothing(world, api, who, kind, data, status):
    assert tried(world, getattr(world, who), f"case-kinds/{kind}/open/", data).status_code == status
    assert not Case.objects.exists()


def test_staff_record_a_letter_at_its_time_of_receipt(world, api):
    case = Pages(world).open(world.auditor, BID, {**PROPOSAL, "at": "2026-03-20T09:00"})
    assert case.opened_at == pt("2026-03-20 09:00")
    assert str(case.deadlines.get(name="response").due) == "2026-04-03"
    page = world.browser(world.auditor).get(case.get_absolute_url())
    assert "withdrawn" in [step.event for step in page.context["by_letter"]]
    api.step(world.auditor, case, "withdrawn", {"at": "2026-03-31T09:00:00-07:00"})
    assert api.status(world.trader, case) == "closed"


def test_each_strike_out_undoes_one_step(world, api, bid, clock):
    api.step(world.auditor, bid, "responded", NO)
    api.step(world.auditor, bid, "agreed", {"terms": "Cost plus $3."})
    api.step(world.auditor, bid, "staff_wrote", {"text": "A message is not a step."})
    clock("2026-04-20 10:00")
    api.step(world.auditor, bid, "step_struck_out", {"reason": "Another case's."})
    assert (next_action(bid).status, sorted(d.name for d in bid.deadlines.all())) == (
        "negotiating",
        ["negotiation", "response"],
    )
    api.step(world.auditor, bid, "step_struck_out", {"reason": "So was this."})
    assert (next_action(bid).status, next_action(bid).overdue) == ("under_review", True)
    third = tried(world, world.auditor, f"cases/{bid.pk}/steps/step_struck_out/", {"reason": "And again."})
    assert refusal(third) == (409, "nothing-for-step-struck-out")
    api.step(world.auditor, bid, "responded", {**NO, "outcome": "accepted", "at": "2026-04-15T16:00:00-07:00"})
    assert (next_action(bid).status, next_action(bid).overdue) == ("to_apply", False)
    assert world.browser(world.trader).get(bid.get_absolute_url()).text.count("Struck out<") == 2
    tallies = world.api(world.lead).get(f"/api/v1/dashboard/?kind={BID}&months=1").json()["outcomes"]
    assert [tally["counts"] for tally in tallies] == [{"Apr 2026": [1, 0]}]
    assert list(rebuild()) == []


def test_the_page_strikes_out_only_the_step_that_it_showed(world, api, bid):
    api.step(world.auditor, bid, "responded", NO)
    browser, address = world.browser(world.auditor), f"/cases/{bid.pk}/steps/step_struck_out/"
    shown = browser.get(address).context["struck"]["event"]
    api.step(world.trader, bid, "withdrawn", {})
    stale = browser.post(address, {"reason": "Wrong.", "entry": shown.pk})
    assert (stale.status_code, next_action(bid).status) == (400, "closed")
    assert browser.post(address, {"reason": "Wrong.", "entry": stale.context["struck"]["event"].pk}).status_code == 302
    assert next_action(bid).status == "negotiating"


def test_a_missed_filing_stays_overdue_and_a_needless_response_does_not(world, api, bid, clock):
    api.step(world.auditor, bid, "temporary_set", {"terms": "An average."})
    clock("2026-06-01 10:00")
    sweep()
    assert (next_action(bid).status, next_action(bid).deadline.name) == ("impasse", "response")
    api.step(world.auditor, bid, "agreed", {"terms": "Cost plus $3."})
    assert next_action(bid).deadline.name == "report"
    assert str(next_action(bid).deadline.due) == "2026-05-07"
    assert next_action(bid).overdue is True
    assert list(rebuild()) == []


def test_whose_move_it_is_where_the_tariff_sets_no_date(world, api):
    case = api.open(world.auditor, "renegotiation", {"resource": "UNIT 1", "value": "opportunity_cost",
                                                      "ground": "outdated", "request": "Limits."})  # fmt: skip

    def listed():
        home = world.browser(world.trader).get("/").context
        return next_action(case).party, home["due"].items, home["others"].items

    assert listed() == ("Coordinator", [case], [])
    api.step(world.trader, case, "responded", {"statement": "Attached."})
    assert listed() == ("Audit staff", [], [case])


def test_the_wait_between_changes_counts_from_the_resources_other_cases(world, api, clock):
    kind = "multi_stage_registration"
    first, second = (api.open(world.trader, kind, {**CHANGE, "wanted_on": f"2026-04-{day}"}) for day in (17, 20))
    clock("2026-04-17 10:00")
    api.step(world.auditor, first, "qualified", {"effective_on": "2026-04-17"})
    racing = tried(world, world.auditor, f"cases/{second.pk}/steps/qualified/", {"effective_on": "2026-06-15"})
    assert refusal(racing) == (409, "changed-meanwhile")
    early = {**CHANGE, "wanted_on": "2026-06-15", "last_change_on": "2020-01-01"}
    assert refusal(tried(world, world.trader, f"case-kinds/{kind}/open/", early)) == (409, "too-soon-after-last")
    api.open(world.trader, kind, {**early, "resource": "UNIT 2"})
    api.open(world.trader, kind, {**CHANGE, "wanted_on": "2026-06-16"})


@pytest.mark.parametrize("door", [Pages, Api])
def test_documents_that_are_not_about_fuel(world, bid, door):
    door(world).upload(world.auditor, bid, dated="2026-03-30")
    browser, document = world.browser(world.trader), bid.exhibits.get().document
    assert (document.received_from, str(document.dated)) == (world.auditor, "2026-03-30")
    for page in ("", "upload/", f"documents/{document.pk}/view/"):
        assert not re.search("Gas day|MMBtu|fuel cost", browser.get(f"/cases/{bid.pk}/{page}").text)


def test_lists_name_the_kind_and_narrow_the_statuses_to_it(world, bid):
    browser = world.browser(world.auditor)
    assert "<small>Default Energy Bid</small>" in browser.get("/queue/").text
    page = browser.get(f"/cases/?kind={BID}").text
    assert 'value="impasse"' in page
    assert 'value="adr_window"' not in page
    assert browser.get(f"/cases/?kind={BID}&status=adr_window").context["paginator"].count == 0


@pytest.mark.parametrize("door", [Pages, Api])
def test_the_rule_authors_guide_adds_a_kind_of_case(world, clock, monkeypatch, door):
    guide = (Path(__file__).parents[3] / "docs/guides/rule-authors.md").read_text(encoding="utf-8")
    pack = Pack.load(Source("guide.yaml", "".join(re.findall(r"```yaml\n(.*?)```", guide, re.DOTALL))))
    assert pack.procedure.examples
    assert list(failures(pack)) == []
    library = shipped().plus([pack])
    monkeypatch.setattr(selectors, "library", lambda fresh=False: library)
    door = door(world)
    clock("2026-04-01 10:00")
    case = door.open(world.auditor, pack.name, {"resource": "UNIT 1", "meter": "M-7"})
    assert (case.reference[:3], str(next_action(case).deadline.due)) == ("MTR", "2026-04-15")
    clock("2026-04-16 09:00")
    assert sweep() == 1
    assert world.trader.notices.filter(subject__endswith="Test report: time ended").count() == 1
    door.upload(world.trader, case)
    door.step(world.trader, case, "reported", {"error_percent": "0.6"})
    door.step(world.auditor, case, "reviewed", {"outcome": "accepted"})
    assert door.status(world.trader, case) == "closed"
    trace = world.api(world.trader).get(f"/api/v1/cases/{case.pk}/").json()["trace"]
    assert trace[-1]["because"] == "An error of 0.6% is above the 0.5% allowed, so the meter must be recalibrated."
