import io

import pypdf
import pytest

from tests.compliance.evidence.files import written
from tests.compliance.extraction.made import QUOTE, cells, drawn_pdf, read, span_of


def table(canvas):
    """By columns, from the right, so that the order in the file is no help."""
    for column in (2, 1, 0):
        for down, row in enumerate(QUOTE):
            if column < len(row):
                canvas.drawString(60 + 120 * column, 300 - 14 * down, row[column])


def test_words_are_gathered_into_spans_and_rows_with_their_places():
    def letter_by_letter(canvas):
        canvas.setFont("Courier", 10)
        for index, letter in enumerate("Offer is 14.81  firm"):
            canvas.drawString(60 + 6 * index, 300, letter.strip())

    text = read(drawn_pdf(table, letter_by_letter), "quote.pdf")
    assert [(page.label, page.by_ocr) for page in text.pages] == [("page 1", False), ("page 2", False)]
    assert [cells(page) for page in text.pages] == [QUOTE, [["Offer is 14.81", "firm"]]]
    assert span_of(text.pages[0], "$14.81").box == pytest.approx((300 / 600, 117 / 400, 337 / 600, 131 / 400), abs=0.01)
    assert text.problem == ""


def test_a_turned_page_is_read_upright():
    def sideways(canvas):
        canvas.translate(600, 0)
        canvas.rotate(90)
        table(canvas)

    writer = pypdf.PdfWriter(clone_from=io.BytesIO(drawn_pdf(table, table, sideways, sideways)))
    for page, angle in zip(writer.pages, (90, 180, 0, 90), strict=True):
        page.rotate(angle)
    pages = read(written(writer.write), "quote.pdf").pages
    assert [cells(page) for page in pages] == [QUOTE] * 4
    assert [page.turned for page in pages] == [270, 180, 90, 0]
    assert [span_of(page, "$14.81").box[0] for page in pages] == pytest.approx([0.5, 0.5, 0.75, 0.75], abs=0.01)


def test_a_form_field_sits_in_its_row():
    def form(canvas):
        for top, label in ((300, "Price:"), (270, "Hub:"), (240, "Firm:")):
            canvas.drawString(60, top, label)
        canvas.drawString(220, 300, "per Dth")
        canvas.acroForm.textfield("14.81", x=100, y=294, width=100, height=20)
        canvas.acroForm.textfield("99.99", x=300, y=294, width=100, height=20, annotationFlags="hidden")
        canvas.acroForm.choice("m", options=[("Topock", "t"), ("Malin", "m")], x=100, y=264, width=100, height=20)
        canvas.acroForm.checkbox(checked=True, x=100, y=238, size=12)

    (page,) = read(drawn_pdf(form), "form.pdf").pages
    assert cells(page) == [["Price:", "14.81", "per Dth"], ["Hub:", "Malin"], ["Firm:", "☒"]]


def test_a_line_through_a_word_strikes_it_out_and_a_watermark_joins_no_row():
    def marked(canvas):
        canvas.drawString(60, 300, "12.10 14.81 firm")
        canvas.line(60, 304, 90, 304)
        canvas.line(93, 298, 123, 298)  # an underline
        canvas.translate(100, 280)
        canvas.rotate(45)
        canvas.drawString(0, 0, "FILE COPY")

    (page,) = read(drawn_pdf(marked), "quote.pdf").pages
    found = [[(span.text, span.struck_out) for span in row.spans] for row in page.rows]
    assert found == [[("12.10", True), ("14.81 firm", False)], [("FILE COPY", False)]]
