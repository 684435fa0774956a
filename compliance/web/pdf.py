"""Building blocks for PDFs. Each takes plain text, which is never read as markup.

ReportLab is slow to import, so import this module in the function that makes the PDF.
"""

import threading
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from io import BytesIO
from typing import Any

import pymupdf_fonts
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    HRFlowable,
    PageTemplate,
    Spacer,
    Table,
)

from compliance.web.exports import Link
from compliance.web.pdf_text import Glyph, Text

Blocks = list[Flowable]

# Noto Sans has every Latin letter. FiraGO adds arrows and signs.
_REGULAR, _BOLD, _FALLBACK = "notos", "notosbo", "figo"
_INK, _SOFT, _LINE, _BRAND = map(HexColor, ("#17212b", "#4d5a67", "#d3dae1", "#12384f"))
_MARGIN = 66
_WIDTH = LETTER[0] - 2 * _MARGIN
_STYLES: dict[str, dict[str, Any]] = {
    "body": {"spaceAfter": 5},
    "cell": {},
    "narrow": {"fontSize": 9, "leading": 12},
    "column": {"fontName": _BOLD, "fontSize": 9, "leading": 12},
    "label": {"textColor": _SOFT},
    "small": {"fontSize": 8, "leading": 11, "textColor": _SOFT, "spaceAfter": 3},
    "heading": {"fontName": _BOLD, "fontSize": 11, "spaceBefore": 9, "spaceAfter": 3},
    "title": {"fontName": _BOLD, "fontSize": 15, "leading": 20, "spaceBefore": 12, "spaceAfter": 6},
    "masthead": {"fontName": _BOLD, "fontSize": 13, "leading": 18, "textColor": _BRAND},
}
# Documents share the fonts, and ReportLab moves a font's read position as it embeds it.
_FONTS_IN_USE = threading.RLock()


def masthead(name: str, lines: Iterable[str] = ()) -> Blocks:
    """Set the sender's name and address above a rule, for the top of the first page."""
    rule = HRFlowable("100%", 1.5, color=_BRAND, spaceBefore=5, spaceAfter=8)
    return [_paragraph(name, "masthead"), *(_paragraph(line, "narrow") for line in lines), rule]


def title(words: str) -> Blocks:
    """Set the document's title."""
    return [_paragraph(words, "title")]


def heading(words: str) -> Blocks:
    """Set a heading, which is never the last line of a page."""
    return [CondPageBreak(60), _paragraph(words, "heading")]


def text(words: str) -> Blocks:
    """Set text of any length, with its line breaks."""
    return [_paragraph(line, "body") for line in words.splitlines() if line.strip()]


def small_print(words: str) -> Blocks:
    """Set a paragraph in small grey type."""
    return [Spacer(0, 6), _paragraph(words, "small")]


def facts(pairs: Iterable[tuple[str, str]]) -> Blocks:
    """Set labels beside their values."""
    rows = [[_paragraph(label, "label"), _paragraph(value, "cell")] for label, value in pairs]
    return [_table(rows, [22, 78])] if rows else []


def table(columns: Mapping[str, int], rows: Iterable[Sequence[str]]) -> Blocks:
    """Set a table.

    `columns` are the headings, each with its share of the width in percent. They are repeated on each page.
    """
    cells = [[_paragraph(cell, "narrow") for cell in row] for row in rows]
    return [_table([[_paragraph(name, "column") for name in columns], *cells], columns.values(), repeatRows=1)]


def render(blocks: Sequence[Flowable], *, title: str, author: str, footer: str) -> bytes:
    """Build a PDF of US Letter pages, each with `footer` and "Page 1 of 2"."""

    def foot(canvas: Canvas, document: BaseDocTemplate) -> None:
        line = _paragraph(footer, "small")
        line.drawOn(canvas, _MARGIN, 44 - line.wrap(_WIDTH - 80, _MARGIN)[1])
        canvas.doForm(f"page{canvas.getPageNumber()}")

    frame = Frame(_MARGIN, 58, _WIDTH, LETTER[1] - 110, leftPadding=0, rightPadding=0, topPadding=0, bottomPadding=0)
    document = BaseDocTemplate(
        output := BytesIO(),
        pagesize=LETTER,
        pageTemplates=[PageTemplate(frames=[frame], onPage=foot)],
        title=title,
        author=author,
        subject=footer,
        creator=author,
        lang="en-US",
        displayDocTitle=True,
        initialFontName=_REGULAR,
    )
    with _FONTS_IN_USE:
        _characters(_REGULAR)
        document.build(list(blocks), canvasmaker=_NumberedCanvas)
    return output.getvalue()


class _NumberedCanvas(Canvas):
    def save(self) -> None:
        """Fills in the page numbers, now that their total is known."""
        total = self.getPageNumber() - 1
        for page in range(1, total + 1):
            self.beginForm(f"page{page}")
            self.setFont(_REGULAR, 8)
            self.setFillColor(_SOFT)
            self.drawRightString(_MARGIN + _WIDTH, 36, f"Page {page} of {total}")
            self.endForm()
        super().save()


def _table(rows: list[list[Text]], shares: Iterable[int], **options: Any) -> Table:
    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), _REGULAR),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LEFTPADDING", (0, 0), (-1, -1), 0),
        ("TOPPADDING", (0, 0), (-1, -1), 2),
        ("LINEBELOW", (0, 0), (-1, -1), 0.5, _LINE),
    ]
    return Table(rows, [_WIDTH * share / 100 for share in shares], style=style, splitInRow=1, spaceAfter=7, **options)


def _paragraph(words: str, style_name: str) -> Text:
    characters = " ".join(unicodedata.normalize("NFC", words).split())
    address = words.address if isinstance(words, Link) else ""
    return Text([_glyph(character, style_name) for character in characters], _style(style_name), address)


@lru_cache(4096)
def _glyph(character: str, style_name: str) -> Glyph:
    style = _style(style_name)
    font, shown = _printable(character, style.fontName)
    return Glyph(font, shown, pdfmetrics.stringWidth(shown, font, style.fontSize))


def _printable(character: str, font: str) -> tuple[str, str]:
    """A font, and what to print in it. What cannot be printed correctly is named, so that nothing is lost."""
    invisible = unicodedata.category(character).startswith("C")
    if not invisible and unicodedata.bidirectional(character) not in ("R", "AL"):
        for candidate in (font, _FALLBACK):
            if ord(character) in _characters(candidate):
                return candidate, character
    return font, f"[U+{ord(character):04X}]"


@cache
def _style(name: str) -> ParagraphStyle:
    options = {"fontName": _REGULAR, "fontSize": 10, "leading": 14, "textColor": _INK, **_STYLES[name]}
    style = ParagraphStyle(name, **options)
    _characters(style.fontName)
    return style


@cache
def _characters(font: str) -> frozenset[int]:
    """Loads the font, on its first use."""
    with _FONTS_IN_USE:
        loaded: Any = TTFont(font, BytesIO(pymupdf_fonts.myfont(font)))
        pdfmetrics.registerFont(loaded)
    return frozenset(loaded.face.charToGlyph)
