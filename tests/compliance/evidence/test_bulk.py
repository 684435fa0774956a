"""Many files at once: zips, the table's buttons and a CSV of descriptions. No test here runs JavaScript."""

import io
import zipfile
from datetime import date, time
from decimal import Decimal
from html import unescape
from html.parser import HTMLParser

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile

from audits.cases.selectors.documents import produced_in
from compliance.evidence.description_tables import read_sheet
from compliance.evidence.lines import PriceLine
from compliance.evidence.models import Document
from compliance.evidence.services import unpacking
from rules.errors import InputError

SHEET = (
    "\ufeffFile Name,Kind,Date made,Time,Gas Day,Last gas day,Price ($/MMBtu),Basis,Hub,Volume\r\n"
    'Friday.TXT,Invoice,11/14/2025,7:30 AM,11/15/2025,11/17/2025, $3.50 ,Delivered,Malin,"10,000"\r\n'
    "friday,,,,11/18/2025,,$3.75,commodity,,\r\n"
    ",,,,,,,,,\r\n"
    "evidence/sums.txt,Cost calculation,,,,,,,,\r\n"
)
FRIDAY = (
    PriceLine(date(2025, 11, 15), date(2025, 11, 17), Decimal("3.50"), "Malin", Decimal(10000), "delivered"),
    PriceLine(date(2025, 11, 18), price=Decimal("3.75"), basis="commodity"),
)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def locked():
    content = bytearray(zipped({"a.txt": "a"}))
    content[content.index(b"PK\x01\x02") + 8] |= 1  # the flag that says so, in the zip's directory
    return bytes(content)


def workbook():
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        book.add_worksheet().write(0, 0, "3.50")
    return content.getvalue()


def file(name, content):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def evidence():
    return file("evidence.zip", zipped({"evidence/friday.txt": "package", "evidence/sums.txt": "sums"}))


class Entries(HTMLParser):
    """What a browser would send of the form on a page."""

    def __init__(self, page):
        super().__init__()
        self.data, self._select = {}, None
        self.feed(page.text.partition("<template>")[0])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "select":
            self._select = attrs["name"]
        elif tag == "option" and "selected" in attrs:
            self.data[self._select] = attrs["value"]
        elif tag == "input" and attrs.get("name", "").startswith("form-") and attrs.keys() & {"value", "checked"}:
            self.data[attrs["name"]] = attrs.get("value", "on")


def press(desk, page, button="", **typed):
    sent = Entries(page).data | {f"form-{name}": value for name, value in typed.items()}
    return desk.browser.post(f"{desk.page}upload/", sent | ({"form-do": button} if button else {}))


@pytest.fixture
def blank(desk):
    return desk.browser.get(f"{desk.page}upload/")


def described(desk):
    return {each.document.filename: each.description for each in produced_in(desk.case)}


def test_a_zip_is_unpacked_and_its_system_files_are_named_as_skipped(desk):
    members = {"a/quote.txt": "a", "b/quote.txt": "b", "b/sums.xlsx": workbook(), "../up.txt": "up", "empty/": ""}
    members |= {"__MACOSX/a/._quote.txt": "x", "a/.DS_Store": "x", "Thumbs.db": "x"}
    answer = desk.by_api(zipped(members), "evidence.ZIP")
    assert [each["filename"] for each in answer.json()] == ["a - quote.txt", "b - quote.txt", "sums.xlsx", "up.txt"]
    assert answer["Skipped"] == "__MACOSX, a/.DS_Store, Thumbs.db"
    ahead = desk.ahead(zipped(members), "evidence.zip").json()
    assert len(ahead["files"]) == 4
    assert "__MACOSX" in ahead["notes"][0]
    assert ahead["problems"] == []


@pytest.mark.parametrize(
    ("content", "status", "cause"),
    [
        (zipped({"a.txt": "a", "more.zip": zipped({"b.txt": "b"})}), 400, "holds another archive, more.zip"),
        (zipped({"renamed.pdf": zipped({"b.txt": "b"})}), 400, "A nested zip is not unpacked"),
        (locked(), 400, "is locked with a password"),
        (zipped({"a.txt": "a" * 2**20, "b.txt": "b" * 2**21}), 413, "expands to 3 MB, past the limit of 2 MB"),
        (zipped({f"{n}.txt": "a" for n in range(51)}), 400, "holds 51 files"),
        (zipped({".DS_Store": "a"}), 400, "holds no files"),
        (zipped({"a.txt": "a"})[:40], 400, "damaged or incomplete"),
    ],
    ids=["nested", "nested under another name", "locked", "too large", "too many", "empty", "cut short"],
)
def test_a_bad_zip_is_refused_with_its_cause_and_nothing_else_is_lost(desk, monkeypatch, content, status, cause):
    monkeypatch.setattr(unpacking, "MAX_UNPACKED_BYTES", 2**21)
    back = desk.by_page(b"quote", **{"form-several": file("bad.zip", content)})
    for answer in (desk.by_api(content, "bad.zip"), desk.ahead(content, "bad.zip"), back):
        assert answer.status_code == status
        assert cause in answer.text
        assert Document.objects.count() == 0
    assert press(desk, back).status_code == 302
    assert list(Document.objects.values_list("filename", "price")) == [("quote.txt", Decimal("3.51"))]


def test_a_file_that_is_not_accepted_does_not_cost_the_rest_of_its_zip(desk, blank):
    back = press(desk, blank, several=file("all.zip", zipped({"a.txt": "a", "run.exe": "MZ"})))
    assert back.status_code == 400
    assert "run.exe is of a type that is not accepted" in back.text
    press(desk, back, **{"0-kind": "quote"})
    assert list(described(desk)) == ["a.txt"]


def test_forty_files_are_described_at_once(desk, blank):
    table = press(desk, blank, several=[file(f"{n}.txt", f"invoice {n}") for n in range(40)])
    table = press(desk, table, "apply", **{"0-hub": "Malin", "all-kind": "invoice", "all-hub": "Topock"})
    assert table.status_code == 200
    assert Document.objects.count() == 0
    table = press(desk, table, "overwrite")
    assert press(desk, table, **{"39-kind": "calculation", "3-price": "4", "all-price": "3.50"}).status_code == 302
    found = list(described(desk).values())
    assert [each.kind for each in found] == ["invoice"] * 39 + ["calculation"]
    assert found[0].lines[0].hub == "Topock"
    assert [(each.lines[0].hub, each.lines[0].price) for each in found[2:4]] == [("Topock", 3.5), ("Topock", 4)]


def test_apply_to_all_keeps_what_the_csv_said_and_gives_a_calculation_no_line(desk, blank):
    table = press(desk, blank, several=evidence(), sheet=file("about.csv", SHEET))
    table = press(desk, table, "apply", **{"all-hub": "Topock", "all-kind": "invoice", "all-price": "3.50"})
    assert "entries that differ are kept: Hub in 1 row; Price ($/MMBtu) in 1 row; Kind in 1 row." in table.text
    press(desk, table)
    friday, sums = described(desk).values()
    assert [line.hub for line in friday.lines] == ["Malin", "Topock"]
    assert sums.kind == "calculation"
    assert sums.lines == ()


def test_a_file_sent_twice_is_named_with_what_it_replaces_before_and_after_it_is_stored(desk, blank):
    said = {"0-kind": "quote", "0-dated": "2025-11-14", "1-kind": "invoice", "1-dated": "2025-11-17"}
    table = press(desk, blank, "check", several=[file("a.txt", "3.50"), file("b.txt", "3.50")], **said)
    for page in (table, desk.browser.get(press(desk, table).url)):
        assert "b.txt is the same file as a.txt, which is in an earlier row." in page.text
        assert "Its kind is Invoice, in place of Supplier's quote." in unescape(page.text)
        assert "It was made on Nov 17, 2025, in place of Nov 14, 2025." in page.text
    again = desk.browser.get(desk.by_page(b"3.50", "a.txt").url).text
    assert "a.txt is already in the case." in again
    assert "quote, in place of Invoice." in again
    assert "The two are one" not in desk.browser.get(desk.by_page(b"3.50", **{"form-0-kind": "calculation"}).url).text


def test_a_line_is_added_under_its_file_and_can_be_left_out(desk, blank):
    table = press(desk, blank, several=evidence())
    table = press(desk, table, "line-0", **{"0-kind": "invoice", "0-price": "1", "1-kind": "calculation"})
    table = press(desk, table, "line-0", **{"1-price": "2"})
    back = press(desk, table, **{"2-price": "3", "2-gas_day": "2025-11-18", "2-last_gas_day": "2025-11-17"})
    assert back.status_code == 400
    assert "before it starts" in back.text
    press(desk, back, **{"1-DELETE": "on", "2-last_gas_day": ""})
    assert {name: [line.price for line in each.lines] for name, each in described(desk).items()} == {
        "friday.txt": [1, 3],
        "sums.txt": [],
    }


def test_the_page_shows_what_lacks_support_before_anything_is_uploaded(desk, blank):
    assert "Requests that still lack support: 1 of 1" in blank.text
    said = {"0-kind": "quote", "0-dated": "2025-11-17", "0-time_of_day": "08:00", "0-gas_day": "2025-11-18"}
    table = press(desk, blank, "check", several=file("quote.txt", "3.50"), **said)
    assert "quote.txt has no price." in table.text
    table = press(desk, table, "check", **{"0-price": "3.50"})
    assert "Every request has a document" in table.text
    assert Document.objects.count() == 0


def test_an_untidy_csv_fills_the_table(desk, blank):
    table = press(desk, blank, several=evidence(), sheet=file("about.csv", SHEET))
    assert "about.csv describes 2 of the 2 files" in table.text
    assert Document.objects.count() == 0
    assert press(desk, table).status_code == 302
    friday, sums = described(desk).values()
    assert (friday.kind, friday.dated, friday.time_of_day) == ("invoice", date(2025, 11, 14), time(7, 30))
    assert friday.lines == FRIDAY
    assert sums.kind == "calculation"


def test_a_csv_is_kept_until_its_files_come(desk, blank):
    back = press(desk, blank, sheet=file("about.csv", SHEET))
    assert back.status_code == 400
    assert "about.csv, row 2" in back.text
    assert "is not among the files" in back.text
    press(desk, press(desk, back, "read", several=evidence()))
    assert described(desk)["friday.txt"].lines == FRIDAY


def test_the_api_takes_a_zip_and_a_csv(desk):
    assert "friday.txt, sums.txt" in desk.api.post(desk.route, {"file": evidence()}, "multipart").text
    answer = desk.api.post(desk.route, {"file": evidence(), "descriptions": file("about.csv", SHEET)}, "multipart")
    assert answer.status_code == 201
    assert described(desk)["friday.txt"].lines == FRIDAY


def test_a_name_in_two_folders_of_a_zip_is_said_to_match_two(desk, blank):
    both = file("all.zip", zipped({"all/jan/quote.txt": "a", "all/feb/quote.txt": "b"}))
    back = press(desk, blank, several=both, sheet=file("about.csv", "file,kind\nquote.txt,quote\n"))
    assert "matches 2 files, and could be all - feb - quote.txt or all - jan - quote.txt" in back.text
    press(desk, press(desk, back, sheet=file("about.csv", "file,kind\njan/quote,quote\nfeb/quote.txt,invoice\n")))
    assert [each.kind for each in described(desk).values()] == ["quote", "invoice"]


def test_a_csv_does_not_describe_two_files_of_one_name(desk, blank):
    twins = [file("quote.txt", "a"), file("quote.txt", "b")]
    back = press(desk, blank, several=twins, sheet=file("about.csv", "file,kind\nquote.txt,quote\n"))
    assert "matches 2 files of the same name" in back.text
    assert press(desk, back, "read", **{"0-DELETE": "on"}).status_code == 200


def test_a_note_on_the_encoding_asks_for_what_can_be_done_here():
    sheet = read_sheet(io.BytesIO("file,hub\na.txt,Peñasco\n".encode("cp1252")), "about.csv", ["a.txt"])
    assert sheet.notes == ["about.csv: not UTF-8, so read as Windows-1252. Save it as CSV UTF-8."]


@pytest.mark.parametrize(
    ("content", "ending"),
    [
        (b"file,hub\na.txt,Pe\xf1asco\na.txt,Pe\xc3\xb1asco\n", "is UTF-8 text. Save it as CSV UTF-8."),
        (b"kind,hub\nquote,Malin\n", "Use the template's headings, each once."),
        (b"file;gas_day\na.txt;03/04/2025\n", "Write dates as 2024-01-13."),
    ],
)
def test_a_fault_asks_for_no_option_that_the_page_lacks(content, ending):
    with pytest.raises(InputError) as refused:
        read_sheet(io.BytesIO(content), "about.csv", ["a.txt"])
    assert str(refused.value).endswith(ending)


def test_the_template_can_be_read(desk):
    template = desk.browser.get("/files/descriptions.csv").content
    said = read_sheet(io.BytesIO(template), "descriptions.csv", ["friday-package.pdf"]).files["friday-package.pdf"]
    assert (said["kind"], said["lines"][0].last_gas_day) == ("invoice", date(2024, 1, 16))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("a.txt,quote,2025-11-18,2025-11-17,3,", "row 2: The run of gas days ends on Nov 17, 2025, before it starts"),
        ("a.txt,quote,,,dear,", "row 2, column price: 'dear' is not a number"),
        ("a.txt,quote,,,3,\na.txt,invoice,,,4,", "row 3, column kind: an earlier row gives a.txt quote"),
        ("a,quote,,,3,", "matches 2 files, and could be a.pdf or a.txt"),
        ("a.txt,quote,,,3,7:30 ET", "is not a Pacific time of day"),
    ],
)
def test_a_fault_in_a_csv_is_placed(rows, cause):
    text = f"file,kind,gas_day,last_gas_day,price,time\n{rows}\n"
    with pytest.raises(InputError, match=cause):
        read_sheet(io.BytesIO(text.encode()), "about.csv", ["a.txt", "a.pdf"])
