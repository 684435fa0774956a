"""40.9.6. In 2023 the RAAIM price is 60% of $6.31/kW-month, or $3,786/MW-month, and three times that is $11,358."""

import random
from decimal import Decimal

import pytest

from rules.errors import InputError
from tests.screening import example, rows, sample, screen

UNIT = {"id": "A", "month": "2023-01", "capacity_type": "system", "mw": 100, "availability_percent": 84.5}
HEADER = "id,month,capacity_type,mw,availability_percent\n"


def table(*lines):
    return HEADER + "\n".join(lines)


def paid(*lines, **settings):
    return {name: row["payment"] for name, row in rows("raaim", table(*lines), **settings).items()}


@pytest.mark.parametrize(
    ("cells", "charge"),
    [
        ({}, "37860.00"),  # 100 MW x 10% x $3,786
        ({"availability_percent": "94.49%"}, "37.86"),
        ({"availability_percent": 94.5}, "0.00"),
        ({"availability_percent": 0}, "357777.00"),
        ({"mw": "0.025"}, "9.47"),  # $9.465, half up
        ({"month": "2024-05"}, "37860.00"),
        ({"month": "2024-06"}, "44040.00"),  # 60% of $7.34
        ({"capacity_type": "cpm", "cpm_price": "3.78"}, "37860.00"),
        ({"capacity_type": "cpm", "cpm_price": "3.79"}, "37900.00"),
        ({"capacity_type": "cpm", "availability_percent": 95}, "0.00"),  # no price is needed
        ({"capacity_type": "rmr", "rmr_price": "2"}, "20000.00"),
        ({"capacity_type": "flexible_rmr", "rmr_price": "9.50"}, "95000.00"),
    ],
)
def test_a_charge(cells, charge):
    row = example("raaim", UNIT, **cells)
    assert (row["verdict"], row["charge"], row["payment"]) == ("computed", charge, "0.00")


def test_the_soft_offer_cap_can_be_set():
    assert example("raaim", UNIT, {"cpm_soft_offer_cap": 10})["charge"] == "60000.00"


@pytest.mark.parametrize(
    ("pool", "spellings"),
    [
        (
            "local_and_system",
            ["System", "LOCAL", "generic", "RA", "RA Capacity", "Local/System", "system_local", "CPM"],
        ),
        ("flexible", ["Flex Cat 1", "Flexible RA (Category 3)"]),
        ("flexible", ["Flex", "flexible", "Flexible RA", "flex-ra", "Flexible RA Capacity", "Flex CPM"]),
    ],
)
def test_the_capacity_type_may_be_written_many_ways(pool, spellings):
    done = screen("raaim", [UNIT | {"capacity_type": each, "cpm_price": 1} for each in spellings])
    assert [(line["pool"], Decimal(line["charges"])) for line in done["totals"]] == [(pool, 37860 * len(spellings))]


def test_payments_begin_above_the_upper_bound():
    got = paid("A,2023-01,system,100,84.5", "B,2023-01,system,100,98.5", "C,2023-01,local,100,98.51")
    assert got == {"A": "0.00", "B": "0.00", "C": "113.58"}  # 0.01 MW at the highest rate


def test_funds_are_shared_by_the_capacity_above_the_bound():
    got = paid("A,2023-01,system,100,93.5", "B,2023-01,system,200,100", "C,2023-01,local,200,99")
    assert got == {"A": "0.00", "B": "2839.50", "C": "946.50"}  # $3,786 over 3 MW and 1 MW


@pytest.mark.parametrize(
    ("mw", "payment", "balance"),
    [("299", "11320.14", "0.00"), ("300", "11358.00", "0.00"), ("301", "11358.00", "37.86")],
)
def test_the_rate_stops_at_three_times_the_price(mw, payment, balance):
    done = screen("raaim", table(f"A,2023-01,system,{mw},93.5", "B,2023-01,system,100,99.5"))
    assert (done["rows"][1]["payment"], done["totals"][0]["balance"]) == (payment, balance)


def test_rounding_at_the_highest_rate_never_overdraws_the_pool():
    earners = [f"{name},2023-02,system,0.25,99.5" for name in "AB"]  # $28.395 each
    assert paid(*earners, opening_balance="56.79") == {"A": "28.40", "B": "28.39"}
    assert paid(*earners, opening_balance="56.80") == {"A": "28.40", "B": "28.40"}


def test_the_flexible_pool_is_separate():
    got = paid(
        "A,2023-01,system,100,84.5", "B,2023-01,flex,100,100", "C,2023-02,flex,10,93.5", "D,2023-02,flex,100,100"
    )
    assert (got["B"], got["D"]) == ("0.00", "378.60")


def test_funds_roll_over_until_the_year_ends():
    done = screen("raaim", table("A,2022-08,system,100,84.5", "B,2022-10,system,100,99.5", "C,2023-01,system,100,100"))
    assert [row["payment"] for row in done["rows"]] == ["0.00", "11358.00", "0.00"]
    assert [(line["month"], line["balance"], line["balance_is"]) for line in done["totals"]] == [
        ("2022-08", "37860.00", "rolled_over"),
        ("2022-10", "26502.00", "rolled_over"),
        ("2022-12", "26502.00", "distributed"),
        ("2023-01", "0.00", "rolled_over"),
    ]


def test_a_table_that_begins_in_mid_year():
    july = UNIT | {"month": "2023-07", "availability_percent": 100}
    assert "taken to start empty" in " ".join(example("raaim", july)["working"])
    assert example("raaim", july, {"opening_balance": 500, "opening_flexible_balance": 9})["payment"] == "500.00"
    with pytest.raises(InputError, match="begins in January"):
        example("raaim", UNIT, {"opening_balance": 500})


def test_the_advisory_period_funds_nothing_later():
    got = rows("raaim", table("Z,2018-03,system,1,50", "A,2018-05,system,100,84.5", "B,2018-06,system,100,100"))
    assert got["Z"]["verdict"] == "not_judged"
    assert got["A"]["charge"] == "37860.00"
    assert got["B"]["payment"] == "0.00"
    assert "advisory-month" in got["A"]["rules"]
    assert "advisory-month" not in got["B"]["rules"]


@pytest.mark.parametrize(
    ("line", "missing", "unjudged"),
    [
        ("X,2023-02,system,100,", "availability_percent", "XBD"),
        ("X,2023-02,system,,90", "mw", "XBD"),
        ("X,2023-02,system,,99", "mw", "XBD"),
        ("X,2023-02,system,,96", "mw", "X"),  # it neither pays nor earns
        ("X,2023-02,cpm,100,90", "cpm_price", "XBD"),
        ("X,2023-02,flexible_rmr,100,90", "rmr_price", "XF"),
        ("X,2023-02,,100,90", "capacity_type", "XBDF"),
        ("X,,system,100,90", "month", "XJBDN"),
    ],
)
def test_a_blank_spoils_only_the_payments_that_it_could_change(line, missing, unjudged):
    others = ["A,2023-02,system,100,93.5", "F,2023-02,flex,100,100"]
    earners = {"J": "2023-01", "B": "2023-02", "D": "2023-12", "N": "2024-01"}
    got = rows("raaim", table(line, *others, *(f"{name},{month},system,100,100" for name, month in earners.items())))
    spoiled = {name: (row["missing"], row["payment"]) for name, row in got.items() if row["verdict"] == "not_judged"}
    assert spoiled == dict.fromkeys(unjudged, ([missing], None))
    assert got["A"]["charge"] == "3786.00"


def test_an_unknown_charge_cannot_change_a_payment_at_the_highest_rate():
    done = screen("raaim", table("A,2023-01,system,100,84.5", "B,2023-01,system,100,99.5", "X,2023-01,cpm,5,50"))
    assert (done["rows"][1]["verdict"], done["rows"][1]["payment"]) == ("computed", "11358.00")
    assert [(line["charges"], line["payments"], line["balance"]) for line in done["totals"]] == [
        (None, "11358.00", None)
    ]


def test_availability_given_as_a_fraction_is_pointed_out():
    assert "Write 97% as 97" in example("raaim", UNIT, availability_percent="0.97")["working"][-1]


def test_caisos_figures_are_compared():
    got = rows("raaim", sample("raaim"))
    assert [got[name]["verdict"] for name in ("A1", "A2", "A3")] == ["compliant", "compliant", "difference"]
    assert got["A3"]["charge"] == "6000.00"  # 50 MW x 2% x $6,000


def random_table(chance):
    return [
        {
            "id": f"R{index}",
            "month": f"{chance.choice([2022, 2023])}-{chance.choice([1, 2, 7, 11, 12]):02}",
            "capacity_type": chance.choice(["system", "local", "flexible", "cpm"]),
            "mw": chance.choice([10, 10, chance.randrange(500_000) / 1000]),
            "availability_percent": chance.choice([100, 100, 99.37, 96, chance.randrange(8800, 10_001) / 100]),
            "cpm_price": "4.17",
        }
        for index in range(80)
    ]


@pytest.mark.parametrize("seed", range(8))
def test_money_in_is_money_out_plus_the_balance_in_any_order(seed):
    chance = random.Random(seed)
    given = random_table(chance)
    done = screen("raaim", given)
    got = {row["id"]: (Decimal(row["charge"]), Decimal(row["payment"])) for row in done["rows"]}
    for pool in ("local_and_system", "flexible"):
        for year in ("2022", "2023"):
            own = [row for row in given if (row["capacity_type"] == "flexible") == (pool == "flexible")]
            held = Decimal(0)
            for line in (each for each in done["totals"] if each["pool"] == pool and each["month"].startswith(year)):
                assert Decimal(line["brought_forward"]) == held
                held += sum(got[row["id"]][0] - got[row["id"]][1] for row in own if row["month"] == line["month"])
                assert Decimal(line["balance"]) == held >= 0
            assert held == sum(got[row["id"]][0] - got[row["id"]][1] for row in own if row["month"].startswith(year))
    assert all(Decimal(row["payment"]) < Decimal(row["eligible_mw"]) * 11358 + Decimal("0.01") for row in done["rows"])
    assert any(payment for _, payment in got.values())
    again = screen("raaim", chance.sample(given, len(given)))
    assert {row["id"]: (Decimal(row["charge"]), Decimal(row["payment"])) for row in again["rows"]} == got
    assert again["totals"] == done["totals"]


@pytest.mark.parametrize("seed", range(8))
def test_a_payment_given_despite_a_blank_is_the_one_given_without_it(seed):
    chance = random.Random(seed)
    given = random_table(chance)
    whole = rows("raaim", given)
    chance.choice(given)[chance.choice(["month", "capacity_type", "mw", "availability_percent"])] = ""
    for name, row in rows("raaim", given).items():
        assert row["payment"] == (None if row["verdict"] == "not_judged" else whole[name]["payment"])


def test_the_year_end_distribution():
    got = rows("raaim-distribution", sample("raaim-distribution"))
    assert [(row["verdict"], row["distribution"]) for row in got.values()] == [
        ("compliant", "17642.40"),
        ("difference", "8821.20"),
        ("computed", "2940.40"),
        ("computed", "33.33"),
        ("computed", "66.67"),
    ]


@pytest.mark.parametrize("cells", [{"quantity": ""}, {"balance": 5}, {"entity": "Birch Electric"}])
def test_one_bad_row_stops_its_pools_distribution(cells):
    first, *rest = sample("raaim-distribution")
    verdicts = [row["verdict"] for row in rows("raaim-distribution", [first | cells, *rest]).values()]
    assert verdicts == ["not_judged"] * 3 + ["computed"] * 2


@pytest.mark.parametrize("idle", ["C,2023-01,system,0,", "C,2023-01,cpm,0,0", "C,2023-01,rmr,0,50", "C,2023-01,,0,100"])
def test_a_row_with_no_capacity_holds_up_nothing(idle):
    found = rows("raaim", table("A,2023-01,system,100,94", "B,2023-01,local,100,100", idle))
    figures = [(found[name]["charge"], found[name]["payment"]) for name in "ABC"]
    assert figures == [("1893.00", "0.00"), ("0.00", "1893.00"), ("0.00", "0.00")]  # 100 MW x 0.5% x $3,786


def test_a_month_that_no_version_covers_is_not_judged_even_with_no_capacity():
    assert example("raaim", UNIT, month="2018-03", mw=0)["verdict"] == "not_judged"
