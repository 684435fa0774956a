from decimal import Decimal

import pytest

from compliance.prices import selectors
from rules.dates import pacific
from tests.compliance.prices.importing import oasis_xml, read, refused, store
from tests.world import pt

OASIS = "INTERVALSTARTTIME_GMT,NODE,MARKET_RUN_ID,LMP_TYPE,MW\n"
DAY = (pt("2024-01-12 00:00"), pt("2024-01-13 00:00"))


def starts(text, **given):
    return [(pacific.iso(row["start"]), row["price"]) for row in read("lmps", text, **given)[0]]


def test_components_far_apart_join_their_price_and_outlive_a_plain_file(db):
    parts = [(9, "MCC", "-5"), (8, "LMP", "30"), (9, "MCE", "2"), (9, "LMP", "-2.5"), (9, "MCL", "0.5")]
    text = OASIS + "".join(f"2024-01-12T{hour:02}:00:00-00:00,N1,DAM,{part},{mw}\n" for hour, part, mw in parts)
    assert store("lmps", text) == (2, 0, 0)
    assert store("lmps", "node,date,hour,price\nn1,2024-01-12,2,-2.5\n") == (0, 0, 1)
    assert [(each.price, each.energy, each.congestion, each.loss) for each in selectors.lmps_between("N1", *DAY)] == [
        (30, None, None, None),
        (Decimal("-2.5"), 2, -5, Decimal("0.5")),
    ]


def test_a_corrected_price_does_not_keep_components_that_no_longer_add_up(db):
    store("lmps", "node,date,hour,price,energy\nN1,2024-01-12,1,30,30\n")
    assert store("lmps", "node,date,hour,price\nN1,2024-01-12,1,31\n") == (0, 1, 0)
    assert [(each.price, each.energy) for each in selectors.lmps_between("N1", *DAY)] == [(31, None)]


def test_markets_are_kept_apart(db):
    item = {"DATA_ITEM": "LMP_PRC", "RESOURCE_NAME": "N1", "OPR_DATE": "2024-01-12", "VALUE": "44"}
    times = [item | {"INTERVAL_START_GMT": f"2024-01-12T08:{minute}:00-00:00"} for minute in ("00", "05")]
    assert store("lmps", oasis_xml("PRC_INTVL_LMP", "RTM", times), "lmps.xml") == (2, 0, 0)
    assert store("lmps", OASIS + "2024-01-12T08:00:00-00:00,N1,DAM,LMP,30\n") == (1, 0, 0)
    assert [each.price for each in selectors.lmps_between("N1", *DAY)] == [30]
    assert [each.price for each in selectors.lmps_between("N1", *DAY, market="RTM")] == [44, 44]


def test_hour_25_is_the_repeated_hour():
    text = "date,HE,LMP\n" + "".join(f"2019-11-03,{hour},{hour}\n" for hour in (2, 3, 24, 25))
    assert starts(text, node="N1") == [
        ("2019-11-03T01:00:00-07:00", 2),
        ("2019-11-03T01:00:00-08:00", 25),
        ("2019-11-03T02:00:00-08:00", 3),
        ("2019-11-03T23:00:00-08:00", 24),
    ]


def test_the_spring_day_has_no_hour_3():
    assert starts("date,hour,price\n2024-03-10,2,2\n2024-03-10,3,\n2024-03-10,4,4\n", node="N1") == [
        ("2024-03-10T01:00:00-08:00", 2),
        ("2024-03-10T03:00:00-07:00", 4),
    ]


def test_an_interval_is_counted_within_its_hour():
    text = "date,hour,interval,price\n2024-01-12,1,4,9\n"
    assert starts(text, node="N1", market="FMM") == [("2024-01-12T00:45:00-08:00", 9)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("date,hour,price\n2024-03-10,3,9\n", "row 2, column hour: Mar 10, 2024 has no hour 3"),
        ("date,hour,price\n2024-01-12,25,9\n", "has no hour 25"),
        ("date,hour,price\n2024-01-12,0,9\n", "there is no hour 0"),
        ("date,hour,price\n2024-01-12,,9\n", "needs a start, or a date and an hour"),
        ("date,price\n2024-01-12,9\n", "no column says when"),
        ("start,price\n2024-01-12T00:05-08:00,9\n", "Name the market"),
        ("date,hour,price\n2024-01-12,1,9\n2024-01-12,1,8\n", "another price for this interval in row"),
        ("start,XML_DATA_ITEM,MW\n2024-01-12T00:00-08:00,SYS_FCST_DA_MW,9\n", "SYS_FCST_DA_MW"),
    ],
)
def test_what_cannot_be_a_price_is_refused(text, cause):
    assert cause in refused("lmps", text, node="N1")


def test_components_without_a_price_are_one_gap():
    text = OASIS + "2024-01-12T08:00:00-00:00,N1,DAM,MCE,30\n2024-01-12T08:00:00-00:00,N1,DAM,LMP,\n"
    rows, report = read("lmps", text)
    assert rows == []
    assert [each.row for each in report.gaps.listed] == [3]
