"""Makes a document's text from a typed page."""

import re

from compliance.extraction.text import Page, Row, Span, Text

WIDTH = 200


def typed(source: str, *, boxes: bool = True) -> Text:
    """A row "== label" starts a page. Spans part at two spaces, and are placed where they were typed."""
    first = "message" if source.startswith("From:") else "page 1"
    _, *pieces = re.split(r"^== (.*)\n", source if source.startswith("==") else f"== {first}\n{source}", flags=re.M)
    pages = []
    for label, body in zip(pieces[::2], pieces[1::2], strict=True):
        rows = tuple(_row(line, number, boxes) for number, line in enumerate(body.splitlines()))
        pages.append(Page(label.removesuffix(", by OCR"), rows, by_ocr=label.endswith("OCR")))
    return Text(tuple(pages))


def _row(line: str, number: int, boxes: bool) -> Row:
    spans = []
    for match in re.finditer(r"\S+(?: \S+)*", line):
        box = (match.start() / WIDTH, number / 100, match.end() / WIDTH, (number + 1) / 100)
        spans.append(Span(match[0].strip("~"), box if boxes else None, struck_out=match[0].startswith("~")))
    return Row(tuple(spans))
