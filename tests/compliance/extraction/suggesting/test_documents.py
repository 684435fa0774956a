"""Model-written documents, each under its name and its model-made labels: `kind date | days price; days price`."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from compliance.extraction.suggesting import suggest
from tests.compliance.extraction.suggesting.typed import typed

DOCUMENTS = {
    name: (labels, source)
    for path in sorted(Path(__file__).parent.glob("*.txt"))
    for block in path.read_text().split("## ")[1:]
    for name, labels, source in [block.split("\n", 2)]
}


def labelled_line(label):
    days, price = label.split()
    ends = [date.fromisoformat(day if len(day) == 10 else f"2026-{day}") for day in days.split("..")]
    return ends[0], ends[-1], Decimal(price)


def lines_of(suggestion):
    return [(line.days.first, line.days.last, line.price) for line in suggestion.lines]


def labelled_lines(labels):
    return [labelled_line(label) for label in labels.partition("|")[2].split(";") if label.strip()]


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_document_is_read_as_labelled(name):
    labels, source = DOCUMENTS[name]
    kind, dated = labels.split()[:2]
    suggestion = suggest(typed(source))
    assert lines_of(suggestion) == labelled_lines(labels)
    assert (str(suggestion.dated.day) if suggestion.dated else "-") == dated
    assert (suggestion.kind or "-") == kind


@pytest.mark.parametrize("name", DOCUMENTS)
def test_text_without_positions_gives_no_wrong_line(name):
    labels, source = DOCUMENTS[name]
    assert set(lines_of(suggest(typed(source, boxes=False)))) <= set(labelled_lines(labels))
