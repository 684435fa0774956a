from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audits.readiness.selectors.survey import survey_for
from audits.readiness.services import report_stale_prices
from audits.thresholds.selectors import pricing
from audits.thresholds.services import conditions
from compliance.master_file.services import record_cost_data
from compliance.notices.models import Notice
from compliance.prices.services import record_fuel_prices, record_ghg_prices
from compliance.registry.models import Resource
from compliance.registry.services import assign
from rules.costs.inputs import ResourceData
from tests.priced import KNOWN, REGION, SINCE, give_cost_data, give_prices, hydro_unit, letter_unit
from tests.world import pt

TUESDAY, NOW = date(2025, 11, 18), pt("2025-11-18 07:00")


@pytest.fixture(autouse=True)
def _morning(clock):
    clock("2025-11-18 07:00")


@pytest.fixture
def fleet(world):
    """UNIT 1 and the hydro unit lack nothing, UNIT 2 and RIVAL 1 have no cost data, and the rest say what they lack."""
    letter_unit(world.unit1)
    hydro_unit(world.resource("HYDRO", world.sc1), world.auditor)
    give_cost_data(world.resource("NO REGION PRICES", world.sc1), region="FRNONE")
    give_cost_data(world.resource("NO GHG", world.sc2), ghg_emission_rate="0.053")
    give_cost_data(world.resource("NO POWER", world.sc2), start_up=[{"fuel_mmbtu": "1", "auxiliary_mwh": "2"}])
    record_cost_data(world.resource("NO CURVE", world.sc2), ResourceData(fuel="other"), SINCE, at=KNOWN)


def test_resources_that_nobody_has_come_last(world):
    letter_unit(world.unit1)
    Resource.objects.create(resource_id="A SPARE")
    assert [row.resource.resource_id for row in survey_for(world.auditor, TUESDAY, NOW).rows][-2:] == [
        "UNIT 1",
        "A SPARE",
    ]


def test_every_verdict_is_what_pricing_a_request_gives(world, fleet):
    survey = survey_for(world.auditor, TUESDAY, NOW)
    assert [(run.day.day, run.market) for run in survey.runs] == [(18, "RTM"), (19, "DAM"), (19, "RTM")]
    assert [row.resource.resource_id for row in survey.rows if row.ready] == ["HYDRO", "UNIT 1"]
    for row in survey.rows:
        for verdict in row.verdicts:
            try:
                pricing.price(row.resource, verdict.run.day, verdict.run.market, at=NOW)
                problem = ""
            except pricing.Unpriced as error:
                problem = str(error)
            assert verdict.problem == problem


def test_causes_are_grouped_and_lead_to_their_import(world, fleet):
    causes = world.api(world.administrator).get("/api/v1/readiness/").json()["causes"]
    assert [(each["kind"], each["resources"], each["regions"]) for each in causes] == [
        ("cost-data", 2, []),
        ("cost-data", 1, []),
        ("fuel-prices", 1, ["FRNONE"]),
        ("transport-rates", 1, ["FRNONE"]),
        ("ghg-prices", 1, []),
        ("electricity-prices", 1, [REGION]),
    ]
    browser = world.browser(world.administrator)
    page = browser.get("/readiness/", {"lacks": "ghg-prices"})
    assert all(f'href="/imports/{each["kind"]}/"' in page.text for each in causes)
    assert [row.resource.resource_id for row in page.context["page_obj"]] == ["NO GHG"]
    assert "/imports/ghg-prices/" not in world.browser(world.auditor).get("/readiness/").text


def test_a_coordinator_sees_only_what_it_has_on_each_day(world, fleet):
    assign(world.unit2, world.sc2, starts=date(2025, 11, 19), by=world.administrator)
    api = world.api(world.trader)
    found = {each["resource"]: each["runs"] for each in api.get("/api/v1/readiness/").json()["resources"]}
    assert found.keys() == {"UNIT 1", "UNIT 2", "HYDRO", "NO REGION PRICES"}
    assert found["UNIT 2"][1:] == [None, None]
    assert api.get("/api/v1/readiness/", {"resource": "NO GHG"}).status_code == 404
    assert "RIVAL" not in world.browser(world.trader).get("/readiness/").text


@pytest.mark.parametrize("day", ["9999-12-31", "0001-01-01", "soon"])
def test_a_day_that_cannot_be_priced_is_refused(world, fleet, day):
    assert world.browser(world.auditor).get("/readiness/", {"day": day}).status_code == 400
    assert world.api(world.auditor).get("/api/v1/readiness/", {"day": day}).status_code == 400


def test_more_resources_take_no_more_queries(world, fleet, monkeypatch):
    monkeypatch.setattr("compliance.rulebook.selectors.STALE_SECONDS", 1e9)

    def queries():
        with CaptureQueriesContext(connection) as made:
            survey_for(world.auditor, TUESDAY, NOW)
        return len(made)

    queries()
    few = queries()
    for n in range(4):
        give_cost_data(world.resource(f"MORE {n}", world.sc1), region=[REGION, "FRNONE"][n % 2])
    assert queries() == few


def test_a_request_that_is_not_screened_leads_here(world):
    browser, request = world.browser(world.trader), world.request()
    address = "/readiness/?day=2025-11-18&resource=UNIT%201"
    assert address.replace("&", "&amp;") in browser.get(request.get_absolute_url()).text
    assert "UNIT 1 has no cost data for Nov 18, 2025." in browser.get(address).text


def test_imports_are_listed_by_need(world):
    groups = world.browser(world.administrator).get("/imports/").context["groups"]
    first, *_, last = ([kind.name for kind in kinds] for kinds in groups.values())
    assert first == ["resources", "assignments", "cost-data", "market-charges", "fuel-prices", "transport-rates"]
    assert "fuel-regions" in last


def told(at):
    before = Notice.objects.count()
    report_stale_prices(pt(at))
    return list(Notice.objects.order_by("pk")[before:])


def test_administrators_are_told_once_for_each_occasion(world):
    give_prices(days=[date(2025, 11, 14)])  # a Friday
    give_prices("FRUNUSED", days=[])
    give_cost_data(world.unit1)
    assert not told("2025-11-16 12:00")
    (notice,) = told("2025-11-17 00:05")
    assert notice.user == world.administrator
    assert all(text in notice.body for text in (REGION, "Nov 17, 2025", "Nov 14, 2025"))
    assert "FRUNUSED" not in notice.body
    assert "Prices are stale" in world.browser(world.administrator).get("/").text
    assert not told("2025-11-17 09:00")
    assert not told("2025-11-18 09:00")
    record_fuel_prices(REGION, {TUESDAY: Decimal(2)}, delivered=False)
    assert not told("2025-11-18 09:05")
    assert "Prices are stale" not in world.browser(world.administrator).get("/").text
    assert len(told("2025-11-19 00:05")) == 1


def test_a_marked_day_and_a_day_of_grace_are_not_stale(world, settings):
    give_prices(days=[date(2025, 11, 17)])
    give_cost_data(world.unit1, ghg_emission_rate="0.053")
    record_ghg_prices({date(2025, 11, 17): Decimal(30)})
    settings.PRICE_GRACE_DAYS = 1
    assert not told("2025-11-18 08:00")
    settings.PRICE_GRACE_DAYS = 0
    conditions.mark_day(TUESDAY, reason="None was published.", by=world.auditor)
    (notice,) = told("2025-11-18 08:00")
    assert notice.body.startswith("Greenhouse gas prices")
    assert REGION not in notice.body
