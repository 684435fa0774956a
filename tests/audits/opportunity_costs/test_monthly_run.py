"""From a registration to the default bids. tests/limited.py works the figures out."""

import io
import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.utils import timezone

from audits.cases.selectors.histories import assessment_of
from audits.cases.services.opening import open_case
from audits.cases.services.recording import take_step
from audits.demo import market, opportunity
from audits.demo.cast import make_cast
from audits.opportunity_costs import tasks
from audits.opportunity_costs.models import Calculation
from audits.opportunity_costs.services import calculating
from audits.opportunity_costs.services.approving import approve
from audits.thresholds.selectors.pricing import price
from compliance.ledger.verification import verify
from compliance.registry.models import Resource
from compliance.registry.services import assign
from compliance.runtime import aside
from tests import limited, priced
from tests.world import refusal

TENTH_BEST = Decimal("3582.50") + 50 * 22  # the best ten days are the 22nd to the 31st


@pytest.fixture(autouse=True)
def _december(clock):
    clock("2025-12-19 10:00")


@pytest.fixture
def case(world):
    return limited.registered(world, limited.unit(world))


def levels(resource, day=limited.MONTH):
    return price(resource, day, "RTM", at=timezone.now()).levels


def test_the_monthly_run_proposes_and_approval_reaches_the_default_bid(world, case, clock, monkeypatch, tmp_path):
    monkeypatch.setattr(aside, "start", lambda job: job())  # a thread would not see the test's transaction
    for now, made in (("2025-12-19 23:00", 0), ("2025-12-20 00:00", 1), ("2025-12-21 09:00", 1)):
        clock(now)
        tasks.plan_month(), tasks.calculate()
        assert Calculation.objects.count() == made
    made = Calculation.objects.get()
    assert (made.problem, made.adders) == ("", {"starts": f"{TENTH_BEST}", "run_hours": "0.00", "energy": "0.00"})
    assert world.lead.notices.filter(subject__endswith="await approval").count() == 1
    assert levels(case.resource).find("start_up").default == Decimal("312.50")

    priced.give_cost_data(case.resource, limited.REGION, starts=date(2026, 1, 15), min_load_other_costs=120)
    staff, address = world.browser(world.auditor), f"/opportunity-costs/{made.pk}/approve/"
    assert all(shown in staff.get(address).text for shown in ("Jan 1, 2026", "$312.50", "$4,995.00"))
    assert staff.post(address).status_code == 302
    days = date(2025, 12, 31), date(2026, 1, 1), date(2026, 1, 15)
    bids = [levels(case.resource, day).find("start_up").default for day in days]
    assert bids == [Decimal("312.50"), 4995, 4995]
    assert staff.post(address).status_code == 409
    assert assessment_of(case, timezone.now()).standing.deadlines["report"].due == date(2026, 1, 7)
    assert verify().problems == []

    (file := tmp_path / "unit.json").write_text(json.dumps(made.inputs))
    call_command("opportunity_cost", file, "--json", stdout=(printed := io.StringIO()))
    assert json.loads(printed.getvalue())["limits"] == made.result["limits"]
    call_command("opportunity_cost", file, stdout=(printed := io.StringIO()))
    assert "$4,682.50" in printed.getvalue()

    clock("2026-01-05 10:00")
    take_step(case, "use_reported", {"month": "2026-01-05", "starts": 3}, by=world.trader)
    trader, address = world.browser(world.trader), f"/opportunity-costs/registrations/{case.pk}/"
    page = trader.get(address).text
    assert ("$4,682.50" in page, page.count('class="on-line"'), "imported later" in page) == (True, 10, False)
    assert world.api(world.trader).get(f"/api/v1/use-limits/{case.pk}/").json()["limits"][0]["used"] == "3"
    assert "Conversion factor of Jan 2026" in trader.get(made.get_absolute_url()).text
    priced.give_cost_data(case.resource, limited.REGION, starts=date(2026, 1, 4))
    assert "imported later" in trader.get(address).text


def test_approval_is_never_of_old_figures_or_for_a_past_day(world, case, clock):
    first, staff = limited.calculated(world, case), world.api(world.auditor)
    limited.validate(world, case, quantity=5)
    assert refusal(staff.post(f"/api/v1/opportunity-costs/{first.pk}/approval/")) == (409, "out-of-date")
    assert staff.post(f"/api/v1/use-limits/{case.pk}/calculation/", {"month": "2026-02-01"}).status_code == 400
    assert staff.post(f"/api/v1/use-limits/{case.pk}/calculation/", {"month": "2026-01-09"}).status_code == 202
    calculating.calculate_queued()
    listed = staff.get("/api/v1/opportunity-costs/").json()["results"]
    assert [(each["state"], each["starts"]) for each in listed] == [("proposed", None), ("replaced", None)]
    clock("2026-01-05 10:00")
    staff, address = world.api(world.auditor), f"/api/v1/opportunity-costs/{listed[0]['id']}/approval/"
    assert staff.get(address).json()["changes"][0] == {
        "title": "start-up segment 1",
        "before": "312.50",
        "after": "5245.00",
    }
    assert staff.post(address).json()["starts"] == "2026-01-06"


def test_this_months_approval_leaves_next_months_values(world, case, clock):
    def for_december(starts):
        """January's calculation with another month and adders, since the fixture has no prices for December."""
        same = {name: getattr(january, name) for name in ("case", "made_at", "basis", "pack", "inputs", "result")}
        return Calculation.objects.create(**same, month=date(2025, 12, 1), adders={"starts": starts, "energy": "2"})

    limited.validate(world, case, "energy", 10_000, method="negotiated")  # so January sets no energy adder
    approve(january := limited.calculated(world, case), by=world.auditor)
    staff, december = world.browser(world.auditor), for_december("100")
    assert "The month had already begun" in staff.get(december.get_absolute_url()).text
    assert "already begun" not in staff.get(january.get_absolute_url()).text
    assert "approved from Jan 1, 2026 then take over" in staff.get(f"/opportunity-costs/{december.pk}/approve/").text
    approve(december, by=world.auditor)
    days = [levels(case.resource, day) for day in (date(2025, 12, 31), date(2026, 1, 1))]
    assert [each.find("start_up").default for each in days] == [Decimal("412.50"), 4995]
    assert [each.find("energy").default for each in days] == [Decimal("25.10")] * 2
    address = f"/opportunity-costs/registrations/{case.pk}/"
    assert all(f"hold from {day}." in staff.get(address).text for day in ("Dec 20, 2025", "Jan 1, 2026"))

    clock("2025-12-31 10:00")
    late = world.api(world.auditor).post(f"/api/v1/opportunity-costs/{for_december('50').pk}/approval/")
    assert refusal(late) == (409, "out-of-date")
    clock("2026-01-02 10:00")
    page = world.browser(world.auditor).get(address).text
    assert ("$4,682.50" in page, "imported later" in page) == (True, False)


def test_the_list_for_ferc_has_approved_and_advisory_costs(world, case):
    def terms():
        listed = world.api(world.auditor).get("/api/v1/reports/ferc-list/?month=2025-12").json()
        return [each["terms"] for each in listed["values"]]

    limited.validate(world, case, "run_hours", 5, period="annual", first_month=2)
    for month in range(2, 13):
        take_step(case, "use_reported", {"month": date(2025, month, 1), "run_hours": 0}, by=world.trader)
    made = limited.calculated(world, case)
    assert terms() == []
    approve(made, by=world.auditor)
    (said,) = terms()
    assert said.startswith("First Trading Day: Jan 1, 2026\nValues: Start-Up Opportunity Cost: $0.00 a start.")
    assert said.endswith("Advisory cost of run-hours in the year to Jan 2026: $4,932.50.")  # the 27th, the fifth best


def test_a_negotiated_value_takes_precedence(world, case):
    talks = open_case(
        "negotiated_opportunity_cost", world.sc1, case.resource, by=world.auditor, data={"limitation": "x"}
    )
    take_step(talks, "proposed", {"methodology": "By share.", "schedule": "Monthly."}, by=world.trader)
    take_step(talks, "reviewed", {"outcome": "approved", "reasons": "Sound."}, by=world.auditor)
    assert f"{talks} has established negotiated" in limited.calculated(world, case).problem
    priced.give_cost_data(case.resource, limited.REGION, pricing_node="NODE", energy_opportunity_cost=7)
    limited.validate(
        world, case, period="annual", first_month=2, quantity=200, method="negotiated", negotiated_cost=900
    )
    limited.validate(world, case, "energy", 100, method="negotiated")
    assert "No use of starts is reported for Feb 2025, Mar 2025" in limited.calculated(world, case).problem
    for month in range(2, 13):
        take_step(case, "use_reported", {"month": date(2025, month, 1), "starts": 9}, by=world.trader)
    made = limited.calculated(world, case)
    assert [each["allowed"] for each in made.result["limits"]] == [10, 101, 100]
    approve(made, by=world.auditor)
    assert levels(case.resource).find("start_up").default == Decimal("312.50") + 900
    assert levels(case.resource).find("energy").default == Decimal("23.10") + 7


def test_a_multi_stage_resource_pays_for_each_start(world):
    stage = {name: priced.LETTER_UNIT[name] for name in ("heat_rate_curve", "start_up", "min_load_other_costs")}
    stages = [{"name": "1x1", **stage}, {"name": "2x1", **stage, "start_up": []}]
    resource = limited.unit(world, configurations=stages, heat_rate_curve=[], start_up=[], min_load_other_costs=None)
    case = limited.registered(world, resource)
    assert "for each configuration: 1x1, 2x1" in limited.calculated(world, case).problem
    take_step(case, "calculator_set", limited.SETTINGS | {"configuration_starts": "1, 2"}, by=world.auditor)
    approve(limited.calculated(world, case), by=world.auditor)
    a_start = (Decimal("3582.50") + 50 * 27) / 2  # ten starts are five runs
    bids = [level.default for level in levels(resource).levels if level.bid_type in {"start_up", "transition"}]
    assert bids == [Decimal("312.50") + a_start, Decimal("312.50") + 2 * a_start, a_start]


def test_what_stops_a_calculation_is_named(world, case, clock):
    def problem():
        return limited.calculated(world, case).problem

    priced.give_cost_data(case.resource, limited.REGION, pricing_node="NEW NODE")
    assert problem().startswith("Too little price history")
    take_step(case, "calculator_set", limited.SETTINGS | {"comparable_node": "node"}, by=world.auditor)
    assert problem() == ""
    limited.validate(world, case, period="annual")
    assert problem() == problem() == "The futures have no power price for Hub in Feb 2026."
    assert world.trader.notices.filter(body__contains="Feb 2026").count() == 1
    limited.validate(world, case, period="daily")
    assert "within the day-ahead horizon" in problem()
    priced.give_cost_data(case.resource, limited.REGION, cost_methodology="registered")
    assert "Proxy Cost methodology" in problem()
    assign(case.resource, world.sc2, starts=limited.MONTH, by=world.administrator)
    assert "is not assigned to this registration's coordinator" in problem()
    made = case.calculations.count()
    for now, more in (("2025-12-20 09:00", 0), ("2025-12-20 10:00", 1)):  # a failure is tried again a day later
        clock(now)
        calculating.plan_month(), calculating.calculate_queued()
        assert case.calculations.count() == made + more


@pytest.mark.parametrize("today", [date(2026, 3, 1), date(2026, 10, 31)])  # before a 23-hour and a 25-hour day
def test_the_demo_has_an_approved_cost_in_a_default_bid(db, clock, today):
    clock(f"{today} 00:30")
    cast = make_cast(since=date(2025, 1, 1))
    market.load_reference_data(cast, today)
    opportunity.price_limited_use(cast, today)
    proposed, approved = Calculation.objects.all()
    assert (proposed.problem, approved.problem) == ("", "")
    level = levels(Resource.objects.get(resource_id=opportunity.RESOURCE), today).find("start_up")
    assert [line.value for line in level.working if line.label == "Opportunity cost"] == [
        Decimal(approved.adders["starts"])
    ]
