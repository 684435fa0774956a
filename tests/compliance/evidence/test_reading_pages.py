import io

import pypdf
import pytest
from PIL import Image

from compliance.evidence.readers import rendering
from compliance.evidence.readers.shown import NoSuchPlace, Place
from tests.compliance.evidence.files import pdf, stream, tiff, written

RED, WHITE, BLACK = (255, 0, 0), (255, 255, 255), (0, 0, 0)
FORM = "/AcroForm<</Fields[4 0 R]/DR<</Font<</F 3 0 R>>>>{}>>"
FIELD = "<</Type/Annot/Subtype/Widget/FT/Tx/T(price)/V(7.25)/F 4/Rect[0 0 200 100]/DA(/F 60 Tf 0 g){}>>"


def seen(content, **place):
    preview, png = rendering.preview("scan", content, Place(**place))
    return preview, Image.open(io.BytesIO(png))


def ink(picture):
    return sum(picture.convert("L").histogram()[:100])


@pytest.mark.parametrize(("form", "field"), [("", "/AP<</N 5 0 R>>"), ("/NeedAppearances true", ""), ("", "")])
def test_a_filled_field_is_drawn_and_given_as_text(form, field):
    look = stream("BT /F 60 Tf 2 25 Td (7.25) Tj ET", "/Subtype/Form/BBox[0 0 200 100]/Resources<</Font<</F 3 0 R>>>>")
    preview, picture = seen(pdf(("", "/Annots[4 0 R]"), catalog=FORM.format(form), objects=[FIELD.format(field), look]))
    assert ink(picture) > 10_000
    assert preview.notes == ["Page 1 has the field “price”, filled in as: 7.25"]


def test_a_stamp_is_drawn_and_a_sticky_note_is_read_out():
    stamp = "<</Type/Annot/Subtype/Stamp/F 4/Rect[100 0 200 100]/AP<</N 5 0 R>>>>"
    look = stream("1 0 0 rg 0 0 9 9 re f", "/Subtype/Form/BBox[0 0 9 9]")
    note = "<</Type/Annot/Subtype/Text/Rect[0 0 9 9]/Contents(Repriced at 6.10)>>"
    preview, picture = seen(pdf(("", "/Annots[4 0 R 6 0 R]"), objects=[stamp, look, note]))
    assert picture.getpixel((1000, 300)) == RED
    assert preview.notes == ["Page 1 has a comment: Repriced at 6.10"]


def test_pages_past_the_limit_are_named_and_reached_and_a_turned_page_is_upright():
    content = pdf(*[("", "")] * 3, ("1 0 0 rg 0 0 100 100 re f", "/Rotate 90"))
    first, _ = seen(content)
    assert first.notes == ["Pages 1 to 3 of 4 are shown."]
    assert [(link.label, link.query) for link in first.more] == [("Next pages", "part=2")]
    last, picture = seen(content, part=2)
    assert last.notes == ["Page 4 of 4 is shown."]
    assert [link.label for link in last.more] == ["Earlier pages"]
    assert (picture.size, picture.getpixel((900, 9)), picture.getpixel((9, 1900))) == ((1000, 2000), RED, WHITE)
    with pytest.raises(NoSuchPlace):
        seen(content, part=3)


def test_a_file_inside_a_pdf_is_an_attachment():
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(("", ""))))
    writer.add_attachment("deals.csv", b"Malin,7.25")
    content = written(writer.write)
    assert [link.label for link in seen(content)[0].attachments] == ["deals.csv"]
    assert rendering.preview("a.pdf", content, Place("1"))[0].rows == [["Malin", "7.25"]]


@pytest.mark.parametrize(
    ("mode", "dark", "paper"),
    [("I;16", 3000, 60000), ("I;16", 300, 4095), ("I", 9000, 2**24), ("F", 0.1, 0.9), ("1", 0, 1), ("L", 0, 255)],
)
def test_a_scan_of_any_depth_is_dark_on_light(mode, dark, paper):
    page = Image.new(mode, (20, 20), paper)
    page.putpixel((5, 5), dark)
    picture = seen(tiff(page))[1].convert("L")
    assert picture.getpixel((5, 5)) == 0
    assert picture.getpixel((15, 15)) > 250


def test_a_deep_scan_whose_zero_is_white_is_not_a_negative():
    page = Image.new("I;16", (20, 20), 0)
    page.putpixel((5, 5), 65535)
    black_is_zero = b"\x06\x01\x03\0\x01\0\0\0\x01"
    picture = seen(tiff(page).replace(black_is_zero, black_is_zero[:-1] + b"\0"))[1]
    assert (picture.getpixel((5, 5)), picture.getpixel((15, 15))) == (BLACK, WHITE)


def test_every_page_of_a_fax_is_shown_in_its_true_shape():
    pages = [Image.new("1", (100, 50), colour) for colour in (1, 0, 1, 0)]
    content = tiff(*pages, compression="group4", dpi=(200, 100))
    preview, picture = seen(content)
    assert [picture.getpixel((50, top)) for top in (90, 200, 300)] == [WHITE, BLACK, WHITE]
    assert preview.notes == ["Pages 1 to 3 of 4 are shown."]
    assert seen(content, part=2)[1].getcolors() == [(100 * 100, BLACK)]


def test_a_hairline_survives_shrinking():
    page = Image.new("1", (3000, 3000), 1)
    for left in range(100, 2900, 280):
        page.paste(0, (left, 0, left + 1, 3000))
    picture = seen(tiff(page, compression="group4"))[1].convert("L")
    marks = "".join("x" if picture.getpixel((left, 9)) < 230 else " " for left in range(picture.width))
    assert len(marks.split()) == 10


@pytest.mark.parametrize("format", ["TIFF", "JPEG", "PNG"])
def test_a_picture_taken_sideways_is_turned(format):
    page, exif = Image.new("L", (80, 40), 255), Image.Exif()
    page.paste(0, (0, 0, 40, 40))
    exif[274] = 6  # turn it clockwise
    picture = seen(written(lambda file: page.save(file, format, exif=exif)))[1]
    assert (picture.size, picture.getpixel((30, 9)), picture.getpixel((9, 70))) == ((40, 80), BLACK, WHITE)


def test_a_long_screenshot_keeps_its_width():
    preview, picture = seen(written(lambda file: Image.new("L", (800, 10_000)).save(file, "PNG")))
    assert picture.width == 800
    assert preview.notes == ["Pages 1 to 3 of 4 are shown."]
