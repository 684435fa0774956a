"""Model-written documents, each under its name and its model-made labels: `kind date | days price; days price`."""

import random
import re
import textwrap
from collections import Counter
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


def collapsed(source):
    return re.sub(" {2,}", " ", source)


def rewrapped(source, width):
    """A mail's headers, quoted rows and the rows of tables are left whole."""
    whole = re.compile(r"From|Date|Subject|Sent|==|>|On .*wrote|.*  ")
    return "\n".join(
        row if whole.match(row) else textwrap.fill(row, width, break_on_hyphens=False) for row in source.splitlines()
    )


def reordered(source):
    """Shuffles the columns of a table that has its headings on top and no cell empty."""
    rows = [re.split(" {2,}", row) for row in source.splitlines()]
    width = max(map(len, rows))
    table = [row for row in rows if len(row) > 2]
    if width < 4 or len(table) < 2 or any(len(row) < width for row in table) or re.search(r"[\d:]", "".join(table[0])):
        return source
    order = random.Random(len(source)).sample(range(width), width)
    sizes = [max(len(row[column]) for row in table) for column in range(width)]
    return "\n".join(
        "   ".join([row[column].ljust(sizes[column]) for column in order] if row in table else row) for row in rows
    )


@pytest.mark.parametrize(
    "disturb",
    [collapsed, reordered, lambda source: rewrapped(source, 38), lambda source: rewrapped(source, 60)],
    ids=["collapsed", "reordered", "narrow", "wide"],
)
def test_a_disturbed_document_gives_the_same_lines_or_fewer(disturb):
    kept = []
    for name, (labels, source) in DOCUMENTS.items():
        if (disturbed := disturb(source)).strip() != source.strip():
            found, labelled = Counter(lines_of(suggest(typed(disturbed)))), Counter(labelled_lines(labels))
            assert found <= labelled, name
            kept.append(found == labelled)
    assert sum(kept) > 0.7 * len(kept)
