"""The LMP option and the cap on registered costs, on imported data."""

from datetime import date
from decimal import Decimal

import pytest

from audits.automated_requests.services import filing
from audits.automated_requests.services.screening import Terms
from audits.thresholds.selectors.pricing import price
from compliance.prices.services import record_ghg_prices
from rules.costs.inputs import LevelsFile
from rules.costs.levels import reference_levels
from rules.library import shipped
from tests.compliance.prices.importing import refused, store
from tests.priced import REGION, SINCE, give_cost_data, letter_unit
from tests.world import pt

DAY = date(2025, 11, 18)
HEADER = "resource,market,date,hour,segment,mwh,lmp,period\n"
# On-peak, eight count, and the lowest two give (30 x 10 + 10 x 20) / 40. Off-peak, four count, and the lowest is $7.
DISPATCHES = HEADER + "\n".join(
    [
        "UNIT 1,DAM,2025-08-20,1,1,30,10,on_peak",  # the 90th day before
        "UNIT 1,DAM,2025-11-17,24,1,10,20,on_peak",
        *(f"UNIT 1,DAM,2025-10-01,{hour},1,5,77.77,on_peak" for hour in (10, 11, 12)),
        *(f"UNIT 1,DAM,2025-10-02,{hour},1,5,60," for hour in (10, 11, 12)),
        "UNIT 1,DAM,2025-10-03,2,1,5,7,off-peak",
        "UNIT 1,DAM,2025-08-19,24,1,99,1,",
        "UNIT 1,DAM,2025-11-18,1,1,99,1,",
        "UNIT 1,RTM,2025-10-01,10,1,99,1,",
        "UNIT 1,DAM,2025-10-01,10,2,99,1,",
        "UNIT 2,DAM,2025-10-01,10,1,99,1,",
    ]
)


def priced(resource, day=DAY, market="DAM", **more):
    return price(resource, day, market, at=pt("2025-11-17 09:00"), **more)


@pytest.fixture
def unit(world, clock):
    clock("2025-11-17 08:00")
    letter_unit(world.unit1, energy_options=["lmp", "variable_cost"])
    assert store("dispatches", DISPATCHES) == (14, 0, 0)
    return world.unit1


def test_the_lmp_option_takes_its_own_market_segment_days_and_period(unit):
    found = priced(unit)
    bids = [(level.option, str(level.default)) for level in found.levels.levels if level.bid_type == "energy"]
    assert bids == [("lmp", "12.50"), ("variable_cost", "26.13")]
    assert priced(unit, off_peak=True).levels.find("energy").default == 7
    assert priced(unit, market="RTM").levels.find("energy").option == "variable_cost"
    again = LevelsFile.model_validate(found.inputs(dispatches=True))
    assert reference_levels(again, shipped(), found.calendar) == found.levels


def test_a_corrected_dispatch_is_a_new_version(unit, clock):
    clock("2025-11-17 08:30")
    assert store("dispatches", DISPATCHES) == (0, 0, 14)
    assert store("dispatches", HEADER + "UNIT 1,DAM,2025-11-17,24,1,0,20,") == (0, 1, 0)
    assert priced(unit).levels.find("energy").default == Decimal("26.67")  # (300 + 15 x 60) / 45, with the ties
    assert priced(unit, known_at=pt("2025-11-17 08:29")).levels.find("energy").default == Decimal("12.50")


def test_dispatches_are_read_only_where_the_rank_order_reaches_them(unit):
    give_cost_data(unit)
    assert priced(unit).file.prices.dispatches == ()
    give_cost_data(unit, heat_rate_curve=[], pmin="10", pmax="50")
    assert priced(unit).levels.find("energy").default == Decimal("12.50")


def test_only_audit_staff_see_dispatches(world, unit):
    def levels(user, **more):
        return world.api(user).get(f"/api/v1/resources/{unit.pk}/levels/", {"day": DAY, "market": "DAM", **more})

    assert "77.77" in levels(world.auditor).text
    own = levels(world.trader)
    assert ("12.50" in own.text, "77.77" in own.text) == (True, False)
    assert '"7.00"' in levels(world.trader, off_peak=True).text
    assert levels(world.rival).status_code == 404
    page = world.browser(world.trader).get(f"/resources/{unit.pk}/levels/?day={DAY}&market=DAM&hours=off_peak").text
    assert ("$7.00" in page, "77.77" in page) == (True, False)
    request = filing.file_request(world.sc1, unit, Terms("DAM", DAY, "energy", Decimal(24)), by=world.trader)
    answer = world.api(world.trader).get(f"/api/v1/requests/{request.pk}/")
    assert (answer.json()["status"], "77.77" in answer.text) == ("approved", False)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("NOBODY,DAM,2025-10-01,1,1,5,20,", "no resource with the ID NOBODY"),
        ("UNIT 1,DAM,2025-10-01,1,1,5,20,\nUNIT 1,DAM,2025-10-01,1,1,6,20,", "also in row 2"),
        ("UNIT 1,DAM,2025-10-01,1,1,-5,20,", "-5 is below 0"),
        ("UNIT 1,DAM,2025-10-01,25,1,5,20,", "has no hour 25"),
    ],
)
def test_a_bad_dispatch_refuses_the_file(world, rows, message):
    assert message in refused("dispatches", f"{HEADER}{rows}\nUNIT 1,DAM,2025-10-02,1,1,5,20,", how=store)
    assert not world.unit1.dispatches.exists()


def test_a_dispatch_without_its_figures_is_a_gap(world):
    rows = "UNIT 1,DAM,2025-10-01,1,1,5,N/A,\nUNIT 1,DAM,2025-10-01,2,1,,20,\nUNIT 1,DAM,2025-10-01,3,1,5,0,"
    assert store("dispatches", HEADER + rows) == (1, 0, 0)


def test_a_registered_cost_is_capped_on_the_stored_projected_prices(world):
    def level(day=DAY):
        return priced(world.unit1, day).levels.find("minimum_load")

    letter_unit(world.unit1, cost_methodology="registered", min_load_registered="700", ghg_emission_rate="0.05")
    record_ghg_prices({SINCE: Decimal(10)})
    assert (level().default, "no projected gas price" in level().gaps[0]) == (700, True)
    store("projected-gas-prices", f"date,region,price\n2025-11-01,{REGION},3\n2025-12-01,{REGION},4")
    assert "no projected allowance price" in level().gaps[0]
    store("projected-ghg-prices", "date,price\n2025-11-01,20")
    assert (level().default, level().gaps) == (630, ())  # 150% x (80 x 3 + 100 + 4 tonnes x 20)
    assert level(date(2025, 12, 1)).default == 700  # within that month's 750
