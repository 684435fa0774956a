import re
import time

import pypdfium2
import pytest

from compliance.web import pdf

PROSE = "The quote was made before the request. " * 490
LONG = {"a word": "W" * 19_000, "ten times": "W" * 190_000}


def made(words):
    started = time.process_time()
    blocks = [*pdf.text(words), *pdf.facts([("Label", words)]), *pdf.table({"A": 30, "B": 70}, [[words, "end"]])]
    content = pdf.render(blocks, title="Test", author="Test", footer="Foot")
    return content, time.process_time() - started


@pytest.mark.parametrize("name", LONG)
def test_a_long_word_costs_about_what_prose_does(name):
    made("\N{RIGHTWARDS ARROW}")  # loads the fonts
    usual = made(PROSE)[1] * len(LONG[name]) / len(PROSE)
    assert made(LONG[name])[1] < 8 * usual  # wide letters do fill more pages


def test_a_long_word_that_changes_font_at_every_letter():
    assert made("a\N{RIGHTWARDS ARROW}" * 9_500)[1] < 3


def test_a_long_word_is_printed_whole_and_within_the_margins():
    pages = [page.get_textpage() for page in pypdfium2.PdfDocument(made(LONG["a word"])[0])]
    assert sum(page.get_text_range().count("W") for page in pages) == 3 * 19_000
    assert max(page.get_rect(each)[2] for page in pages for each in range(page.count_rects())) < 612 - 65


def test_prose_is_broken_only_between_words():
    text = " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(made(PROSE)[0]))
    assert [len(re.findall(rf"\b{word}\b", text)) for word in ("quote", "before", "request")] == [3 * 490] * 3
