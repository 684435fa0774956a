"""Places, terms, candidates, bad input, and the command and scorer that use them."""

import io
import json
import random
import time
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command

from benchmarks import reading
from compliance.extraction.suggesting import Place, Suggestion, suggest
from compliance.extraction.text import Page, Row, Span, Text
from tests.compliance.extraction.suggesting.test_documents import DOCUMENTS
from tests.compliance.extraction.suggesting.typed import typed

QUOTE = """Quote date: 12 May 2026 6:10 am PT
We offer 30,000 therms at Malin for May 13 at a commodity price of $0.42/therm.
"""


def test_each_fact_has_its_place():
    text = typed(DOCUMENTS["headings over two rows, and a second page"][1])
    suggestion = suggest(text)
    line, spans = suggestion.lines[1], text.pages[1].rows[0].spans
    assert line.place == Place(1, 0, spans[4].box)
    assert line.days.place == Place(1, 0, spans[1].box)
    assert (line.hub, line.volume) == ("Malin", 5000)
    assert suggestion.dated.place == Place(0, 0, text.pages[0].rows[0].spans[1].box)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("May 12, 2026 6:10 pm PT", "18:10:00-07:00"),
        ("January 12, 2026 at 12:05 a.m. Central", "00:05:00-06:00"),
        ("2026-05-12T06:10:30-05:00", "06:10:30-05:00"),
        ("2026-05-12 06:10 PST", "06:10:00-08:00"),
        ("05/12/2026 06:10", "06:10:00"),
        ("05/12/2026", "None"),
    ],
)
def test_a_time_has_an_offset_only_if_a_zone_is_given(written, expected):
    assert str(suggest(typed(f"Gas quote\nDate: {written}")).dated.time) == expected


def test_rival_prices_and_dates_are_only_candidates():
    prices = suggest(typed(DOCUMENTS["two prices for the same gas"][1])).candidates
    assert [(each.value, each.days.first) for each in prices] == [
        (Decimal("4.20"), date(2026, 5, 13)),
        (Decimal("4.75"), date(2026, 5, 13)),
    ]
    dates = suggest(typed(DOCUMENTS["a blotter of several days has no one date"][1])).candidates
    assert [each.value for each in dates] == [date(2026, 5, 12), date(2026, 5, 13)]


def test_a_workbook_is_lined_up_by_its_columns():
    cells = [{0: "Gas day", 1: "Bid", 2: "Offer"}, {0: "2026-05-13", 1: "4.1"}, {0: "2026-05-14", 2: "4.5"}]
    rows = tuple(Row(tuple(Span(text, column=column) for column, text in row.items())) for row in cells)
    [line] = suggest(Text((Page("sheet Quotes", rows),))).lines
    assert (line.days.first, str(line.price)) == (date(2026, 5, 14), "4.50")


def test_noise_gives_nothing():
    dice = random.Random(1)
    assert suggest(Text()) == Suggestion()
    for _ in range(100):
        specks = "".join(dice.choices("abcdeilmnorstu0123456789 .,:/$-|\n   ", k=600))
        assert suggest(typed(specks)) == Suggestion(), specks


def test_shuffled_words_never_raise():
    dice = random.Random(2)
    pieces = [piece for _, source in DOCUMENTS.values() for piece in source.replace("==", "").split(" ")]
    pieces += [
        "2/30/2026",
        "31 Feb 2099",
        "99:99",
        "12/31/2099",
        "0.00",
        "İ",
        "\u017fat",
        "\u0663.\u0665\u0660",
        "1/1/00",
        "+1930",
    ] * 20
    for _ in range(150):
        start = dice.randrange(len(pieces))
        mixed = [dice.choice(pieces) if dice.random() < 0.2 else piece for piece in pieces[start : start + 120]]
        assert all(line.days.first <= line.days.last for line in suggest(typed(" ".join(mixed))).lines)


@pytest.mark.parametrize(
    ("head", "repeated"),
    [
        ("Gas day  Price\n", "05/13/2026  4.20\n"),
        ("Date: 5/12/2026\n", "we offer gas for 5/13 at $4.20 and for 5/14 at $4.30 or\n"),
        ("Chat 2026-05-12\n", "[06:01] a: need gas 5/13\n[06:02] b: 4.20\n[06:03] a: done\n"),
        ("", "From: a@example.com\nSent: May 12, 2026\ngas tomorrow at $4.20\n"),
    ],
    ids=["table", "sentence", "chat", "thread"],
)
def test_time_grows_in_step_with_the_text(head, repeated):
    def seconds(count):
        text, started = typed(head + repeated * count), time.process_time()
        suggest(text)
        return time.process_time() - started

    assert seconds(800) < 30 * seconds(80)


def test_the_command_prints_the_facts(tmp_path):
    (path := tmp_path / "quote.txt").write_text(f"{QUOTE}Yesterday it was $0.39/therm.")
    call_command("read_document", path, tmp_path / "gone.pdf", "--json", stdout=(out := io.StringIO()))
    quote, gone = json.loads(out.getvalue())["documents"]
    assert (quote["kind"], quote["dated"], quote["time"]) == ("quote", "2026-05-12", "06:10:00-07:00")
    place = {"page": 1, "label": "text", "row": 2, "box": None}
    days = {"gas_day": "2026-05-13", "last_gas_day": "2026-05-13"}
    terms = {"price": "4.20", "hub": "Malin", "volume": "3000", "basis": "commodity"}
    assert quote["lines"] == [{**days, **terms, "place": place, "gas_day_place": place}]
    assert [(each["fact"], each["value"]) for each in quote["candidates"]] == [("price", "3.90")]
    assert (gone["kind"], gone["dated"], gone["lines"]) == (None, None, [])
    call_command("read_document", path, stdout=(out := io.StringIO()))
    assert "4.20 for 2026-05-13, commodity, Malin, 3,000 MMBtu" in out.getvalue()


def test_the_scorer_tells_a_wrong_line_from_a_missing_one(tmp_path, capsys):
    def label(*prices):
        lines = [{"gas_day": "2026-05-13", "last_gas_day": "2026-05-13", "price": price} for price in prices]
        return {"kind": "quote", "dated": "2026-05-12", "lines": lines, "phrase": "therms at malin"}

    labels = {"right.txt": label("4.2"), "missing.txt": label("4.2", "5"), "wrong.txt": label("5")}
    for name in labels:
        (tmp_path / name).write_text(QUOTE)
    (tmp_path / "labels.json").write_text(json.dumps(labels))
    reading.main([str(tmp_path), "--quiet"])
    assert capsys.readouterr().out.splitlines() == [
        "Text found: 3 of 3 (100%)",
        "Date and all lines right: 1 of 3 (33%)",
        "A wrong date or line: 1 of 3 (33%)",
        "Kind right: 3 of 3 (100%)",
    ]
