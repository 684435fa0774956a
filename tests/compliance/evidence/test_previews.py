import io
from functools import partial

import pytest
from PIL import Image

from compliance.evidence.readers import sandbox
from compliance.evidence.readers.shown import Place
from compliance.ledger.models import Action
from tests.compliance.evidence.files import flat_xlsx, mail, pdf, xlsx

LONG = pdf(*[("", "")] * 3, ("1 0 0 rg 0 0 200 100 re f", ""))
MAIL = mail("Firm <b>7.25</b>", attached=[("<i>.pdf", LONG), ("run.exe", b"MZ\0")], cte="base64").as_bytes()


@pytest.fixture
def sent(desk):
    def send(content, name):
        (document,) = desk.by_api(content, name).json()
        return f"{desk.page}documents/{document['id']}/", f"{desk.route}{document['id']}/"

    return send


def test_an_auditor_follows_a_mail_to_the_last_page_of_its_attachment(sent, world):
    (page, route), staff = sent(MAIL, "quote.eml"), world.browser(world.auditor)
    shown = staff.get(f"{page}view/").text
    assert "<pre>Firm &lt;b&gt;7.25&lt;/b&gt;</pre>" in shown
    assert 'attachment=1#viewer">&lt;i&gt;.pdf</a>' in shown
    assert 'attachment=1&amp;page=2#viewer">Next page' in staff.get(f"{page}view/?attachment=1").text
    assert f"{page}picture/?attachment=1&amp;page=4" in staff.get(f"{page}view/?attachment=1&page=4").text
    for address, place in ((page, "page=4"), (route, "part=2")):
        picture = staff.get(f"{address}picture/?attachment=1&{place}")
        assert Image.open(io.BytesIO(picture.content)).getpixel((9, 9)) == (255, 0, 0)
        assert picture["Content-Security-Policy"].startswith("sandbox")


def test_an_attachment_is_downloaded_only_if_it_would_be_accepted(sent, desk):
    for address in sent(MAIL, "quote.eml"):
        answer = desk.browser.get(f"{address}?attachment=1")
        assert (b"".join(answer.streaming_content), answer["Content-Disposition"][:10]) == (LONG, "attachment")
        assert Action.objects.latest("pk").text.startswith("Downloaded an attachment of document")
        assert [desk.browser.get(f"{address}?attachment={n}").status_code for n in (2, 3)] == [404, 404]


def test_the_page_and_the_api_show_the_visible_sheet_and_name_the_hidden_one(sent, desk):
    def fill(book):
        old, quote = book.add_worksheet("Old"), book.add_worksheet("Quote")
        old.write("A1", 4.125)
        quote.write("B2", 7.25)
        quote.activate()
        old.hide()

    page, route = sent(xlsx(fill), "quote.xlsx")
    shown = desk.browser.get(f"{page}view/").text
    assert "<td>7.25</td>" in shown
    assert "“Old” is hidden" in shown
    assert "<td>4.125" not in shown
    preview = desk.api.get(f"{route}preview/").json()
    table = {"name": "Quote", "columns": ["B"], "numbers": [2], "rows": [["7.25"]], "notes": [], "more": []}
    assert preview["tables"] == [table]
    assert desk.api.get(f"{route}preview/?{preview['more'][0]['query']}").json()["tables"][0]["rows"] == [["4.125"]]
    assert Action.objects.latest("pk").text.startswith("Previewed document")


def test_a_workbook_with_no_folders_is_accepted_unless_it_has_macros(sent, desk):
    page, _ = sent(flat_xlsx("<c><v>7.25</v></c>"), "flat.xlsx")
    assert "<td>7.25</td>" in desk.browser.get(f"{page}view/").text
    assert "holds macros" in desk.by_api(flat_xlsx("", **{"vbaProject.bin": b"x"}), "flat.xlsx").text


def test_a_document_is_called_partial_only_if_it_is(sent, desk):
    short, long = (desk.browser.get(f"{sent(b'7.25 ' * n, 'quote.txt')[0]}view/").text for n in (3, 900))
    assert "cut short" not in short
    assert "of the text" not in short
    assert "This is part 1 of 2 of the text" in long


def test_a_long_list_of_notes_is_folded_so_that_the_table_stays_in_view(sent, desk):
    page, _ = sent((b"x" * 300 + b"\n") * 10, "remarks.csv")
    shown, _, folded = desk.browser.get(f"{page}view/").text.partition("<summary>More notes: 2</summary>")
    assert "A8 is cut short" in shown
    assert "A10 is cut short" in folded


def test_a_place_that_the_file_lacks_is_refused(sent, desk):
    page, route = sent(LONG, "quote.pdf")
    for query, status in (
        ("part=3", 404),
        ("page=5", 404),
        ("attachment=1", 404),
        ("part=0", 400),
        ("attachment=1.1.1.1.1", 400),
    ):
        assert desk.browser.get(f"{page}view/?{query}").status_code == 404
        assert desk.api.get(f"{route}preview/?{query}").status_code == status


def test_xml_entities_are_not_expanded(sent, desk):
    sheet = (
        '<!DOCTYPE w [<!ENTITY a "7.25">]><worksheet><sheetData><row><c><v>&a;</v></c></row></sheetData></worksheet>'
    )
    page, _ = sent(flat_xlsx("", **{"deals.xml": sheet}), "flat.xlsx")
    assert "cannot be shown here" in desk.browser.get(f"{page}view/").text


def test_a_preview_that_ran_out_of_time_is_tried_again(sent, desk, monkeypatch):
    page, _ = sent(b"Firm at 7.25, if there is time", "quote.txt")
    with monkeypatch.context() as busy:
        busy.setattr(sandbox, "run", partial(sandbox.run, seconds=0))
        assert "took too long" in desk.browser.get(f"{page}view/").text
    assert "Firm at 7.25" in desk.browser.get(f"{page}view/").text


@pytest.mark.parametrize(("seconds", "answers"), [(20, True), (0, False)])
def test_a_reader_is_stopped_when_its_time_is_up(tmp_path, seconds, answers):
    (path := tmp_path / "quote.pdf").write_bytes(LONG)
    with path.open("rb") as file:
        assert bool(sandbox.run("preview", path.name, file, Place(), seconds)) == answers
