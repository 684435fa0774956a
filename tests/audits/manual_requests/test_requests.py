import hashlib
from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from audits.automated_requests.services.filing import file_request
from audits.automated_requests.services.screening import Terms
from audits.manual_requests.models import ManualRequest
from audits.manual_requests.selectors import denied_hashes
from audits.thresholds.models import VerifiedCost
from audits.thresholds.selectors.pricing import Unpriced, price
from audits.thresholds.services.same_day import update_region, withdraw_update
from compliance.notices.models import Notice
from rules.errors import Refusal
from tests.audits.cases.test_races import race
from tests.priced import REGION, give_cost_data, give_prices, hydro_unit
from tests.world import pt

DAY = date(2025, 11, 18)


def refused(call, *args, **kwargs):
    with pytest.raises(Refusal) as raised:
        call(*args, **kwargs)
    return raised.value.rule


def level(resource, bid_type="minimum_load", market="RTM", at="2025-11-18 12:00"):
    found = price(resource, DAY, market, at=pt(at)).levels.find(bid_type)
    return found.default, found.threshold


def test_the_size_test_takes_the_greater_of_a_tenth_and_fifty_cents(ask):
    assert refused(ask, "2.49") == "increase-below-the-dollar-amount"
    assert ask("2.50").status == "pending"
    give_prices(gas="8")
    assert refused(ask, "8.79") == "increase-below-the-percentage"
    assert ask("8.80").caiso_price == 8
    assert [request.documents.count() for request in ManualRequest.objects.filter(status="refused")] == [0, 0]


@pytest.mark.parametrize(
    ("market", "day", "due"),
    [
        ("RTM", "2025-11-18", "2025-11-18"),
        ("DAM", "2025-11-18", "2025-11-17"),
        ("DAM", "2025-11-17", "2025-11-14"),  # the market runs on Sunday
        ("RTM", "2025-11-29", "2025-11-26"),  # the Saturday after Thanksgiving
    ],
)
def test_the_cut_off(ask, market, day, due):
    terms = {"market": market, "trading_day": date.fromisoformat(day)}
    assert ask(at=f"{due} 08:00:00", **terms).due_at == pt(f"{due} 08:00")
    assert refused(ask, "3.10", at=f"{due} 08:00:01", **terms) == "past-the-cut-off"


def test_what_is_refused(world, ask):
    assert refused(ask, includes_imbalance_penalties=True) == "imbalance-penalties-claimed"
    assert refused(ask, kind="calculation") == "no-supporting-document"
    assert refused(ask, by=world.rival) == "not-the-resources-coordinator"
    assert world.sc2.manual_requests.get().caiso_price is None
    with pytest.raises(Unpriced, match="UNIT 2 has no cost data"):
        ask(resource=world.unit2)
    give_cost_data(world.unit1, non_resource_specific=True)
    assert refused(ask) == "non-resource-specific"
    give_cost_data(world.unit1, min_load_methodology="registered", min_load_registered="350")
    assert refused(ask, bid_types=["energy", "minimum_load"]) == "registered-cost-commitment-bid"
    assert ask(bid_types=["energy"]).status == "pending"


def test_another_fuel_may_change_its_energy_bid_alone(world, ask, decide):
    give_cost_data(world.unit1, fuel="oil", fuel_price="10")
    assert refused(ask, "12") == "only-energy-for-other-fuels"
    assert refused(ask, "10.99", bid_types=["energy"]) == "increase-below-the-percentage"
    decide(ask("12", bid_types=["energy"]))
    assert level(world.unit1, "energy") == (Decimal("93.20"), Decimal("93.20"))  # 7.6 MMBtu at $12, and $2


def test_a_suspension_is_no_bar(world, ask):
    world.failed()
    assert ask(trading_day=date(2025, 12, 16), at="2025-12-16 07:00").status == "pending"


def test_filing_twice_files_once(ask):
    assert ask() == ask() != ask(content=b"a better quote")


def test_acceptance_revises_the_level_without_a_multiplier_and_sets_the_threshold(world, ask, decide):
    accepted = decide(ask("3.00"))
    assert [(one["default"], one["threshold"]) for one in accepted.revised_levels] == [("380.00", "380.00")]
    assert level(world.unit1) == (380, 380)
    assert level(world.unit1, at="2025-11-18 08:29") == level(world.unit1, market="DAM") == (375, 395)
    assert level(world.unit1, "energy") == (Decimal("23.10"), Decimal("24.77"))


def test_a_second_request_is_measured_against_the_accepted_cost(world, ask, decide):
    decide(ask("3.00"), at="2025-11-18 07:10")
    assert refused(ask, "3.40", at="2025-11-18 07:20") == "increase-below-the-dollar-amount"
    decide(ask("4.00", at="2025-11-18 07:30", bid_types=["energy"]))
    assert level(world.unit1) == (460, 460)
    assert level(world.unit1, "energy")[0] == Decimal("36.20")


def test_denial_changes_nothing_and_marks_the_documents(world, ask, decide):
    decide(ask(content=b"accepted", bid_types=["energy"]))
    decide(ask(content=b"denied"), "denied")
    assert level(world.unit1, at="2025-11-18 08:29") == (375, 395)
    assert price(world.unit1, DAY, "RTM", at=pt("2025-11-18 12:00")).levels.find("minimum_load").default == 375
    assert denied_hashes(world.sc1, pt("2025-11-18 08:31")) == {hashlib.sha256(b"denied").hexdigest()}
    assert denied_hashes(world.sc1, pt("2025-11-18 08:30")) == denied_hashes(world.sc2, pt("2026-01-01")) == set()


def test_after_the_market_a_request_can_only_be_denied(ask, decide):
    request = ask(market="DAM", at="2025-11-17 07:00")
    assert refused(decide, request, at="2025-11-18 00:00") == "too-late-to-accept"
    assert decide(request, "denied", at="2025-11-18 00:00").status == "denied"


def test_notices_reach_those_concerned_and_hold_no_price(world, ask, decide):
    decide(ask("3.21", explanation="We paid $3.21."))
    assert set(Notice.objects.filter(subject__endswith="accepted").values_list("address", flat=True)) == {
        "trader@example.com",
        "sc1@example.com",
    }
    assert world.lead.notices.count() == 1
    assert not world.rival.notices.exists()
    assert not any(text in notice.subject + notice.body for notice in Notice.objects.all() for text in ("$", "3.21"))


@pytest.mark.parametrize(("exchange", "expected"), [("4.00", "4.00"), ("3.00", "3.60"), (None, "3.60")])
def test_verified_requests_count_in_a_same_day_update(world, ask, decide, exchange, expected):
    """Example 4 of the filing letter, beside three requests that do not count."""
    units = [world.resource(f"PEER {number}", world.sc1) for number in range(5)]
    for unit in units:
        give_cost_data(unit)
    for unit, paid in zip(units, ("2.90", "2.90", "5.00"), strict=False):
        decide(ask(paid, unit, volume=Decimal(1)), volume=Decimal(1000))
    decide(ask("9", units[3]))
    decide(ask("9", units[4], volume=Decimal(1000)), "denied")
    decide(ask("9", market="DAM", at="2025-11-17 07:00", volume=Decimal(1000)), at="2025-11-17 09:00")
    stamp = {"reason": "Cold.", "by": world.auditor, "now": pt("2025-11-18 09:00")}
    update = update_region(REGION, DAY, exchange_price=exchange and Decimal(exchange), **stamp)
    assert (update.price, update.manual_price, update.unweighted_requests) == (Decimal(expected), Decimal("3.60"), 1)


def test_of_an_acceptance_and_a_regional_update_the_later_sets_the_threshold(world, ask, decide):
    give_cost_data(world.unit2)
    first, second = ask("3.00"), ask("3.00", world.unit2)
    stamp = {"reason": "Cold.", "by": world.auditor}
    decide(first, at="2025-11-18 08:30")
    update_region(REGION, DAY, exchange_price=Decimal(4), now=pt("2025-11-18 09:00"), **stamp)
    decide(second, at="2025-11-18 09:30")
    assert [level(world.unit1, at=f"2025-11-18 {at}") for at in ("08:59", "09:00")] == [(380, 380), (380, 615)]
    assert [level(world.unit2, at=f"2025-11-18 {at}") for at in ("09:29", "09:30")] == [(375, 615), (380, 380)]
    terms = Terms("RTM", DAY, "minimum_load", Decimal(460))
    assert file_request(world.sc1, world.unit1, terms, by=world.trader, now=pt("2025-11-18 10:00")).status == "approved"
    withdraw_update(REGION, DAY, now=pt("2025-11-18 11:00"), **stamp)
    assert level(world.unit1) == (460, 380)  # what was approved meanwhile stays


def test_a_registered_election_that_has_run_out_is_no_bar(world, ask):
    registered = {"cost_methodology": "registered", "min_load_registered": "350", "use_limited": True}
    give_cost_data(world.unit1, months_of_lmps=13, **registered)
    assert refused(ask) == "registered-cost-commitment-bid"
    give_cost_data(world.unit1, months_of_lmps=14, **registered)
    assert ask().status == "pending"


def test_a_hydro_request_follows_a_gas_request_and_the_regional_update(world, ask, decide):
    hydro = partial(ask, "4", hydro_unit(world.unit2, world.auditor), bid_types=["energy"])
    assert refused(hydro) == "hydro-without-a-gas-request"
    gas, request = ask("4", volume=Decimal(100)), hydro()
    assert refused(decide, request) == "hydro-awaits-the-gas-request"
    decide(gas)
    assert refused(decide, request) == "hydro-awaits-the-regional-update"
    update_region(REGION, DAY, reason="Cold.", by=world.auditor, now=pt("2025-11-18 09:00"))
    revised = decide(request, at="2025-11-18 09:05").revised_levels
    assert [(one["default"], one["threshold"]) for one in revised] == [("49.17", None)]


@pytest.mark.django_db(transaction=True)
def test_racing_decisions_make_one(ask, decide):
    request = ask()
    calls = [partial(decide, ManualRequest.objects.get(), outcome) for outcome in ("accepted", "denied") * 2]
    assert race(*calls) == ["decided-once"] * 3
    request.refresh_from_db()
    assert VerifiedCost.objects.count() == (request.status == "accepted")
    assert Notice.objects.filter(address="sc1@example.com").count() == 2
