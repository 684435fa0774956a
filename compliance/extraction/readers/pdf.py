"""A PDF's page: its own text, its form fields, and by OCR the text in its pictures."""

import math
import unicodedata
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import pypdfium2

from compliance.evidence.readers.pages import string
from compliance.extraction.readers import ocr
from compliance.extraction.readers.layout import Drawn, Piece, around, holds
from compliance.extraction.text import Box

raw = pypdfium2.raw
_DOTS_A_POINT, _MOST_DOTS = 200 / 72, 9_000_000
_LEAST_PICTURE = 0.05  # of the page; a smaller one is a logo or a signature
_STAMP = 120  # characters: a picture with no more than these over it has no text layer, only a fax's line or a stamp
_THICKEST_STRIKE, _FIELD_LINE = 3, 12  # points
_LEVEL = 10  # degrees
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}


@dataclass
class _Word:
    """Its box is in the PDF's own space, in which y runs upwards."""

    text: str
    box: Box
    angle: int  # degrees anticlockwise


@dataclass(frozen=True)
class _Upright:
    """The page, turned clockwise by `angle` from the PDF's own space."""

    page: Box
    angle: int

    @property
    def size(self) -> tuple[float, float]:
        return self.place(self.page)[2:]

    def place(self, box: Sequence[float]) -> Box:
        (x0, x1), (y0, y1) = sorted(box[::2]), sorted(box[1::2])
        left, bottom, right, top = self.page
        return {
            0: (x0 - left, top - y1, x1 - left, top - y0),
            90: (y0 - bottom, x0 - left, y1 - bottom, x1 - left),
            180: (right - x1, y0 - bottom, right - x0, y1 - bottom),
            270: (top - y1, right - x1, top - y0, right - x0),
        }[self.angle]

    def piece(self, text: str, box: Box) -> Piece:
        box = self.place(box)
        return Piece(text, box, box[3] - box[1])


def read(document: Any, index: int) -> Drawn:
    """Read one page."""
    with closing(document[index]) as page:
        words = _legible(list(_words(page)))
        angles = Counter(word.angle for word in words if not word.angle % 90 for _ in word.text)
        upright = _Upright(page.get_bbox(), angles.most_common(1)[0][0] if angles else page.get_rotation())
        drawn = Drawn(size=upright.size, turned=(upright.angle - page.get_rotation()) % 360)
        for word in words:
            if holds((0, 0, *drawn.size), (piece := upright.piece(word.text, word.box)).centre):
                (drawn.pieces if word.angle == upright.angle else drawn.aslant).append(piece)
        objects = [(each.type, upright.place(_bounds(each))) for each in page.get_objects()]
        strikes = [box for kind, box in objects if kind == raw.FPDF_PAGEOBJ_PATH and box[3] - box[1] < _THICKEST_STRIKE]
        needs_ocr = _has_unread_picture(drawn, objects) or bool(objects and not words)
        entries = list(_entries(document, page, upright, strikes))
        drawn.pieces = [*_struck(drawn.pieces, strikes), *entries]
        return _with_ocr(page, drawn) if needs_ocr else drawn


def _words(page: Any) -> Iterator[_Word]:
    rect, matrix, word = raw.FS_RECTF(), raw.FS_MATRIX(), None
    with closing(page.get_textpage()) as text:
        handle = text.raw
        for index in range(text.count_chars()):
            code = raw.FPDFText_GetUnicode(handle, index)
            character = "-" if code == 2 else chr(code) if code <= 0x10FFFF else "\ufffd"  # 2: a hyphen at a line's end
            if character.isspace():
                if word and word.angle % 90:  # a diagonal phrase cannot be put together again by its boxes
                    word.text += " "
                elif word:
                    yield word
                    word = None
                continue
            raw.FPDFText_GetLooseCharBox(handle, index, rect)
            raw.FPDFText_GetMatrix(handle, index, matrix)
            box = rect.left, rect.bottom, rect.right, rect.top
            angle = round(math.degrees(math.atan2(matrix.b, matrix.a)))
            angle = (square if abs(angle - (square := round(angle / 90) * 90)) <= _LEVEL else angle) % 360
            if word and word.angle == angle and _adjoins(word, box):
                word.text, word.box = word.text + character, around((word.box, box))
                continue
            if word:
                yield word
            word = _Word(character, box, angle)
    if word:
        yield word


def _adjoins(word: _Word, box: Box) -> bool:
    if word.angle % 90:
        return True
    along, across = (1, 0) if word.angle % 180 else (0, 1)
    height = box[across + 2] - box[across]
    gap = max(box[along] - word.box[along + 2], word.box[along] - box[along + 2])
    return gap <= height / 4 and abs(box[across] - word.box[across]) <= height / 2


def _legible(words: list[_Word]) -> list[_Word]:
    """None of them, if the fonts do not say which letters they draw."""
    for word in words:
        word.text = word.text.translate(_LIGATURES).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    text = "".join(word.text for word in words)
    unknown = sum(not character.isprintable() or character == "\ufffd" for character in text)
    return words if unknown <= len(text) / 5 else []


def _bounds(drawing: Any) -> Box:
    box: Box = drawing.get_bounds()
    while drawing := drawing.container:
        box = drawing.get_matrix().on_rect(*box)
    return box


def _has_unread_picture(drawn: Drawn, objects: list[tuple[int, Box]]) -> bool:
    area = 0.0
    for kind, box in objects:
        if kind == raw.FPDF_PAGEOBJ_IMAGE and sum(len(p.text) for p in drawn.pieces if holds(box, p.centre)) <= _STAMP:
            area += (box[2] - box[0]) * (box[3] - box[1])
    return area >= _LEAST_PICTURE * math.prod(drawn.size)


def _entries(document: Any, page: Any, upright: _Upright, strikes: list[Box]) -> Iterator[Piece]:
    """What was entered in the fields or typed onto the page. Strike-out marks are added to `strikes`."""
    rect, points = raw.FS_RECTF(), raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        hidden = raw.FPDFAnnot_GetFlags(annotation) & (raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW)
        kind = None if hidden else raw.FPDFAnnot_GetSubtype(annotation)
        if kind == raw.FPDF_ANNOT_STRIKEOUT:
            for number in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
                raw.FPDFAnnot_GetAttachmentPoints(annotation, number, points)
                xs, ys = (points.x1, points.x2, points.x3, points.x4), (points.y1, points.y2, points.y3, points.y4)
                strikes.append(upright.place((min(xs), min(ys), max(xs), max(ys))))
        elif lines := _entry(document.formenv, annotation, kind).splitlines():
            raw.FPDFAnnot_GetRect(annotation, rect)
            left, top, right, bottom = upright.place((rect.left, rect.bottom, rect.right, rect.top))
            height = (bottom - top) / len(lines)
            height = _FIELD_LINE if height > 3 * _FIELD_LINE else height  # a tall field is filled from its top
            for number, line in enumerate(lines):
                yield Piece(line, (left, top + number * height, right, top + (number + 1) * height), height, apart=True)
        raw.FPDFPage_CloseAnnot(annotation)


def _entry(form: Any, annotation: Any, kind: int | None) -> str:
    if kind == raw.FPDF_ANNOT_FREETEXT:
        return string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")
    if kind != raw.FPDF_ANNOT_WIDGET:
        return ""
    if not form:
        return string(raw.FPDFAnnot_GetStringValue, annotation, b"V")
    field = raw.FPDFAnnot_GetFormFieldType(form, annotation)
    if field in (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON):
        return "☒" if raw.FPDFAnnot_IsChecked(form, annotation) else "☐"
    if field in (raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX):  # the value may be a code for the label
        options = range(raw.FPDFAnnot_GetOptionCount(form, annotation))
        if chosen := [n for n in options if raw.FPDFAnnot_IsOptionSelected(form, annotation, n)]:
            return ", ".join(string(raw.FPDFAnnot_GetOptionLabel, form, annotation, n) for n in chosen)
    return "" if field == raw.FPDF_FORMFIELD_PUSHBUTTON else string(raw.FPDFAnnot_GetFormFieldValue, form, annotation)


def _struck(pieces: list[Piece], strikes: list[Box]) -> Iterator[Piece]:
    """A word is struck out if a line runs through the middle of most of it."""
    lines = sorted(((top + bottom) / 2, left, right) for left, top, right, bottom in strikes)
    for piece in pieces:
        left, top, right, _ = piece.box
        near = lines[bisect(lines, (top + 0.35 * piece.height,)) : bisect(lines, (top + 0.68 * piece.height,))]
        covered = sum(max(0, min(right, end) - max(left, start)) for _, start, end in near)
        yield replace(piece, struck=True) if covered > 0.7 * (right - left) else piece


def _with_ocr(page: Any, own: Drawn) -> Drawn:
    """Where the page has text of its own, that is kept, since it is exact."""
    scale = min(_DOTS_A_POINT, math.sqrt(_MOST_DOTS / math.prod(own.size)))
    may_turn = sum(len(piece.text) for piece in own.pieces) <= _STAMP
    try:
        seen = ocr.read(page.render(scale, rotation=own.turned).to_pil(), may_turn=may_turn)
    except ocr.NotInstalled:
        return replace(own, lacks_ocr=True)
    if seen.turned:
        return replace(seen, turned=(own.turned + seen.turned) % 360)
    found = []
    for piece in seen.pieces:
        left, top, right, bottom = (edge / scale for edge in piece.box)
        placed = replace(piece, box=(left, top, right, bottom), height=piece.height / scale)
        if not any(holds(placed.box, each.centre) or holds(each.box, placed.centre) for each in own.pieces):
            found.append(placed)
    return replace(own, pieces=own.pieces + found, skew=seen.skew if may_turn else 0, by_ocr=bool(found))
