"""A workbook is read in a process of its own, whose memory and time run out without harm to ours."""

import os
from decimal import Decimal

from compliance import sandbox
from compliance.imports.tables import limits
from tests.compliance.imports import books
from tests.compliance.imports.files import errors, read, workbook, zipped

CELLS = [["date", "region", "price"], ["2024-01-02", "FR1", 7.05]]


def test_a_workbook_that_needs_ten_times_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr(sandbox, "MEMORY_BYTES", 100 * limits.MB)
    assert read(workbook(Prices=CELLS))[0][0][2] == Decimal("7.05")
    content = books.bare_xlsx('<row><c t="s"><v>0</v></c></row>' * 8_000, ["\N{GRINNING FACE}" * 31_000])
    assert "needs more memory" in errors(content)[0].reason


def test_a_slow_workbook_is_stopped_and_the_rest_of_its_zip_is_left(monkeypatch):
    monkeypatch.setattr(limits, "MOST_WORKBOOK_SECONDS", 0.3)
    slow, before = books.bare_xlsx("<row/>" * 5_000_000), os.times()
    (error,) = errors(zipped({f"{number}.xlsx": slow for number in range(10)}))
    assert "takes too long" in error.reason
    assert os.times().children_user - before.children_user < 1


def test_the_workbooks_in_a_zip_share_one_limit(monkeypatch):
    content = books.bare_xlsx("", ["x" * limits.MB])
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2 * limits.MB)
    found = errors(zipped({f"{number}.xlsx": content for number in range(20)}))
    assert [each.reason for each in found] == [
        "the workbook is empty.",
        "its workbooks unpack to over 2 MB in all. Split it.",
    ]


def test_text_comes_back_from_the_sandbox_as_it_was():
    region = 'A "B" \\ {Ñ} [1]'
    assert read(workbook(Prices=[CELLS[0], ["2024-01-02", region, -1e-7]]))[0][0][1:] == (region, Decimal("-1e-7"))
