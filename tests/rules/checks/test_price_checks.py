"""Section 27's prices, and the EIM Transfer limit of 29.34(n)."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from tests.screening import example, rows, sample, screen

START = "2025-07-15T17:00-07:00"
PRICE = {"node": "N1", "start": START, "lmp": "61.25", "smec": 60, "mcc": 2, "mcl": "-0.75"}


def oasis(**changes):
    """Two nodes in both of the hours that begin at 1:00 as the clocks go back, laid out as OASIS does it."""
    figures = {"LMP": "31.00001", "MCE": "30", "MCC": "1.5", "MCL": "-0.5"}
    return [
        {
            "INTERVALSTARTTIME_GMT": f"2025-11-02T{hour}:00:00-00:00",
            "NODE": node,
            "MARKET_RUN_ID": "DAM",
            "LMP_TYPE": kind,
            "MW": price,
        }
        for hour in ("08", "09")
        for node in ("N1", "N2")
        for kind, price in (figures | (changes if (hour, node) == ("09", "N2") else {})).items()
        if price is not None
    ][::-1]


@pytest.mark.parametrize(
    ("cells", "chosen", "verdict"),
    [
        ({"lmp": "61.25002"}, {}, "compliant"),  # four figures, each within 0.000005
        ({"lmp": "61.25003"}, {}, "difference"),
        ({"lmp": "61.24998"}, {}, "compliant"),
        ({"lmp": "61.24997"}, {}, "difference"),
        ({"lmp": "61.27"}, {"decimal_places": 2}, "compliant"),
        ({"lmp": "61.28"}, {"decimal_places": 2}, "difference"),
        ({"lmp": "59.25", "ghg": -2}, {}, "compliant"),
        ({"lmp": "59.25", "mcc": None}, {}, "not_judged"),
    ],
)
def test_an_lmp_is_the_sum_of_its_components(cells, chosen, verdict):
    assert example("lmp-components", PRICE, chosen, **cells)["verdict"] == verdict


@pytest.mark.parametrize(
    ("changes", "verdict", "missing"),
    [
        ({}, "compliant", []),
        ({"MCC": "1.51"}, "difference", []),
        ({"MGHG": "1", "LMP": "32"}, "compliant", []),
        ({"MGHG": ""}, "not_judged", ["price"]),
        ({"MCL": None}, "not_judged", ["loss"]),
        ({"LMP": None}, "not_judged", ["price"]),
        ({"LMP_PRC": "99"}, "not_judged", []),  # a second LMP
    ],
)
def test_oasis_gives_each_component_a_row(changes, verdict, missing):
    got = rows("lmp-components", oasis(**changes))
    changed = got.pop("N2 DAM 2025-11-02T01:00:00-08:00")
    assert (changed["verdict"], changed["missing"]) == (verdict, missing)
    assert [row["verdict"] for row in got.values()] == ["compliant"] * 3


def test_the_energy_component_is_the_same_throughout_the_system():
    odd = PRICE | {"node": "N3", "lmp": "62.25", "smec": 61}
    got = screen("lmp-components", [PRICE, PRICE | {"node": "N2"}, odd])["rows"]
    assert [row["verdict"] for row in got] == ["compliant", "compliant", "difference"]
    assert got[2]["section"] == "27.1.1.1"
    assert screen("lmp-components", [PRICE, odd])["counts"]["difference"] == 2
    assert screen("lmp-components", [PRICE | {"market": "DAM"}, odd | {"market": "RTM"}])["counts"]["compliant"] == 2


def test_a_real_oasis_file_passes_until_an_error_is_planted(real_data):
    content = (real_data / "PRC_LMP_DAM_2019-11-02_to_04_fallback.csv").read_bytes()
    assert [row["verdict"] for row in screen("lmp-components", content)["rows"]] == ["compliant"] * 3 * (24 + 25 + 24)
    lines = content.decode().splitlines()
    *before, price, group = lines[1].split(",")
    lines[1] = ",".join([*before, str(Decimal(price) + Decimal("0.0001")), group])
    found = [row for row in screen("lmp-components", "\n".join(lines))["rows"] if row["verdict"] != "compliant"]
    assert [(row["row"], row["verdict"]) for row in found] == [(2, "difference")]


def lap(**cells):
    """300 MW at $40 and 100 MW at $50 average $42.50. The cells change the first node."""
    usual = {"lap": "L", "lap_type": cells.pop("lap_type", "custom"), "market": "IFM", "interval_start": START}
    first, second = {"node": "A", "lmp": 40, "demand_mw": 300}, {"node": "B", "lmp": 50, "demand_mw": 100}
    [row] = screen("lap-prices", [usual | first | cells, usual | second])["rows"]
    return row["verdict"], row["lap_price"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({}, ("computed", "42.5")),
        ({"excluded_mw": 200}, ("computed", "45")),
        ({"demand_mw": 0}, ("computed", "50")),
        ({"caiso_lap_price": "42.505"}, ("compliant", "42.5")),
        ({"caiso_lap_price": "42.49499"}, ("difference", "42.5")),
        ({"caiso_lap_price": "42.505", "lap_type": "DLAP"}, ("compliant", "42.5")),
        ({"caiso_lap_price": "42.50501", "lap_type": "DLAP"}, ("lead", "42.5")),
        ({"lmp": None}, ("not_judged", None)),
        ({"node": "B"}, ("not_judged", None)),
        ({"excluded_mw": 301}, ("not_judged", None)),
    ],
)
def test_a_lap_price_is_weighted_by_load(cells, expected):
    assert lap(**cells) == expected


def test_a_lap_with_no_load_has_no_price():
    assert example("lap-prices", sample("lap-prices")[0], demand_mw=0)["verdict"] == "not_judged"


SCARCITY_TABLE = [  # the service, shortages at both ends of the step, the percentage, the values at $750 and $1,000
    ("regulation_up", ("0.01", "500"), 20, 150, 200),
    ("spinning", ("0.01", "500"), 10, 75, 100),
    ("non-spinning", ("210.01", "900"), 70, 525, 700),
    ("non-spinning", ("70.01", "210"), 60, 450, 600),
    ("non-spinning", ("0.01", "70"), 50, 375, 500),
    ("regulation_down", ("84.01", "900"), 70, 525, 700),
    ("regulation_down", ("32.01", "84"), 60, 450, 600),
    ("regulation_down", ("0.01", "32"), 50, 375, 500),
]


@pytest.mark.parametrize("region", ["expanded_system", "system", "sub_region"])
@pytest.mark.parametrize("cap", [750, 1000])
def test_the_scarcity_table_is_reproduced(region, cap):
    usual = {"trading_day": "2025-07-15", "region": region, "max_energy_bid_price": cap}
    table = [usual | {"service": service, "shortage_mw": mw} for service, ends, *_ in SCARCITY_TABLE for mw in ends]
    got = [
        (Decimal(row["percent"]), Decimal(row["scarcity_value"])) for row in screen("scarcity-values", table)["rows"]
    ]
    assert got == [(share, low if cap == 750 else high) for _, ends, share, low, high in SCARCITY_TABLE for _ in ends]
    assert [sum(column) for column in zip(*got[0:6:2], strict=True)] == [100, cap]  # the table's Upward Sum


def test_a_scarcity_value_needs_a_shortage():
    charged = sample("scarcity-values")[0]
    assert example("scarcity-values", charged)["verdict"] == "compliant"
    assert example("scarcity-values", charged, shortage_mw=0)["verdict"] == "difference"


def test_the_mileage_multiplier_rolls_over_seven_days():
    table = sample("mileage-multiplier")
    others = [table[6] | {"id": "down", "service": "RD"}, table[6] | {"id": "later", "hour_start": "2025-07-15 18:00"}]
    got = rows("mileage-multiplier", table + others)
    assert {name: (row["verdict"], row["multiplier"]) for name, row in got.items()} == {
        "M7": ("compliant", "3"),  # 7,500 / 2,500
        "M8": ("difference", "3.2"),  # 8,000 / 2,500
        "down": ("not_judged", None),
        "later": ("not_judged", None),
    }


@pytest.mark.parametrize(
    ("change", "judged"),
    [
        (lambda table: table[1:], {"M8"}),
        (lambda table: [table[0] | {"mileage_mw": ""}, *table[1:]], {"M8"}),
        (lambda table: [table[0], *table], {"M8"}),
        (lambda table: table[:3] + table[4:], set()),
        (lambda table: [row | {"procured_mw": 0} for row in table], set()),
    ],
)
def test_a_week_must_be_whole(change, judged):
    got = rows("mileage-multiplier", change(sample("mileage-multiplier")))
    assert {name for name in ("M7", "M8") if got[name]["verdict"] != "not_judged"} == judged


def test_weeks_in_which_the_clocks_change():
    def multiplier(starts):
        table = [{"service": "RU", "start": start, "mileage_mw": 100, "procured_mw": 100} for start in starts]
        table[0]["mileage_mw"] = 1300
        return screen("mileage-multiplier", table)["rows"][-1]["multiplier"]

    spring = [f"{date(2025, 3, 4) + timedelta(days)} 02:00" for days in (0, 1, 2, 3, 4, 6)]
    autumn = [f"{date(2025, 10, 27) + timedelta(days)} 01:00 PDT" for days in range(7)]
    assert multiplier(spring) == "3"  # 1,800 / 600
    assert multiplier([*autumn, "2025-11-02 01:00 PST"]) == "2.5"  # 2,000 / 800


@pytest.mark.parametrize(
    ("award", "verdict"), [("19.99", "difference"), ("20", "compliant"), ("70", "compliant"), ("70.01", "difference")]
)
def test_a_mileage_award_lies_between_capacity_and_its_multiple(award, verdict):
    assert example("mileage-awards", sample("mileage-awards")[0], mileage_award_mw=award)["verdict"] == verdict


FAILED = {"interval_start": START, "sufficient_supply": "no", "last_sufficient_mw": 200, "base_schedule_mw": 150}


@pytest.mark.parametrize(
    ("cells", "verdict", "limit"),
    [
        ({"base_schedule_mw": "199.99"}, "computed", "200"),
        ({"base_schedule_mw": "200.01"}, "computed", "200.01"),
        ({"last_sufficient_mw": -50, "base_schedule_mw": -80}, "computed", "-50"),
        ({"caiso_transfer_limit": 200}, "compliant", "200"),
        ({"caiso_transfer_limit": 150, "transfer_mw": 150}, "difference", "200"),
        ({"transfer_mw": 200}, "compliant", "200"),
        ({"transfer_mw": "200.01"}, "difference", "200"),
        ({"caiso_in_uncertainty_requirement": "yes"}, "difference", "200"),
        ({"base_schedule_mw": None, "caiso_in_uncertainty_requirement": "no"}, "not_judged", None),
        ({"sufficient_supply": "yes", "transfer_mw": 900}, "computed", None),
        ({"interval_start": "2023-02-10 23:45"}, "not_judged", None),
        ({"interval_start": "2023-02-11 00:00"}, "computed", "200"),
    ],
)
def test_the_transfer_limit_after_a_failed_test(cells, verdict, limit):
    row = example("eim-transfers", FAILED, **cells)
    assert (row["verdict"], row["transfer_limit"]) == (verdict, limit)
