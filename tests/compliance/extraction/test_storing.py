import io
import json
from datetime import UTC, date, time
from decimal import Decimal

import pytest

from compliance.extraction import storing
from compliance.extraction.services.suggestions import read_file
from compliance.extraction.suggesting import Candidate, Dated, Place, Suggestion, suggest
from compliance.extraction.text import Page, Row, Span


@pytest.mark.parametrize(
    "value", [date(2025, 11, 17), *map(Decimal, ["0", "86400", "-1.50", "14.8100", "1E-7", "-1E-8"])]
)
def test_a_suggestion_comes_back_as_it_was_stored(value):
    place = Place(0, 2, (0.1, 0.2, 0.3, 0.4))
    dated = Dated(date(2025, 11, 17), time(6, 5, tzinfo=UTC), place)
    suggestion = Suggestion("quote", place, dated, candidates=(Candidate(value, place, "It is struck out."),))
    stored = json.loads(json.dumps(storing.suggestion_to_json(suggestion)))
    assert storing.suggestion_from_json(stored) == suggestion


def test_pages_come_back_as_they_were_stored():
    pages = (Page("page 1", (Row((Span("14.81", (0, 0.5, 1, 0.75), 0, True), Span("a"))),), True, 90), Page("2", ()))
    assert storing.pages_from_json(json.loads(json.dumps(storing.pages_to_json(pages)))) == pages


def test_the_sandbox_suggests_what_the_library_does():
    quote = b"Firm gas offer\nDate: 11/17/2025 6:05 AM PT\nGas day: 11/18/2025\nPrice: $14.81/MMBtu\n"
    text, suggestion = read_file(io.BytesIO(quote), "quote.txt")
    assert [line.price for line in suggestion.lines] == [Decimal("14.81")]
    assert suggestion == suggest(text)
