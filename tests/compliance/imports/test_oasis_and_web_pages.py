"""OASIS's downloads in their real envelope, and HTML that is exported as a workbook."""

import re
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from tests.compliance.imports.files import errors, oasis_xml, read
from tests.compliance.prices import importing


def lmp(start, value, item="LMP_PRC", number=1):
    return {
        "DATA_ITEM": item,
        "RESOURCE_NAME": "EXAMPL_2_N001",
        "OPR_DATE": "2024-01-15",
        "INTERVAL_NUM": number,
        "INTERVAL_START_GMT": f"2024-01-15T{start}:00-00:00",
        "INTERVAL_END_GMT": "2024-01-15T23:00:00-00:00",
        "VALUE": value,
    }


def test_the_headers_interval_is_not_an_intervals_number():
    (row,), report = importing.read("lmps", oasis_xml([lmp("22:00", "41.5", number=15)], "PRC_LMP", market="DAM"))
    assert (row["start"], row["price"]) == (datetime(2024, 1, 15, 22, tzinfo=UTC), Decimal("41.5"))
    assert "SYSTEM" not in report.notes.listed[0].reason


def test_five_minute_prices_out_of_order_under_several_headers():
    items = [lmp("22:05", 31, number=170), lmp("22:05", 29, "LMP_ENE_PRC", 170), lmp("22:00", 30, number=169)]
    rows, _ = importing.read("lmps", oasis_xml(items, "PRC_INTVL_LMP", under_each_header=1))
    assert [(row["start"].minute, row["price"]) for row in rows] == [(0, 30), (5, 31)]


def test_an_allowance_price_under_its_own_name():
    content = oasis_xml([{"OPR_DATE": "2024-01-15", "GHG_ALLOWANCE_PRC": "15.3"}], "PRC_GHG_ALLOWANCE", market="DAM")
    assert importing.read("ghg-prices", content)[0] == [{"date": date(2024, 1, 15), "price": Decimal("15.3")}]


def test_our_envelope_has_the_elements_of_a_real_one(real_data):
    def elements(text):
        return list(dict.fromkeys(re.findall(r"<(\w+)", text)))

    item = {name: value for name, value in lmp("22:00", 1).items() if name != "RESOURCE_NAME"}
    assert elements(oasis_xml([item])) == elements(next(real_data.glob("*ENE_LOSS*")).read_text())


@pytest.mark.parametrize(
    "line", ["No records found for report.,,", ",No records found,", "No data returned for this day"]
)
def test_an_empty_part_of_a_download_is_skipped(line):
    rows, report = read(f"OPR_DT,FUEL_REGION_ID,PRC\n2024-01-02,FR1,7\n{line}\n2024-01-04,FR1,8\n")
    assert [row[2] for row in rows] == [7, 8]
    assert report.skipped.lines() == ["prices.csv, row 3: it says that no records were found."]


HEAD = "<tr><th>date</th><th>region</th><th>price</th></tr>"
FIRST, SECOND = (f"<tr><td>2024-01-{day}</td><td>FR1</td><td>14.81</td></tr>" for day in (13, 14))
PAGES = {
    "plain": f"<html><body><table>{HEAD}{FIRST}{SECOND}</table></body></html>",
    "a table alone": f"\r\n<div><TABLE border=1>{HEAD}{FIRST}{SECOND}</TABLE></div>",
    "UTF-16": f"<table>{HEAD}{FIRST}{SECOND}</table>".encode("utf-16"),
    "ends left out": f"<table>{HEAD}{FIRST}{SECOND}</table>".replace("</td>", "").replace("</tr>", ""),
    "markup in cells": f"<style>td {{}}</style><table>{HEAD}{FIRST}{SECOND}</table>".replace(
        "14.81", "\n <b>&#36;14</b>.81&nbsp;<script>1</script>"
    ),
    "merged cells": f"<table><tr><td colspan=3>Prices</td></tr>{HEAD}"
    f"{FIRST.replace('<td>FR1', '<td rowspan=2>FR1')}{SECOND.replace('<td>FR1</td>', '')}</table>",
    "a table to a page": f"<table>{HEAD}{FIRST}</table><table>{HEAD}{SECOND}</table>",
    "in a page's layout": f"<table><tr><td>Menu</td><td><table>{HEAD}{FIRST}{SECOND}</table></td></tr>"
    "<tr><td>Contact us</td></tr></table>",
}


@pytest.mark.parametrize("form", PAGES)
def test_a_web_pages_table(form):
    assert read(PAGES[form], "export.xls")[0] == [(date(2024, 1, day), "FR1", Decimal("14.81")) for day in (13, 14)]


def test_the_rows_of_another_table_are_reported():
    assert read(PAGES["in a page's layout"])[1].skipped.lines() == ["prices.csv, row 5: a row of another table."]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"<table>{HEAD}{FIRST}<tr><td>2024-01-14</td><td>FR1</td><td>14", "stops in the middle"),
        (f"<table>{HEAD}{FIRST.replace('.81', '.8<sup>1</sup>')}</table>", "'14.8^1' is not a number"),
        ("<html><table><tr><td>Please sign in</td></tr></table></html>", "a web page"),
        ('<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Table/></Workbook>', "Excel 2003's XML"),
    ],
)
def test_a_page_that_cannot_be_read(content, cause):
    assert cause in errors(content)[0].reason
