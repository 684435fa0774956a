import pytest

from compliance.evidence.readers import rendering
from compliance.evidence.readers.shown import Place
from tests.compliance.evidence.files import mail, msg, png, relations, zipped


def seen(content, name="quote.eml", **place):
    return rendering.preview(name, content if isinstance(content, bytes) else content.as_bytes(), Place(**place))[0]


@pytest.mark.parametrize("cte", ["base64", "quoted-printable", "8bit"])
@pytest.mark.parametrize("charset", ["utf-8", "windows-1252", "iso-8859-15"])
def test_a_mail_is_decoded(cte, charset):
    preview = seen(mail("Café: €7.25 = firm", cte=cte, charset=charset))
    assert preview.text == "Café: €7.25 = firm"
    assert preview.headers == [
        *("From: Café Gas <desk@example.com>", "To: buyer@example.com"),
        *("Date: Mon, 17 Nov 2025 07:40:00 -0800", "Subject: Offre ferme à Malin"),
    ]


def test_a_wrong_character_set_and_a_bad_date_lose_nothing():
    preview = seen(b"Date: Monday\nSubject: Caf\xe9\nContent-Type: text/plain; charset=x-unknown\n\n\x807.25")
    assert (preview.headers, preview.text) == (["Date: Monday", "Subject: Café"], "€7.25")


def test_html_is_shown_as_text_and_its_plain_twin_is_at_hand():
    html = """<html><head><title>T</title><style>p {color: red}</style></head><body><script>go()</script>
    <div style="DISPLAY: none">Price 1.00</div><p>Firm&nbsp;&amp; final:<br>was <s>6.00</s></p>
    <table><tr><td><p>Malin</p></td> <td>$7.25</td></tr><tr><td>Topock<td>$8.10</table>
    <img src="https://example.com/seen.gif" alt="logo"></body></html>"""
    preview = seen(message := mail("Price 2.00", html))
    assert preview.text == "Firm & final:\nwas [struck out: 6.00]\nMalin | $7.25\nTopock | $8.10\n[picture: logo]"
    assert "Hidden text is left out: Price 1.00" in preview.notes
    assert "example.com/seen" not in str(preview)
    assert seen(message, attachment="1").text.strip() == "Price 2.00"


def test_attachments_are_named_and_opened_within_a_forwarded_mail():
    inner = mail("As agreed", attached=[("deals.csv", b"Malin,7.25")])
    message = mail("See these", attached=[("screen.png", png()), ("", inner), ("run.exe", b"MZ\0")])
    assert [(link.label, link.query) for link in seen(message).attachments] == [
        *(("screen.png", "attachment=1"), ("Offre ferme à Malin.eml", "attachment=2"), ("run.exe", "attachment=3")),
    ]
    assert seen(message, attachment="1").picture
    assert seen(message, attachment="2").attachments[0].query == "attachment=2.1"
    assert seen(message, attachment="2.1").rows == [["Malin", "7.25"]]
    assert (seen(message, attachment="3").name, seen(message, attachment="3").text) == ("run.exe", None)


def test_text_on_both_sides_of_a_pasted_picture_is_shown():
    message = mail("Before", attached=[("screen.png", png())])
    message.add_attachment("After: 7.25", disposition="inline")
    assert seen(message).text == "Before\n\nAfter: 7.25"


def test_an_outlook_message_is_read():
    content = msg("Malin", "Firm at 7.25", "deals.csv", b"Malin,7.25")
    preview = seen(content, "quote.msg")
    assert (preview.text, preview.headers) == ("Firm at 7.25", ["From: <desk@example.com>", "Subject: Malin"])
    assert seen(content, "quote.msg", attachment="1").rows == [["Malin", "7.25"]]


def test_long_text_is_paged_without_splitting_a_figure():
    content = ("x " * 1999 + "7.25 firm").encode()
    first, second = seen(content, "chat.txt"), seen(content, "chat.txt", part=2)
    assert (first.notes, first.more[0].query) == (["This is part 1 of 2 of the text."], "part=2")
    assert first.text + second.text == content.decode()
    assert second.text == "7.25 firm"


def test_a_word_file_is_shown_as_text_with_its_changes():
    def run(text, style=""):
        return f"<r><rPr>{style}</rPr><t>{text}</t></r>"

    change = f"<del><r><delText>6.00</delText></r></del><ins>{run('7.25')}</ins>"
    price = f"<p>{run('Price ')}{change}{run('1', '<vanish/>')}</p>"
    table = f"<tbl><tr><tc><p>{run('Malin')}</p></tc><tc><p>{run('Firm')}</p></tc></tr></tbl>"
    namespace = 'xmlns="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    parts = {
        "_rels/.rels": relations(officeDocument="word/document.xml"),
        "word/_rels/document.xml.rels": relations(header="header1.xml"),
        "word/document.xml": f"<document {namespace}><body>{price}{table}</body></document>",
        "word/header1.xml": f"<hdr {namespace}><p>{run('Draft')}</p></hdr>",
    }
    preview = seen(zipped(parts), "letter.docx")
    assert preview.text == "Price [struck out: 6.00]7.25\nMalin | Firm"
    assert preview.notes[1:] == ["Hidden text is left out: 1", "A header reads: Draft"]
