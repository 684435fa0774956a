"""CAISO's public bids, laid out as OASIS's download is. The figures are made up."""

import io
from zipfile import ZipFile

import pytest

from tests.screening import amended, example, screen

_TIMES = ("START", "STOP", "START_GMT", "STOP_GMT")
HEADINGS = [
    *("STARTTIME", "STOPTIME", "STARTTIME_GMT", "STOPTIME_GMT", "STARTDATE", "MARKET_RUN_ID", "RESOURCE_TYPE"),
    *("SCHEDULINGCOORDINATOR_SEQ", "RESOURCEBID_SEQ", "TIMEINTERVALSTART", "TIMEINTERVALEND", "PRODUCTBID_DESC"),
    *("MARKETPRODUCT_DESC", "MARKETPRODUCTTYPE", "SELFSCHEDMW", *(f"SCH_BID_TIMEINTERVAL{each}" for each in _TIMES)),
    *("SCH_BID_XAXISDATA", "SCH_BID_Y1AXISDATA", "SCH_BID_Y2AXISDATA", "SCH_BID_CURVETYPE", "MINEOHSTATEOFCHARGE"),
]


def bid(product, price, kind="GENERATOR", **cells):
    said = {
        "STARTTIME_GMT": "2025-03-05T02:00:00-00:00",
        "STARTDATE": "2025-03-04 00:00:00.0",
        "MARKET_RUN_ID": "DAM",
        "RESOURCE_TYPE": kind,
        "SCHEDULINGCOORDINATOR_SEQ": 900001,
        "RESOURCEBID_SEQ": 900002,
        "MARKETPRODUCTTYPE": product,
        "SCH_BID_XAXISDATA": 3000,
        "SCH_BID_Y1AXISDATA": price,
    }
    return dict.fromkeys(HEADINGS, "") | said | cells


@pytest.mark.parametrize(
    ("row", "verdict", "section"),
    [
        (bid("EN", "-7.5"), "compliant", "39.6.1.1.1"),
        (bid("EN", "-150.01"), "difference", "39.6.1.4"),
        (bid("EN", 1200), "lead", "39.6.1.1.1"),
        (bid("EN", 1000, "INTERTIE"), "compliant", "39.6.1.1.1"),
        (bid("EN", 2000, "INTERTIE"), "not_judged", "39.6.1.1.1"),
        (bid("EN", "2000.01", "INTERTIE"), "lead", "39.6.1.1.2"),
        (bid("EN", 2000, "LOAD"), "not_judged", "39.6.1.1.1"),
        *((bid(code, "250.01"), "difference", "39.6.1.3") for code in ("RU", "RD", "SR", "NR")),
        (bid("RC", 250), "compliant", "39.6.1.2"),
        *((bid(code, "50.01"), "difference", "39.6.1.3.1") for code in ("RMU", "RMD")),
        (bid("GHG", 3000), "not_judged", "39.6.1"),
        (bid("EN", ""), "not_judged", "39.6.1"),
    ],
)
def test_each_product_meets_its_own_limits(row, verdict, section):
    [result] = screen("bid-limits", [row])["rows"]
    assert (result["verdict"], result["section"]) == (verdict, section)


def test_a_zipped_download_is_screened_without_its_self_schedules():
    table = [bid("EN", "", "LOAD", SELFSCHEDMW=61), bid("EN", 30), bid("SR", "", SELFSCHEDMW=5)]
    text = "\n".join(",".join(map(str, line)) for line in (HEADINGS, *(row.values() for row in table)))
    with ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("20250304_20250304_PUB_BID_RTM_v3.csv", text)
    done = screen("bid-limits", packed.getvalue())
    assert [(row["row"], row["verdict"]) for row in done["rows"]] == [(3, "compliant")]
    assert [(each["row"], "Self-Schedule" in each["reason"]) for each in done["skipped"]] == [(2, True)]
    assert done["skipped_count"] == 2


def test_a_pack_that_lacks_the_decision_still_screens_them():
    older = amended("bid_limits", ("  unshown:", "  unused:"))
    assert screen("bid-limits", [bid("EN", 2000, "INTERTIE")], older)["rows"][0]["verdict"] == "lead"


@pytest.mark.parametrize(
    ("cells", "cautioned"),
    [
        ({}, True),
        ({"verified_price": 1300}, True),
        ({"trading_day": "2023-12-31"}, False),
        ({"price": 1000}, False),
        ({"product": "virtual"}, False),
    ],
)
def test_a_bid_above_the_soft_cap_is_told_of_the_2024_filing(cells, cautioned):
    row = example("bid-limits", {"trading_day": "2025-03-04", "product": "energy", "price": 1200}, **cells)
    assert ["ER24-2168" in each for each in row["cautions"]] == [True] * cautioned
    assert row["working"][-1].startswith("Caution:") == cautioned
