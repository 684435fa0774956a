from datetime import date, datetime

import pytest

from compliance.evidence.readers.shown import runs_of
from tests.compliance.evidence.files import flat_xlsx, mail, msg, relations, xls, xlsx, zipped
from tests.compliance.extraction.made import cells, drawn_pdf, read


def described(row):
    return [(span.text, span.column, span.struck_out) for span in row.spans]


def test_a_workbook_gives_what_is_visible_with_iso_dates():
    def fill(book):
        sheet = book.add_worksheet("Deals")
        sheet.write(0, 0, date(2025, 11, 18), book.add_format({"num_format": "d-mmm"}))
        sheet.write(0, 1, datetime(2025, 11, 17, 7, 40), book.add_format({"num_format": 22}))  # noqa: DTZ001
        sheet.write(0, 2, "a hidden column")
        sheet.write(0, 4, 14.81, book.add_format({"num_format": "$0.000"}))
        sheet.write(1, 0, "a hidden row")
        sheet.write(2, 0, 12.1, book.add_format({"font_strikeout": True}))
        sheet.write(2, 1, -0.25, book.add_format({"num_format": "0.00;[Red]0.00"}))
        sheet.write(2, 3, 9.5, book.add_format({"num_format": '"14.81"'}))
        sheet.set_column(2, 2, options={"hidden": True})
        sheet.set_row(1, options={"hidden": True})
        (hidden := book.add_worksheet("Old")).write(0, 0, "a hidden sheet")
        hidden.hide()
        book.add_worksheet("Long").write_column(0, 20, range(100))

    deals, long = read(xlsx(fill), "deals.xlsx").pages
    assert (deals.label, long.label, len(long.rows)) == ("sheet Deals", "sheet Long", 100)
    assert list(map(described, deals.rows)) == [
        [("2025-11-18", 0, False), ("2025-11-17 07:40", 1, False), ("$14.810", 4, False)],
        [("12.1", 0, True), ("-0.25", 1, False), ("9.5", 3, False)],
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("deals.xls", xls(lambda book: book.add_sheet("Deals").write(0, 1, 14.81))),
        ("deals.xls", b"<table><tr><td></td><td>14.81</td></tr></table>"),
        ("deals.csv", b";14.81\r\n"),
        ("irregular.xlsx", flat_xlsx('<c r="B1" s="x"><v>14.81</v></c>')),
    ],
    ids=["xls", "HTML", "CSV", "irregular"],
)
def test_a_cell_keeps_its_column(name, content):
    text = read(content, name)
    assert [list(map(described, page.rows)) for page in text.pages] == [[[("14.81", 1, False)]]]
    assert text.problem == ""


def test_a_word_file_gives_its_header_tables_and_deletions():
    def part(root, body):
        return f'<{root} xmlns="http://schemas.openxmlformats.org/wordprocessingml/2006/main">{body}</{root}>'

    row = "<tc><p><r><t>Malin | firm</t></r></p></tc><tc><p/></tc><tc><p><r><t>14.81</t></r></p></tc>"
    deleted = "<del><r><delText>12.</delText></r><r><delText>10</delText></r></del>"
    body = f"<p><r><t>Was</t><tab/></r>{deleted}</p><tbl><tr>{row}</tr></tbl>"
    parts = {
        "_rels/.rels": relations(officeDocument="word/document.xml"),
        "word/_rels/document.xml.rels": relations(header="header.xml"),
        "word/header.xml": part("hdr", "<p><r><t>November 17</t></r></p>"),
        "word/document.xml": part("document", f"<body>{body}</body>"),
    }
    (page,) = read(zipped(parts), "memo.docx").pages
    assert list(map(described, page.rows)) == [
        [("November 17", None, False)],
        [("Was", None, False), ("12.10", None, True)],
        [("Malin | firm", 0, False), ("14.81", 2, False)],
    ]


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "cp1252"])
def test_a_chat_log_is_split_at_wide_gaps(encoding):
    log = "[06:41]\tCafé desk:  14.81 offer\r\n\r\n\x1b[2Jdone [picture]\r\n"
    (page,) = read(log.encode(encoding), "chat.txt").pages
    assert cells(page) == [["[06:41]", "Café desk:", "14.81 offer"], ["[2Jdone [picture]"]]


def test_a_mail_gives_its_headers_its_body_once_and_its_attachments():
    html = "<p><img alt=logo>Our offer</p><table><tr><td>Malin<td><s>12.10</s> 14.81</table>"
    inner = mail("Forwarded", attached=[("quote.pdf", drawn_pdf(lambda canvas: canvas.drawString(60, 300, "14.81")))])
    attached = [("bad.pdf", b"%PDF-1.4 cut"), ("deals.dat", b"\1\2"), ("smime.p7s", b"\1\2"), ("", inner)]
    text = read(mail("Our offer in plain text", html, attached), "offer.eml")
    labels = ["message", "Offre ferme à Malin.eml, message", "Offre ferme à Malin.eml, quote.pdf, page 1"]
    assert [page.label for page in text.pages] == labels
    *lines, table = text.pages[0].rows
    assert [row.text for row in lines] == [
        *("From: Café Gas <desk@example.com>", "Date: Mon, 17 Nov 2025 07:40:00 -0800"),
        *("Subject: Offre ferme à Malin", "To: buyer@example.com", "Our offer"),
    ]
    assert described(table) == [("Malin", 0, False), ("12.10", 1, True), ("14.81", 1, False)]
    assert text.problem == (
        "The attachment “bad.pdf” cannot be read. It may be damaged. "
        "The attachment “deals.dat” is of a type that is not read."
    )


def test_an_outlook_message_gives_its_attachment():
    text = read(msg("Offer", "See the file.", "deals.csv", b"Malin,14.81"), "offer.msg")
    assert [page.label for page in text.pages] == ["message", "deals.csv, table"]
    assert text.plain == "From: <desk@example.com>\nSubject: Offer\nSee the file.\nMalin  14.81"


def test_marks_of_striking_out_may_nest_and_hold_brackets():
    marked = "[1] [struck out: [struck out: a [b]] c][struck out: d] e]"
    assert runs_of(marked) == [("[1] ", False), ("a [b] cd", True), (" e]", False)]
