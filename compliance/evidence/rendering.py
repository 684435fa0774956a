"""Draws a document on standard input as a picture or as rows. Run as a program: a bad file may crash its reader."""

import csv
import io
import json
import resource
import sys
from itertools import islice

PAGES, ROWS, _COLUMNS, _CHARACTERS = 3, 40, 16, 4_000
_WIDTH, _GAP = 1000, 12
_MEMORY = 2 * 2**30


def picture(content: bytes) -> bytes:
    """A new PNG, so that nothing of the file itself reaches a browser."""
    import pypdfium2
    from PIL import Image, ImageOps

    if b"%PDF-" in content[:1024]:
        pages = [
            page.render(_WIDTH / max(page.get_size()) * 1.3).to_pil()
            for page in islice(pypdfium2.PdfDocument(content), PAGES)
        ]
    else:
        pages = [
            ImageOps.exif_transpose(
                Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP"])
            )
        ]
        pages[0].thumbnail((_WIDTH, 3 * _WIDTH))
    size = max(page.width for page in pages), sum(page.height + _GAP for page in pages) - _GAP
    sheet, top = Image.new("RGB", size, "#d3dae1" if len(pages) > 1 else "white"), 0
    for page in pages:
        sheet.paste(clear := page.convert("RGBA"), (0, top), clear)
        top += page.height + _GAP
    sheet.save(out := io.BytesIO(), "PNG")
    return out.getvalue()


def workbook(content: bytes) -> list[list[str]]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = (book.get_sheet_by_name(name).to_python(nrows=ROWS) for name in book.sheet_names)
    return [[_cell(cell) for cell in row[:_COLUMNS]] for row in next(filter(None, sheets), [])]


def text(content: bytes) -> str:
    start = content[: 4 * _CHARACTERS]
    if start[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return start.decode("utf-16", "replace")[:_CHARACTERS]
    try:
        return start.decode("utf-8-sig")[:_CHARACTERS]
    except UnicodeDecodeError as error:
        cut_mid_character = error.reason == "unexpected end of data"
        return start.decode("utf-8-sig" if cut_mid_character else "cp1252", "replace")[:_CHARACTERS]


def delimited(start: str) -> list[list[str]]:
    delimiter = max(",;\t", key=start.count)
    return [row[:_COLUMNS] for row in islice(csv.reader(io.StringIO(start, newline=""), delimiter=delimiter), ROWS)]


def _cell(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)[:200]


if __name__ == "__main__":
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    given = sys.stdin.buffer.read()
    sys.stdout.buffer.write(picture(given) if sys.argv[1] == "picture" else json.dumps(workbook(given)).encode())
