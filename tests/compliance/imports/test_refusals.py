"""A file that cannot be read gets a message that names the cause."""

import gzip
import io
import time
import tracemalloc
import zipfile
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from compliance.imports.tables import limits
from compliance.imports.tables.options import DateOrder, DecimalMark
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.report import Question, TableError
from tests.compliance.imports.files import COLUMNS, NO_DATA, errors, oasis_xml, read, workbook, zipped

HEADER, ROW = "date,region,price\n", "2024-01-02,FR1,7.05\n"
ITEM = {"OPR_DATE": "2024-01-02", "RESOURCE_NAME": "FR1", "VALUE": "7.05"}
CELLS = [["date", "region", "price"], ["2024-01-02", "FR1", 7]]

CAUSES = {
    "the file is empty": b"",
    "no rows below the header": HEADER,
    "no column for price (or PRC or VALUE)": "date,region,cost\n" + ROW,
    "two columns are headed 'Price'": "date,region,price,Price\n2024-01-02,FR1,7,8\n",
    "a PDF document": b"%PDF-1.7\n",
    "a gzip archive": gzip.compress(b"date"),
    "binary data": bytes(range(256)) * 4,
    "a web page": "<!doctype html><html>Too many requests</html>",
    "JSON": '[{"date": "2024-01-02"}]',
    "XML that is not from OASIS": "<prices><price>7</price></prices>",
    "damaged or incomplete": zipped({"a.csv": HEADER + ROW})[:-30],
    "the zip is empty": zipped({}),
    "a zip inside a zip": zipped({"a.zip": zipped({"a.csv": HEADER + ROW})}),
    "a quotation mark is not closed": HEADER + '2024-01-02,"FR1,7\n' + ROW,
    "stops in the middle of this row": HEADER + ROW + "2024-01-03,FR",
    "has 4 cells, and the header 3": HEADER + "2024-01-02,FR1,1,234.50\n",
    "only part of the file is UTF-8": (HEADER + "2024-01-02,Ñ,7\n").encode() + b"2024-01-02,\xd1,7\n",
    "not written the way that '7.05' sets": "date;region;price\n2024-01-02;FR1;7.05\n2024-01-03;FR1;7,05\n",
    'reply "No data returned" (error 1000)': NO_DATA,
    '"No data returned" (error 1000), and holds no data': zipped({"INVALID_REQUEST.xml": NO_DATA}),
    "reply from OASIS holds no data": oasis_xml([]),
    "wrong OASIS report: ENE_LOSS, not PRC_FUEL": oasis_xml([ITEM], "ENE_LOSS"),
    "wrong OASIS report: PRC_AS, not PRC_FUEL": zipped(
        {"20240101_20240102_PRC_AS_DAM_20240301_01_02_03_v1.csv": HEADER + ROW}
    ),
    "damaged or stops short": oasis_xml([ITEM] * 3)[:-80],
    "declares a document type": oasis_xml([ITEM]).replace("?>", '?><!DOCTYPE x [<!ENTITY a "b">]>'),
    "not laid out as OASIS's is": "<OASISReport>" + "<a>" * 2000,
    "this XML is not laid out": oasis_xml([ITEM], market="M" * 1001),
    "the web page is damaged": f"<table><tr><td>&#{'9' * 5000};</table>",
}


@pytest.mark.parametrize("cause", CAUSES)
def test_the_cause_is_named(cause):
    (error,) = errors(CAUSES[cause])
    assert cause in error.reason
    assert "--" not in error.reason


def test_all_errors_come_at_once_with_row_and_column():
    found = errors("Prices\n\nOPR_DT,Region,PRC\n2024-02-30,FR1,cheap\n\n" + ROW + "2024-01-03,,7\n")
    assert [(each.row, each.column) for each in found] == [(4, "OPR_DT"), (4, "PRC"), (7, "Region")]
    assert str(found[1]) == "prices.csv, row 4, column PRC: 'cheap' is not a number."


def test_errors_name_the_member_the_sheet_and_the_line_of_xml():
    files = {"a.xlsx": workbook(Jan=[*CELLS, ["soon", "FR1", 7]]), "b.xml": oasis_xml([ITEM, ITEM | {"VALUE": "x"}])}
    assert [(each.file, each.row, each.column) for each in errors(zipped(files), "all.zip")] == [
        ("all.zip/a.xlsx, sheet Jan", 3, "date"),
        ("all.zip/b.xml", 5, "VALUE"),
    ]


def test_errors_past_the_cap_are_counted():
    with pytest.raises(TableError, match=r"\.\.\. and 7 more$"):
        read(HEADER + "soon,FR1,7\n" * (limits.LISTED_ERRORS + 7))


def test_an_ambiguous_number_is_asked_about_once():
    content = "date;region;price\n2024-01-02;FR1;1,234\n2024-01-03;FR1;2,345\n"
    (error,) = errors(content)
    assert "could be 1234 or 1.234" in error.reason
    assert error.question == Question("decimal_mark", ("point", "comma"))
    assert read(content, decimal_mark=DecimalMark.COMMA)[0][0][2] == Decimal("1.234")
    assert read(content, decimal_mark=DecimalMark.POINT)[0][0][2] == 1234


def test_an_ambiguous_date_is_asked_about():
    content = "date;region;price\n01/02/2024;FR1;7,05\n"
    assert "could be Jan 2, 2024 or Feb 1, 2024" in errors(content)[0].reason
    assert read(content, date_order=DateOrder.DAY_FIRST)[0][0][0] == date(2024, 2, 1)


def test_two_likely_sheets_are_asked_about():
    content = workbook(Old=CELLS, New=[CELLS[0], ["2024-01-02", "FR1", 8]])
    assert errors(content)[0].question == Question("sheet", ["Old", "New"])
    assert read(content, sheet="new")[0][0][2] == 8


def test_an_xml_column_that_starts_late_is_not_dropped(monkeypatch):
    monkeypatch.setattr(limits, "XML_ITEMS_TO_HEADER", 2)
    assert len(read(oasis_xml([ITEM, ITEM, ITEM | {"OTHER": "x"}]))[0]) == 3
    assert "PRC first appears" in errors(oasis_xml([ITEM, ITEM, ITEM | {"PRC": "1"}]))[0].reason


def test_the_real_replies_that_are_not_prices(real_data):
    no_data = (real_data / "oasis_error_1000.xml").read_bytes()
    for content in (no_data, zipped({"INVALID_REQUEST.xml": no_data})):
        assert "No data returned for the specified selection" in errors(content)[0].reason
    losses = next(real_data.glob("*ENE_LOSS*")).read_bytes()
    assert "wrong OASIS report: ENE_LOSS" in errors(losses)[0].reason


def _refused_quickly(file, cause):
    started = time.process_time()
    with pytest.raises(TableError, match=cause), read_table(file, "big", COLUMNS) as table:
        assert not list(table.rows)
    assert time.process_time() - started < 0.5


def test_a_file_over_the_limit(tmp_path):
    assert limits.FILE_BYTES > 150 * limits.MB  # a year of all regions' prices
    with (tmp_path / "big").open("w+b") as file:
        file.truncate(limits.FILE_BYTES + 1)
        _refused_quickly(file, "over the limit of 250 MB")


def test_a_zip_that_unpacks_past_the_limit():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("a.csv", HEADER + ROW)
        archive.infolist()[0].file_size = 600 * limits.MB
    _refused_quickly(content, "unpacks to 600 MB, over the limit of 500 MB")


def test_a_zip_that_understates_its_size_is_not_unpacked_past_it():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", HEADER + ROW * 100_000)
        archive.infolist()[0].file_size = 100
    _refused_quickly(content, "damaged")


def test_a_zip_of_too_many_files():
    _refused_quickly(io.BytesIO(zipped({f"{n}.csv": "" for n in range(1001)})), "more than 1,000 files")


def test_a_stray_cell_in_a_far_corner():
    _refused_quickly(io.BytesIO(workbook(Prices=[*CELLS, *[[]] * 1000, {"XFD": 1}])), "Delete stray cells")


def test_a_tall_cell_counts_in_each_of_its_rows(monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CHARACTERS", 5_000)
    page = f"<table><tr><td rowspan=99>{'x' * 100}{'<tr><td>' * 98}</table>"
    assert "holds over 5,000 characters" in errors(page)[0].reason


@pytest.mark.parametrize(
    ("heading", "cell", "rest"),
    [("", "", "2024-01-02,7\n"), ("uom", "", "\n"), ("flowdate", "2024-01-02", "\n"), ("hub", "A", "\n")],
    ids=["padding", "units", "days of delivery", "places"],
)
def test_a_wide_header_does_not_slow_the_short_rows_below_it(heading, cell, rest):
    columns = [replace(COLUMNS[0], delivery=True), replace(COLUMNS[1], splits=["hub"]), COLUMNS[2]]
    width, started = 2_000 if heading else 50_000, time.process_time()
    wide = "date,price" + f",{heading}" * width + "\n2024-01-02,7" + f",{cell}" * width + "\n"
    with suppress(TableError):  # two columns may not share the heading that is taken
        read(wide + rest * 15_000, columns=columns, given={"region": "FR1"})
    assert time.process_time() - started < 1


@pytest.mark.parametrize("encoding", ["utf-7", "unicode_escape"])
def test_an_encoding_that_can_give_half_a_character(encoding):
    (error,) = errors(HEADER + "2024-01-02,+2AA-\\ud800,7\n", encoding=encoding)
    assert "is not text in" in error.reason
    assert read(HEADER + "2024-01-02,FR1,7\n", encoding=encoding)


def test_a_remark_holds_no_nul_which_could_not_be_stored():
    assert read("date,region,price,a\0b\n" + ROW)[1].notes.lines() == ["prices.csv: columns not used: a\ufffdb."]
    assert errors("date,region,pri\0ce\n2024-01-02,FR1,x\n")[0].column == "pri\ufffdce"


@pytest.mark.parametrize("form", ["csv", "xml"])
def test_memory_does_not_grow_with_the_rows(form):
    def peak(count):
        prices = (f"{number}.25" for number in range(count))
        text = (
            oasis_xml(ITEM | {"VALUE": price} for price in prices)
            if form == "xml"
            else HEADER + "".join(f"2024-01-02,FR1,{price}\n" for price in prices)
        )
        file = io.BytesIO(text.encode())
        tracemalloc.start()
        try:
            with read_table(file, "prices", COLUMNS) as table:
                assert sum(1 for _ in table.rows) == count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    few = {"csv": 12_000, "xml": 5_000}[form]  # enough to fill every buffer
    assert peak(few * 4) < 1.5 * peak(few)
