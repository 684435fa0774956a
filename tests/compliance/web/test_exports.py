import csv
import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from compliance.web import exports
from rules.errors import InputError
from tests.world import pt

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", " =1", "\uff1d1"]
TEXTS = ["Łódź Énergie", "007", 'a;=1,"b"\nc', "{=1}", "http://example.com"]


def file_of(extension, values):
    return exports.download("list", extension, [exports.Column("Value", lambda value: value)], values).getvalue()


def cells(values):
    return [row[0] for row in openpyxl.load_workbook(io.BytesIO(file_of("xlsx", values))).active][1:]


def test_csv_has_no_formula_and_keeps_accents():
    content = file_of("csv", FORMULAS + TEXTS)
    assert content.startswith(b"\xef\xbb\xbf")
    read = [row[0] for row in csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))]
    assert read[1:] == [f"'{text}" for text in FORMULAS] + TEXTS


def test_csv_keeps_numbers_and_gives_times_their_offset():
    lines = file_of("csv", [Decimal("-1.50"), -3, pt("2026-03-25 14:00")]).decode().splitlines()
    assert lines[1:] == ["-1.50", "-3", '"2026-03-25T14:00:00-07:00"']


def test_xlsx_keeps_text_as_text():
    texts = ["=1+1", *TEXTS, "<r>a & b</r>"]
    assert [(cell.data_type, cell.value.strip(), cell.hyperlink) for cell in cells(texts)] == [
        ("s", t, None) for t in texts
    ]


def test_xlsx_keeps_numbers_and_pacific_dates():
    amount, zero, day, instant = cells([Decimal("-1.50"), 0, date(2025, 12, 2), pt("2026-03-25 14:00")])
    assert amount.value == -1.5
    assert zero.value == 0
    assert str(day.value) == "2025-12-02 00:00:00"
    assert str(instant.value) == "2026-03-25 14:00:00"


def test_more_rows_than_a_sheet_holds_are_refused_and_not_dropped(monkeypatch):
    monkeypatch.setattr(exports, "SHEET_ROWS", 3)
    assert len(cells([1, 2])) == 2
    with pytest.raises(InputError, match="export as CSV"):
        cells([1, 2, 3])
