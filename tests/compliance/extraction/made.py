"""Documents for the tests to read."""

import io

from PIL import Image, ImageDraw, ImageFont
from reportlab.pdfgen.canvas import Canvas

from compliance.extraction.services import extract
from tests.compliance.evidence.files import written

QUOTE = [["Firm gas offer"], ["Hub", "Gas day", "Price"], ["Malin", "11/18/2025", "$14.81"]]
OFFER = b"Firm gas offer\nDate: 11/17/2025 8:05 AM CT\nGas day: 11/18/2025\nPrice: $14.81/MMBtu\n"


def read(content, name):
    return extract(io.BytesIO(content if isinstance(content, bytes) else content.as_bytes()), name)


def cells(page):
    return [[span.text for span in row.spans] for row in page.rows]


def span_of(page, text):
    (found,) = (span for row in page.rows for span in row.spans if span.text == text)
    return found


def drawn_pdf(*pages):
    """Each page is a function that draws on a canvas of 600 by 400 points."""

    def write(file):
        canvas = Canvas(file, (600, 400))
        for draw in pages:
            draw(canvas)
            canvas.showPage()
        canvas.save()

    return written(write)


def scan():
    """QUOTE, with the middle of its price 82% of the way across and 68% of the way down."""
    image = Image.new("L", (440, 200), "white")
    for down, row in enumerate(QUOTE):
        for across, text in zip((30, 150, 330), row, strict=False):
            ImageDraw.Draw(image).text((across, 45 + 40 * down), text, "black", ImageFont.load_default(20))
    return image
