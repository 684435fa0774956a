"""The upload script, and a form that outlives its sign-in. They change a case only by adding documents."""

import io
import re
import zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import enter_password
from tests.browser.test_every_page import problems_of
from tests.compliance.evidence.files import locked_pdf, mail, xlsx

pytestmark = pytest.mark.xdist_group("browser")

USER = "example-coordinator"
DROP = """names => {
    const dataTransfer = new DataTransfer();
    names.forEach((name) => dataTransfer.items.add(new File([name], name)));
    document.querySelector("[data-drop]").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def upload_page(visit, **options):
    page = visit(USER, **options)
    cases = page.request.get("/api/v1/cases/?kind=reference_level_audit").json()["results"]
    case = next(case for case in cases if case["status"] == "awaiting_response")
    page.goto(f"/cases/{case['id']}/upload/")
    return page


def choose(page, *names):
    files = [{"name": name, "mimeType": "text/plain", "buffer": name.encode()} for name in names]
    page.get_by_label("Choose files, or drop them here").set_input_files(files)


def upload(page):
    page.get_by_role("button", name="Upload", exact=True).press("Enter")


def test_dropped_files_are_sent_ahead_and_survive_a_mistake(visit):
    page = upload_page(visit)
    page.evaluate(DROP, ["unwanted.txt", "dropped-1.txt", "dropped-2.txt"])
    expect(page.get_by_text("Ready", exact=True)).to_have_count(3)
    expect(page.get_by_role("progressbar").last).to_have_js_property("value", 1)
    page.get_by_role("button", name="Remove unwanted.txt").press("Enter")
    page.get_by_label("Kind", exact=True).first.select_option("quote")
    page.get_by_label("Price ($/MMBtu)", exact=True).first.fill("3.21")
    upload(page)
    expect(page.get_by_text("Say what kind of document this is.")).to_have_count(1)
    page.get_by_label("Kind", exact=True).last.select_option("calculation")
    upload(page)
    expect(page.get_by_role("row", name=re.compile(r"dropped-1\.txt.*\$3\.21"))).to_have_count(1)
    expect(page.get_by_role("row", name="dropped-2.txt")).to_contain_text("Cost calculation")
    expect(page.get_by_text("unwanted.txt")).to_have_count(0)


def test_a_zip_gives_way_to_its_files_and_they_are_described_at_once(visit):
    page = upload_page(visit)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name in ("zipped-1.txt", "zipped-2.txt", "run.exe", "__MACOSX/._zipped-1.txt"):
            archive.writestr(name, name)
    chosen = {"name": "all.zip", "mimeType": "application/zip", "buffer": content.getvalue()}
    page.get_by_label("Choose files, or drop them here").set_input_files(chosen)
    expect(page.get_by_text("Skipped the system files in all.zip: __MACOSX.")).to_be_visible()
    expect(page.get_by_role("alert").filter(has_text="run.exe is of a type that is not accepted")).to_be_visible()
    page.get_by_label("Kind for all").select_option("invoice")
    page.get_by_role("button", name="Apply to all").press("Enter")
    expect(page.get_by_label("Kind", exact=True).last).to_have_value("invoice")
    upload(page)
    expect(page.get_by_role("row", name=re.compile(r"zipped-\d\.txt.*Invoice"))).to_have_count(2)


def test_a_refused_file_gets_no_row_and_is_not_counted(visit):
    page = upload_page(visit)
    choose(page, "damaged.zip")
    expect(page.get_by_text("damaged.zip cannot be unpacked")).to_be_visible()
    expect(page.get_by_text("Files added")).to_have_count(0)
    expect(page.get_by_label("Kind", exact=True)).to_have_count(0)
    choose(page, "run.exe", "kept.txt")
    expect(page.get_by_text("run.exe is of a type")).to_be_visible()
    expect(page.get_by_text("Files added: 1.")).to_be_visible()
    page.get_by_label("Kind", exact=True).select_option("quote")
    page.get_by_label("Kind for all").select_option("invoice")
    page.get_by_role("button", name="Apply to all").press("Enter")
    expect(page.get_by_role("button", name="Replace those too")).to_be_visible()
    assert problems_of(page, "upload-differing") == []
    upload(page)
    expect(page.locator("tr", has_text="kept.txt")).to_contain_text("Supplier's quote")


def test_the_filled_table_and_the_pages_that_mend_a_document_meet_wcag_and_fit_a_phone(visit):
    page = upload_page(visit)
    choose(page, "mistaken.txt")
    page.get_by_label("Kind", exact=True).select_option("quote")
    problems = problems_of(page, "upload-chosen")
    page.get_by_role("button", name="Add a line").press("Enter")
    expect(page.get_by_label("Gas day", exact=True).nth(1)).to_be_focused()
    page.get_by_label("Last day", exact=True).last.fill("2025-01-01")
    upload(page)
    expect(page.get_by_text("has a last day but no first")).to_be_visible()
    problems += problems_of(page, "upload-mistake")
    page.get_by_label("Leave this line out").check()
    upload(page)
    page.wait_for_url(re.compile(r"/cases/\d+/$"))
    page.goto(page.locator("a", has_text="mistaken.txt").get_attribute("href"))
    links = ("Correct its description", "Replace it", "Withdraw it", "Take it back")
    for name, address in [(name, page.get_by_role("link", name=name).get_attribute("href")) for name in links]:
        page.goto(address)
        problems += problems_of(page, name)
    page.get_by_label("Reason").fill("It is another customer's.")
    page.get_by_role("button", name="Take it back").press("Enter")
    expect(page.get_by_text("The file is taken back.")).to_be_visible()
    assert problems == []


def test_a_locked_file_is_flagged_as_it_is_chosen_and_previews_meet_wcag(visit):
    def fill(book):
        sheet = book.add_worksheet("Deals")
        for row in range(45):
            sheet.write_row(row, 0, range(20))
        book.add_worksheet("Old").hide()

    page = upload_page(visit)
    sent = {"locked.pdf": locked_pdf(), "deals.eml": mail("Firm", attached=[("deals.xlsx", xlsx(fill))]).as_bytes()}
    chosen = [{"name": name, "mimeType": "application/octet-stream", "buffer": held} for name, held in sent.items()]
    page.get_by_label("Choose files, or drop them here").set_input_files(chosen)
    expect(page.get_by_text("locked.pdf is locked with a password")).to_be_visible()
    for kind in page.get_by_label("Kind", exact=True).all():
        kind.select_option("other")
    upload(page)
    page.wait_for_url(re.compile(r"/cases/\d+/$"))
    page.goto(page.locator("a", has_text="deals.eml").get_attribute("href"))
    expect(page.get_by_text("Subject: Offre ferme à Malin")).to_be_visible()
    problems = problems_of(page, "preview-mail")
    page.get_by_role("link", name="deals.xlsx").press("Enter")
    expect(page.get_by_text("“Old” is hidden")).to_be_visible()
    assert problems + problems_of(page, "preview-workbook") == []


def test_the_form_waits_for_a_file_that_is_still_on_its_way(visit):
    page, held = upload_page(visit), []
    page.route("**/files/stage/", lambda route: held.append(route))
    choose(page, "slow.txt")
    expect(page.get_by_label("Kind", exact=True)).to_be_focused()
    page.get_by_label("Kind", exact=True).select_option("other")
    upload(page)
    expect(page.get_by_text("as soon as the files have arrived")).to_be_visible()
    held[0].continue_()
    expect(page.locator("tr", has_text="slow.txt")).to_have_count(1)


@pytest.mark.parametrize("script", [True, False])
def test_an_upload_outlives_its_sign_in(visit, demo, script):
    page, name = upload_page(visit, script=script, width=375), f"held-{script}.txt"
    page.context.clear_cookies(name="sessionid")
    choose(page, name)
    page.get_by_label("Kind", exact=True).first.select_option("invoice")
    upload(page)
    expect(page.get_by_text("What you entered is kept")).to_be_visible()
    enter_password(page, USER, demo.accounts()[USER]["password"])
    page.get_by_role("button", name="Send it now").press("Enter")
    expect(page.locator("tr", has_text=name)).to_contain_text("Invoice")
