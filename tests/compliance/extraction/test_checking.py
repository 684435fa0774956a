"""What was stated of a document, looked for in its text."""

from datetime import date
from decimal import Decimal
from types import SimpleNamespace
from unittest.mock import patch

import pytest

from compliance.evidence.lines import PriceLine
from compliance.extraction.checking.documents import checks_of
from compliance.extraction.checking.marks import Marker
from compliance.extraction.checking.stated import check, values_of
from compliance.extraction.suggesting import Suggestion, suggest
from compliance.extraction.text import Page, Row, Span, Text

FRIDAY, SATURDAY, MONDAY = (date(2026, 1, day) for day in (9, 10, 12))
NOTHING = Suggestion()


def page(*rows, label="page 1", **about):
    spans = ([Span(part) for part in row.split("  ")] if isinstance(row, str) else row for row in rows)
    return Page(label, tuple(Row(tuple(each)) for each in spans), **about)


def price(text, stated="14.81", suggested=NOTHING):
    (found,) = check(None, [PriceLine(price=Decimal(stated))], text, suggested)
    return found


@pytest.mark.parametrize(
    ("row", "written"),
    [
        ("Firm at 14.81.", "14.81"),
        ("Firm at $14.8100 today", "$14.8100"),
        ("Prix 14,81 USD", "14,81 USD"),
        ("$1.481 per therm", "$1.481 per therm"),
        ("148.1 cents/therm", "148.1 cents/therm"),
        ("1481¢/Dth", "1481¢/Dth"),
        ("Price ($/therm)  1.4810", "1.4810"),
        ("Price (cents per therm)  148.10", "148.10"),
        ("Malin,5000,14.81,firm", "14.81"),
        ("14.75/14.81", "14.81"),
        ("word " * 999 + "at 14.81", "14.81"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_price_is_found_however_it_is_written(row, written):
    found = price(Text((page(row),)))
    assert (found.result, found.says, found.written) == ("found", "$14.81 is on page 1", written)


@pytest.mark.parametrize(
    "row", ["114.81", "14.815", "$1,014.81", "-14.81", "14.81%", "14,810", "1.481", "14.81 MMBtu", "$14.81/MWh", "1481"]
)
def test_another_number_is_not_the_price(row):
    assert price(Text((page(f"It is {row}"),))).result == "not_found"


def test_a_day_or_a_street_number_is_not_a_whole_price():
    assert price(Text((page("Suite 14, January 14, 2026 at 14:00"),)), "14").result == "not_found"
    assert price(Text((page("Firm at $14"),)), "14").result == "found"


@pytest.mark.parametrize(("unit", "said"), [("therm", "which is $148.10/MMBtu"), ("Mcf", "not converted")])
def test_the_same_number_in_another_unit_is_shown_but_not_found(unit, said):
    found = price(Text((page(f"$14.81/{unit}"),)))
    assert (found.result, found.written) == ("not_found", f"$14.81/{unit}")
    assert said in found.cautions[0]


def test_a_struck_out_price_counts_only_if_there_is_no_other():
    struck = page([Span("14.81", struck_out=True)])
    assert price(Text((struck,))).says == "$14.81 is on page 1, but only struck out"
    assert price(Text((struck,))).result == "struck_out"
    assert price(Text((struck, page("14.81", label="page 2")))).says == "$14.81 is on page 2"


def test_ocr_is_named_whether_or_not_it_found_the_price():
    text = Text((page("firm at14.81", by_ocr=True),))
    found, missed = price(text), price(text, "14.31")
    assert (found.result, missed.result) == ("found", "not_found")
    assert all("OCR" in each.cautions[0] for each in (found, missed))


@pytest.mark.parametrize("pages", [(), (page("Firm at 9.00"),)])
def test_what_was_not_read_is_unknown(pages):
    found = price(Text(pages, "Reading stopped."))
    assert found.result == "unknown"
    assert "Reading stopped." in found.cautions[0]


def test_the_suggested_place_is_preferred_and_a_difference_is_named():
    rows = ("Firm gas offer", "Date: 01/09/2026", "Late fee $14.81", "Gas day: 01/10/2026", "Price: $14.81/MMBtu")
    text = Text((page(*rows),))
    assert price(text, suggested=suggest(text)).spots[0].row == 4
    lines = [PriceLine(SATURDAY, price=Decimal("14.18")), PriceLine(FRIDAY, price=Decimal("14.81"))]
    dated, mistyped, _, _, wrong_day = check(SATURDAY, lines, text, suggest(text))
    assert dated.cautions == ("The document seems to be dated Jan 9, 2026.",)
    assert mistyped.cautions == ("For that gas day, the document seems to give $14.81.",)
    assert wrong_day.cautions == ("The price seems to be for Jan 10, 2026.",)


@pytest.mark.parametrize(
    ("row", "result"),
    [
        ("January 10-12, 2026", "found"),
        ("Start  2026-01-10  End  12-Jan-2026", "found"),
        ("for sat-mon", "found"),
        ("1/10/2026 through 1/13/2026", "found"),
        ("January 10-11, 2026", "not_found"),
        ("January 10-12, 2025", "not_found"),
        ("Bill for January 2026", "not_found"),
    ],
)
def test_gas_days_are_found_only_if_all_are_named(row, result):
    dated, days = check(FRIDAY, [PriceLine(SATURDAY, MONDAY)], Text((page("9 January 2026", row),)), NOTHING)
    assert (dated.written, days.result) == ("9 January 2026", result)


def test_values_are_offered_in_the_units_of_the_facts():
    text = Text((page("1/9/2026 9:30 AM CT: 5,000 Dth for January 10-12 at $1.481/therm"),))
    pieces = Marker(text.pages[0], 0, [], None, values_of(text, NOTHING, FRIDAY)).pieces(0, 0)
    assert "".join(piece.text for piece in pieces) == text.plain
    assert [piece.value for piece in pieces if piece.kind] == [
        "2026-01-09",
        "07:30",
        "2026-01-10",
        "2026-01-12",
        "14.81",
    ]


def test_a_text_is_searched_again_only_if_it_or_what_is_stated_has_changed():
    def result(stated, row):
        document = SimpleNamespace(dated=None, price_lines=[PriceLine(price=Decimal(stated))])
        text = Text((page(row),))
        return checks_of(document, SimpleNamespace(pk=0, text=text, suggested=suggest(text)))[0].result

    with patch("compliance.extraction.checking.stated.check", wraps=check) as searched:
        assert [result("4.25", "Gas at $4.25/MMBtu for 1/10/2026") for _ in range(2)] == ["found", "found"]
        assert searched.call_count == 1
        assert result("4.26", "Gas at $4.25/MMBtu for 1/10/2026") == "not_found"
        assert result("4.25", "Gas at $4.35/MMBtu for 1/10/2026") == "not_found"
