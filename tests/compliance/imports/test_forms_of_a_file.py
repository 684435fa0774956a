"""A file as people really save it gives the same rows as a clean one."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.imports.tables.columns import Column, Type
from tests.compliance.imports.files import errors, oasis_xml, read, workbook, zipped

HEADER, FIRST, SECOND = "date,region,price\n", "2024-01-02,PEÑA,7.05\n", "2024-01-13,FR2,1234.50\n"
CLEAN = HEADER + FIRST + SECOND
ROWS = [(date(2024, 1, 2), "PEÑA", Decimal("7.05")), (date(2024, 1, 13), "FR2", Decimal("1234.5"))]
CELLS = [["Date", "Region", "Price"], [date(2024, 1, 2), "PEÑA", 7.05], [45304, "FR2", 1234.5]]
XML = oasis_xml({"RESOURCE_NAME": region, "OPR_DATE": day, "VALUE": price} for day, region, price in ROWS)

FORMS = {
    "clean": CLEAN,
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a BOM": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "semicolons and decimal commas": "date;region;price\n02.01.2024;PEÑA;7,05\n13.01.2024;FR2;1.234,50\n",
    "Excel's sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "a title": "Price report\nRegion,all\n\n" + CLEAN,
    "blank rows": HEADER + "\n" + FIRST + ",,\n \n" + SECOND + "\n\n",
    "letter case and spaces": " DATE , Region ,PRICE ($/MMBtu)\n2024-01-02, peña ,7.05 \n2024-01-13,fr2,1234.50\n",
    "other order and columns": "PRC,x,OPR_DT,FUEL_REGION_ID\n7.05,,2024-01-02,PEÑA\n1234.5,,2024-01-13,FR2\n",
    "dollars": HEADER + '2024-01-02,PEÑA,$7.05\n2024-01-13,FR2,"$1,234.50"\n',
    "US dates": HEADER + "1/2/2024,PEÑA,7.05\n1/13/24,FR2,1234.50\n",
    "day first, proved by a later row": HEADER + "02/01/2024,PEÑA,7.05\n13/01/2024,FR2,1234.50\n",
    "Excel's serial dates": HEADER + "45293,PEÑA,7.05\n45304,FR2,1234.50\n",
    "month names": HEADER + '2-Jan-24,PEÑA,7.05\n"January 13, 2024",FR2,1234.50\n',
    "a row of units": HEADER + ",,($/MMBtu)\n" + FIRST + SECOND,
    "rows of punctuation": HEADER + ",,-\n" + FIRST + SECOND + "```\n",
    "a total and a footnote": CLEAN + "Total,,1241.55\nSource: Example Gas\n",
    "two files joined": HEADER + FIRST + HEADER + SECOND,
    "a workbook": workbook(Prices=CELLS),
    "a later sheet": workbook(About=[["Read me"]], Empty=[], Prices=[["Fuel prices"], [], *CELLS]),
    "a zip": zipped({"a.csv": HEADER + FIRST, "b.csv": HEADER + SECOND, "readme.txt": "Hello", "__MACOSX/a": "x"}),
    "a zipped workbook": zipped({"prices.xlsx": workbook(Prices=CELLS)}),
    "OASIS's XML": XML,
    "OASIS's XML, zipped": zipped({"20240101_20240201_PRC_FUEL_N_20240301_01_02_03_v1.xml": XML}),
    "OASIS's XML with a BOM": XML.encode("utf-8-sig"),
    "OASIS's XML saved as UTF-16": XML.encode("utf-16"),
    "OASIS's CSV, zipped": zipped({"20240101_20240201_PRC_FUEL_N_20240301_01_02_03_v1.csv": CLEAN}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_rows(form):
    assert read(FORMS[form])[0] == ROWS


def test_what_is_left_out_or_assumed_is_reported():
    _, report = read("date,region,price,prize\n2024-01-02,PEÑA,7,1\nTotal,,7,1\n".encode("cp1252"))
    assert report.skipped.lines() == ["prices.csv, row 3: a total."]
    assert "Windows-1252" in report.notes.listed[0].reason
    assert report.notes.listed[1].reason == "columns not used: prize."


@pytest.mark.parametrize("blank", ["", " ", "NA", "n/a", "-", "$ -", "NULL", "NaN", "#N/A", "TBD", "."])
def test_a_blank_or_a_placeholder_is_never_zero(blank):
    assert read(f"{HEADER}2024-01-02,FR1,{blank}\n2024-01-03,FR1,0\n")[0] == [
        (date(2024, 1, 2), "FR1", None),
        (date(2024, 1, 3), "FR1", 0),
    ]


@given(st.decimals(-(10**9), 10**9, places=2), st.booleans())
def test_any_amount_survives_grouping_and_either_decimal_mark(amount, comma):
    text = f"(${-amount:,f})" if amount < 0 else f"${abs(amount):,f}"
    text = text.translate(str.maketrans(",.", ".,")) if comma else text
    assert read(f"date;region;price\n2024-01-02;FR1;{text}\n")[0][0][2] == amount


def test_an_option_stands_in_for_a_missing_column():
    content = "date,price\n2024-01-02,7\n"
    assert errors(content)[0].question.option == "region"
    assert read(content, given={"region": "fr1"})[0] == [(date(2024, 1, 2), 7, "FR1")]


START = [Column("start", Type.INSTANT, aliases=["START_GMT"], required=True)]


@pytest.mark.parametrize(
    ("content", "hour"),
    [
        ("start\n2019-11-03 01:00 PDT", 8),
        ("start\n2019-11-03 01:00 PST", 9),
        ("start\n2019-11-03T09:00:00-00:00", 9),
        ("start\n11/3/2019 2:00 AM", 10),
        ("START_GMT\n2019-11-03 09:00", 9),
    ],
)
def test_the_hours_of_the_long_autumn_day_stay_apart(content, hour):
    assert read(content, columns=START)[0] == [(datetime(2019, 11, 3, hour, tzinfo=UTC),)]


def test_a_pacific_time_that_repeats_or_never_was_is_refused():
    repeated, skipped = errors("start\n2019-11-03 01:30\n2019-03-10 02:30\n", columns=START)
    assert "comes twice" in repeated.reason
    assert "skip in spring" in skipped.reason
