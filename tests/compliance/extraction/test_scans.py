import io
import sys
from importlib.util import find_spec
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader

from compliance import sandbox
from tests.compliance.evidence.files import mail, tiff, written
from tests.compliance.extraction.made import QUOTE, cells, drawn_pdf, read, scan, span_of

needs_ocr = pytest.mark.skipif(not find_spec("rapidocr"), reason="OCR has no wheels for this Python or machine")
TIGHT = ["11/18/2025", "5,000", "14.81", "15.02", "Malin"]
CROWDED = [["Malin", "2,500", "4.37"], ["Opal", "3,500", "4.74"], ["Sumas", "4,500", "5.11"]]
PHOTO = Path(__file__).with_name("offer.heic").read_bytes()  # its encoder is not among our dependencies


def middle(span):
    left, top, right, bottom = span.box
    return (left + right) / 2, (top + bottom) / 2


def pasted(canvas):
    canvas.drawString(60, 350, "Fax from the gas desk")
    canvas.drawImage(ImageReader(scan()), 60, 100, 330, 150)


def tight():
    def draw(canvas):
        canvas.setFont("Helvetica", 7)
        for row in range(3):
            left = 40
            for cell in TIGHT:
                canvas.drawString(left, 380 - 9 * row, cell)
                left += canvas.stringWidth(cell) + 8

    return pypdfium2.PdfDocument(drawn_pdf(draw))[0].render(200 / 72).to_pil().crop((80, 0, 640, 140))


def crowded():
    """Short cells far apart, in rows so close that the skew lifts the end of each to the level of the row above."""
    image = Image.new("L", (900, 160), "white")
    for down, row in enumerate(CROWDED):
        for across, text in zip((30, 400, 780), row, strict=True):
            ImageDraw.Draw(image).text((across, 50 + 15 * down), text, "black", ImageFont.load_default(14))
    return image.rotate(1.1, Image.Resampling.BICUBIC, fillcolor="white")


@pytest.fixture(scope="module")
def seen():
    """All in one mail, so that the models load once."""
    turned = [scan().rotate(angle, expand=True) for angle in (0, 90, 180, 270)]
    skewed = scan().rotate(8, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
    noise = Image.effect_noise((200, 200), 60)
    clear = Image.merge("LA", (Image.new("L", (440, 200)), scan().point(lambda level: 255 - level)))
    files = {
        "fax.tif": tiff(*turned, skewed, noise, tight()),
        "crowded.tif": tiff(crowded()),
        "photo.heic": PHOTO,
        "clear.png": written(lambda file: clear.save(file, "PNG")),
        "scan.pdf": drawn_pdf(pasted),
    }
    text = read(mail("See these.", attached=files.items()), "quote.eml")
    assert text.problem == ""
    return {page.label: page for page in text.pages}


@needs_ocr
@pytest.mark.parametrize(("number", "turned"), [(1, 0), (2, 90), (3, 180), (4, 270)])
def test_a_scan_is_read_whichever_way_up(seen, number, turned):
    page = seen[f"fax.tif, page {number}"]
    assert (cells(page), page.turned, page.by_ocr) == (QUOTE, turned, True)
    assert middle(span_of(page, "$14.81")) == pytest.approx((0.82, 0.68), abs=0.03)


@needs_ocr
@pytest.mark.parametrize(
    ("label", "rows"),
    [
        ("fax.tif, page 5", QUOTE),
        ("fax.tif, page 6", []),
        ("fax.tif, page 7", [TIGHT] * 3),
        ("clear.png, page 1", QUOTE),
        ("photo.heic, page 1", [["Malin offer $14.81"]]),
        ("scan.pdf, page 1", [["Fax from the gas desk"], *QUOTE]),
    ],
    ids=["skewed", "noise", "tight table", "transparent", "HEIC", "in a PDF"],
)
def test_a_picture_is_read(seen, label, rows):
    assert cells(seen[label]) == rows


@needs_ocr
def test_text_in_a_pdfs_picture_has_its_place_on_the_page(seen):
    place = (60 + 0.82 * 330) / 600, (150 + 0.68 * 150) / 400
    assert middle(span_of(seen["scan.pdf, page 1"], "$14.81")) == pytest.approx(place, abs=0.02)


def test_a_scan_with_a_text_layer_needs_no_ocr():
    def searchable(canvas):
        canvas.drawImage(ImageReader(scan()), 0, 0, 600, 400)
        for line in range(8):
            canvas.drawString(60, 300 - 20 * line, "Firm gas at Malin for $14.81")

    text = read(drawn_pdf(searchable), "scan.pdf")
    assert (len(text.pages[0].rows), text.pages[0].by_ocr, text.problem) == (8, False, "")


@pytest.mark.parametrize(
    ("content", "kept"),
    [(tiff(scan()), ""), (PHOTO, ""), (drawn_pdf(pasted), "Fax from the gas desk")],
    ids=["TIFF", "HEIC", "PDF"],
)
def test_without_ocr_a_scan_says_what_to_install(monkeypatch, content, kept):
    def run_here(module, arguments, file, output, seconds):
        from compliance.extraction.readers import document

        document.read(arguments, io.BytesIO(file.read()), output)
        return 0

    monkeypatch.setattr(sandbox, "run", run_here)
    for name in ("onnxruntime", "rapidocr", "pi_heif"):
        monkeypatch.setitem(sys.modules, name, None)
    text = read(content, "scan")
    assert text.plain == kept
    assert "Install caiso-compliance with its extra “ocr”" in text.problem


@needs_ocr
def test_a_slight_skew_does_not_mix_the_rows_of_a_crowded_table(seen):
    (page,) = (page for label, page in seen.items() if label.startswith("crowded.tif"))
    assert cells(page) == CROWDED
