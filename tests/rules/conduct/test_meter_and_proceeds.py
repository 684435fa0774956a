from datetime import timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.conduct import meter, proceeds
from rules.conduct.violations import Hour, MeterData
from rules.errors import InputError
from rules.library import shipped
from tests.world import pt

METER, PROCEEDS = (shipped().versions(each.PACK)[0] for each in (meter, proceeds))


def priced(hours, found_by="caiso", rerun=False, **more):
    """Each hour is how many hours after the start of 2025-11-02, its MWh and its LMP."""
    hours = [Hour(start=pt("2025-11-02") + timedelta(hours=n), mwh=mwh, lmp=lmp) for n, mwh, lmp in hours]
    found = meter.penalty(MeterData(found_by=found_by, rerun=rerun, hours=hours, **more), METER)
    return found.kind, found.amount, found.market_adjustment


@pytest.mark.parametrize(
    ("found_by", "rerun", "sign", "penalty", "adjustment"),
    [
        ("coordinator", True, 1, 1800, 0),
        ("coordinator", True, -1, 1800, 0),
        ("caiso", True, 1, 4500, 0),
        ("caiso", True, -1, 4500, 0),
        ("coordinator", False, 1, 1800, 6000),
        ("coordinator", False, -1, 1620, 0),
        ("caiso", False, 1, 4500, 6000),
        ("caiso", False, -1, 4050, 0),
    ],
)
def test_every_line_of_tables_a1_and_a2(found_by, rerun, sign, penalty, adjustment):
    """100 MWh at $50 and 100 at $4: worth $6,000 with the floor and $5,400 without."""
    assert priced([(0, sign * 100, 50), (1, sign * 100, 4)], found_by, rerun) == ("penalty", penalty, adjustment)


@pytest.mark.parametrize(("lmp", "value"), [("9.99", 10000), ("10", 10000), ("10.01", 10010), ("-30", 10000)])
def test_the_floor(lmp, value):
    assert priced([(0, 1000, lmp)])[2] == value


def test_hours_are_not_netted_and_a_negative_price_earns_no_credit():
    assert priced([(0, 100, 40), (1, -100, 40), (2, -100, -40)]) == ("penalty", 6000, 4000)


def test_one_trading_day_must_pass_a_thousand_dollars_and_then_all_are_charged():
    next_day = (25, 10, 100)  # the long day has hours 0 to 24
    assert priced([(24, 1, "1333.33"), next_day]) == ("none", 0, 0)
    assert priced([(24, 1, "1333.35"), next_day]) == ("penalty", Decimal("1750.01"), Decimal("2333.35"))
    assert priced([(0, 10, 100), (24, 10, 100)])[0] == "penalty"


def test_an_error_found_before_the_reissue_needs_no_prices():
    assert priced([(0, 1000, None)], after_reissue=False) == ("none", 0, 0)


def test_a_missing_price_stops_it_and_names_the_hour():
    with pytest.raises(InputError, match=r"no LMP for hour ending 25 of Nov 2, 2025; hour ending 3 of Nov 2, 2025\.$"):
        priced([(0, 0, None), (1, 100, 50), (2, 100, None), (3, 100, None)])


def distributed(in_trust, payers):
    payers = [proceeds.Payer(coordinator=c, participant=p, gmc=gmc, penalised=bad) for c, p, gmc, bad in payers]
    return proceeds.distribute(proceeds.Proceeds(penalties=in_trust, interest=0, payers=payers), PROCEEDS)


def test_thirds_add_up_and_the_penalised_get_nothing():
    found = distributed(
        100, [("C", "c", 500, False), ("A", "a", 500, False), ("A", "x", 900, True), ("B", "b", 500, False)]
    )
    assert [(each["coordinator"], each["amount"]) for each in found["payments"]] == [
        ("A", "33.34"),
        ("B", "33.33"),
        ("C", "33.33"),
    ]
    assert [share["amount"] for share in found["payments"][0]["shares"]] == ["33.34", "0.00"]


@pytest.mark.parametrize(("in_trust", "excess"), [("700", "0.00"), ("700.01", "0.01")])
def test_no_one_gets_more_than_its_gmc(in_trust, excess):
    found = distributed(in_trust, [("A", "a", 300, False), ("B", "b", 400, False)])
    assert ([each["amount"] for each in found["payments"]], found["excess"]) == (["300.00", "400.00"], excess)


CENTS = st.decimals(0, 10**7, places=2)


@settings(max_examples=60)
@given(CENTS, st.lists(st.tuples(st.sampled_from("ABC"), st.text("pq"), CENTS, st.booleans()), max_size=8))
def test_money_in_equals_money_out_to_the_cent(in_trust, payers):
    found = distributed(in_trust, payers)
    assert sum(Decimal(each["amount"]) for each in found["payments"]) + Decimal(found["excess"]) == in_trust
    for payment in found["payments"]:
        assert sum(Decimal(share["amount"]) for share in payment["shares"]) == Decimal(payment["amount"])
        assert all(Decimal(s["amount"]) <= Decimal(s["gmc"]) * s["eligible"] for s in payment["shares"])
