"""Pages of text read for each second of CPU time, with and without OCR. The sandbox's start is included."""

import io
import resource

import pypdfium2
from reportlab.pdfgen.canvas import Canvas

from compliance.extraction.services import extract

_ROWS, _SCAN_DPI = 30, 200


def measure(pages: int = 200, scans: int = 2) -> dict[str, float]:
    figures = {}
    for name, content, count in (
        ("pdf", _invoice(pages), pages),
        ("one_page_pdf", _invoice(1), 1),
        ("scan", _scanned(_invoice(scans)), scans),
        ("one_page_scan", _scanned(_invoice(1)), 1),
    ):
        before = _cpu_seconds()
        text = extract(io.BytesIO(content), "invoice")
        figures[name] = count / (_cpu_seconds() - before)
        if text.problem or text.plain.count("$14.") != count * _ROWS:
            raise RuntimeError(f"Not every price of the {name} was read. {text.problem}")
    return figures


def _invoice(pages: int) -> bytes:
    """Letter-size pages, each a table of five columns."""
    canvas = Canvas(file := io.BytesIO(), (612, 792))
    for _ in range(pages):
        canvas.setFont("Helvetica", 10)
        for row in range(1, _ROWS + 1):
            cells = f"Deal {7100 + row}", f"11/{row:02}/2025", "SoCal Citygate", f"{row * 500:,} Dth", f"$14.{row:02}"
            for column, cell in enumerate(cells):
                canvas.drawString(60 + 105 * column, 740 - 20 * row, cell)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _scanned(pdf: bytes) -> bytes:
    first, *rest = (page.render(_SCAN_DPI / 72, grayscale=True).to_pil() for page in pypdfium2.PdfDocument(pdf))
    first.save(file := io.BytesIO(), "TIFF", save_all=True, append_images=rest)
    return file.getvalue()


def _cpu_seconds() -> float:
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
