"""Expected amounts are the filing letter's, or worked by hand from its unit: 80 MMBtu an hour and $100."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from audits.thresholds.selectors.pricing import Unpriced, price
from audits.thresholds.services import conditions, same_day
from compliance.prices.services import record_charges, record_fuel_prices, record_ghg_prices, record_transport_rate
from rules.costs.inputs import LevelsFile
from rules.costs.levels import reference_levels
from rules.errors import InputError, Refusal
from rules.library import shipped
from tests.priced import KNOWN, REGION, SINCE, give_cost_data, give_prices, hydro_unit, letter_unit
from tests.world import pt

MONDAY, TUESDAY, WEDNESDAY = (date(2025, 11, day) for day in (17, 18, 19))


@pytest.fixture
def unit(world):
    return letter_unit(world.unit1)


@pytest.fixture
def staff(world):
    return lambda now="2025-11-18 09:00": {"reason": "Seen.", "by": world.auditor, "now": pt(now)}


def minimum_load(resource, day=TUESDAY, market="RTM", at="2025-11-18 12:00", **more):
    return price(resource, day, market, at=pt(at), **more).levels.find("minimum_load")


def test_the_letters_unit_and_its_replay(unit):
    priced = price(unit, TUESDAY, "DAM", at=pt("2025-11-17 07:00"))
    level = priced.levels.find("minimum_load")
    assert (level.cost, level.default, level.threshold) == (300, 375, 395)
    assert (priced.region, priced.index_day, priced.commodity_price, priced.delivered_price) == (
        REGION,
        TUESDAY,
        2,
        2.5,
    )
    again = LevelsFile.model_validate_json(priced.file.model_dump_json())
    assert reference_levels(again, shipped(), priced.calendar) == priced.levels


def test_a_wednesday_without_a_price_takes_the_last_index_at_the_higher_scalar(unit):
    priced = price(unit, date(2025, 12, 3), "RTM", at=pt("2025-12-03 07:00"))
    level = priced.levels.find("minimum_load")
    assert priced.index_day == date(2025, 11, 30)
    assert level.threshold == 425
    assert level.trace[-1].rule == "scalar-on-an-older-index"


def test_an_oil_unit_needs_no_price_for_auxiliary_power(unit):
    give_cost_data(unit, fuel="oil", fuel_price="10", start_up=[{"fuel_cost": "1000", "auxiliary_mwh": "10"}])
    assert price(unit, TUESDAY, "RTM", at=pt("2025-11-18 07:00")).levels.find("start_up").cost == 1000


def test_only_the_commodity_part_of_a_delivered_price_is_scaled(unit):
    record_fuel_prices(REGION, {TUESDAY: Decimal("2.50")}, delivered=True)
    assert minimum_load(unit).threshold == 395


def test_an_old_day_is_priced_on_what_held_and_was_known(unit):
    give_cost_data(unit, starts=WEDNESDAY, min_load_other_costs="200")
    record_fuel_prices(REGION, {TUESDAY: Decimal(3)}, delivered=False, at=pt("2025-11-20 09:00"))
    assert minimum_load(unit, known_at=pt("2025-11-18 12:00")).cost == 300
    assert minimum_load(unit).cost == 380
    assert minimum_load(unit, WEDNESDAY).cost == 400


def test_what_is_missing_is_named(world):
    def gap():
        with pytest.raises(Unpriced) as raised:
            minimum_load(world.unit1)
        return str(raised.value)

    assert "UNIT 1 has no cost data" in gap()
    give_cost_data(world.unit1, ghg_emission_rate="0.05")
    assert all(name in gap() for name in ("no gas price or transport rate", "Grid Management", "greenhouse gas"))
    record_fuel_prices(REGION, {SINCE: Decimal(2)}, delivered=False)
    record_charges(SINCE, Decimal(0))
    record_ghg_prices({SINCE: Decimal(10)})
    assert gap() == "Fuel region FRTEST has no transport rate on or before Nov 18, 2025."
    record_transport_rate(REGION, SINCE, Decimal("0.50"))
    assert minimum_load(world.unit1).cost == 340


def test_the_day_ahead_market_takes_an_allowance_price_a_day_later(unit):
    give_cost_data(unit, ghg_emission_rate="0.05")  # 4 tonnes an hour
    record_ghg_prices({MONDAY: Decimal(10), TUESDAY: Decimal(20)})
    assert [minimum_load(unit, market=market).cost for market in ("DAM", "RTM")] == [340, 380]
    with pytest.raises(Unpriced, match="allowance price is stored for Nov 16, 2025 or before"):
        minimum_load(unit, MONDAY, "DAM")


def test_a_mark_holds_until_it_is_taken_back(unit, staff):
    conditions.mark_day(TUESDAY, **staff("2025-11-18 09:00"))
    conditions.mark_day(TUESDAY, region="frtest", no_index=False, **staff("2025-11-18 11:00"))
    assert [minimum_load(unit, at=f"2025-11-18 {hour}:00").threshold for hour in ("08", "10", "11")] == [395, 425, 395]
    assert minimum_load(unit, MONDAY).threshold == 425
    with pytest.raises(InputError, match="no mark to take back"):
        conditions.mark_day(MONDAY, no_index=False, **staff())


def test_a_monday_only_index_is_used_once_it_is_shown_to_be_liquid(unit, staff):
    record_fuel_prices(REGION, {MONDAY: Decimal(2)}, delivered=False, monday_only={MONDAY: Decimal(3)}, at=KNOWN)
    assert minimum_load(unit, MONDAY).cost == 300
    for transactions, cost in ((4, 300), (5, 380)):
        conditions.record_monday_liquidity(
            REGION, MONDAY, average_volume=Decimal(25_000), transactions=transactions, **staff()
        )
        assert minimum_load(unit, MONDAY).cost == cost


def test_a_persistent_adjustment_covers_its_days_and_its_resource(world, unit, staff):
    give_cost_data(world.unit2)
    conditions.adjust_resource(unit, Decimal(3), starts=TUESDAY, ends=WEDNESDAY, **staff())
    assert [minimum_load(unit, date(2025, 11, day)).threshold for day in (14, 18, 19, 20)] == [395, 401, 401, 395]
    assert minimum_load(world.unit2).threshold == 395
    conditions.adjust_resource(unit, Decimal(0), starts=WEDNESDAY, **staff("2025-11-18 10:00"))
    assert [minimum_load(unit, day).threshold for day in (TUESDAY, WEDNESDAY)] == [401, 395]


def test_a_same_day_update_moves_real_time_thresholds_and_hydro_bids(world, unit, staff):
    hydro_unit(world.unit2, world.auditor)
    give_prices("FROTHER")
    give_cost_data(world.rival_unit, "FROTHER")
    update = same_day.update_region(REGION, TUESDAY, exchange_price=Decimal(4), **staff())
    assert (minimum_load(unit).default, minimum_load(unit).threshold) == (375, 615)
    for elsewhere in ({"at": "2025-11-18 08:59"}, {"market": "DAM"}, {"day": WEDNESDAY}):
        assert minimum_load(unit, **elsewhere).threshold == 395
    assert minimum_load(world.rival_unit).threshold == 395
    # The letter's floor has no transport in it.
    assert [(bid["resource"], bid["after"]) for bid in update.hydro_bids] == [("UNIT 2", "49.17")]


def test_hydro_bids_use_the_stored_heat_rate_and_hub_prices(world, staff):
    def bid(day):
        return price(world.unit2, day, "DAM", at=pt("2025-11-18 12:00")).levels.find("energy").default

    hydro_unit(world.unit2, world.auditor)
    conditions.record_turbine_heat_rate(Decimal(10_000), starts=TUESDAY, **staff())
    fifty = Decimal(50)
    hub = {"day_ahead": fifty, "balance_of_month": fifty, "monthly_futures": [fifty]}
    conditions.record_hub_prices("MID-C", starts=WEDNESDAY, **hub, **staff())
    assert [bid(day) for day in (MONDAY, TUESDAY, WEDNESDAY)] == [Decimal("24.59"), 22, 70]


def test_the_operators_reading_is_used_and_kept(world, unit, settings):
    give_cost_data(unit, fuel="oil", fuel_price="10")
    assert minimum_load(unit).threshold == 1225
    settings.RULE_PARAMETERS = {"other_fuel_scaling": "fuel_and_other_costs", "adr_clock": "toll"}
    priced = price(unit, TUESDAY, "RTM", at=pt("2025-11-18 12:00"))
    assert priced.levels.find("minimum_load").threshold == Decimal("1237.50")
    assert priced.file.parameters == {"other_fuel_scaling": "fuel_and_other_costs"}


def test_each_update_is_tested_against_the_price_in_use(unit, staff):
    for refused, taken in (("2.19", "2.20"), ("2.41", "2.42")):
        with pytest.raises(Refusal) as raised:
            same_day.update_region(REGION, TUESDAY, exchange_price=Decimal(refused), **staff())
        assert raised.value.section.startswith("30.11.1.3")
        assert same_day.update_region(REGION, TUESDAY, exchange_price=Decimal(taken), **staff()).price == Decimal(taken)


def test_an_update_is_made_on_its_day_and_can_be_withdrawn(unit, staff):
    for now, rule in (("18 07:59", "review-before-the-cut-off"), ("19 00:00", "update-after-the-trading-day")):
        with pytest.raises(Refusal, match=rule):
            same_day.update_region(REGION, TUESDAY, exchange_price=Decimal(4), **staff(f"2025-11-{now}"))
    past = {"effective_at": pt("2025-11-18 09:00"), **staff("2025-12-01 09:00")}
    same_day.update_region(REGION, TUESDAY, exchange_price=Decimal(4), **past)
    same_day.withdraw_update(REGION, TUESDAY, **{**past, "effective_at": pt("2025-11-18 13:00")})
    assert minimum_load(unit).threshold == 615
    assert minimum_load(unit, at="2025-11-18 13:00").threshold == 395
    assert minimum_load(unit, known_at=pt("2025-11-30 09:00")).threshold == 395


def test_only_staff_record_conditions_and_with_a_reason(world, unit):
    with pytest.raises(PermissionDenied):
        conditions.mark_day(TUESDAY, reason="Seen.", by=world.trader)
    with pytest.raises(InputError, match="Give a reason"):
        conditions.mark_day(TUESDAY, reason=" ", by=world.auditor)
    with pytest.raises(InputError, match="no fuel region with the code FRTYPO"):
        conditions.mark_day(TUESDAY, region="FRTYPO", reason="Seen.", by=world.auditor)
