"""Each role's job, from its first screen."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("browser")


class Person:
    """Uses only the keyboard, if asked to: Tab to reach a control, then Enter, Space or typing."""

    def __init__(self, page, keyboard):
        self.page, self.keyboard = page, keyboard

    def reach(self, control):
        control.wait_for()
        for _ in range(200):
            if control.evaluate("node => node === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {control}")

    def go(self, name):
        main = self.page.locator("main")
        control = main.get_by_role("link", name=name).or_(main.get_by_role("button", name=name)).first
        with self.page.expect_navigation():
            self.keyboard and self.reach(control)
            self.page.keyboard.press("Enter") if self.keyboard else control.click()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), self.page.url

    def enter(self, label, text, within=None):
        control = (within or self.page.locator("main")).get_by_label(label).first
        self.keyboard and self.reach(control)
        if control.evaluate("node => node.tagName") == "SELECT":
            control.select_option(label=text)
        else:
            control.fill(text)

    def confirm_suggestions(self, script=True):
        """Waits for the upload table's files to be read, and vouches for whatever was filled in."""
        if script:  # without one, the page says that they are being read until it is sent
            expect(self.page.locator("[data-reading]")).to_have_count(0, timeout=60_000)
        if self.page.locator("[data-confirm]").is_visible():
            self.choose("I have checked the suggested values")

    def choose(self, label):
        control = self.page.get_by_label(label).first
        if self.keyboard:
            group = self.page.locator(f"[name={control.get_attribute('name')}]")
            chosen = group.and_(self.page.locator("[type=radio]:checked"))  # Tab stops at that one
            self.reach(chosen if chosen.count() else group.first)
            self.page.keyboard.press("Space")
            for _ in range(group.count()):
                if not control.is_checked():
                    self.page.keyboard.press("ArrowDown")
        control.check()

    def sees(self, text):
        expect(self.page.locator("main")).to_contain_text(text)


@pytest.mark.parametrize(
    ("resource", "setting", "keyboard"),
    [("EXAMPLE_2_CC1", {}, False), ("EXAMPLE_3_PEAKER", {"script": False, "width": 375}, True)],
    ids=["desktop", "phone-keyboard-no-script"],
)
def test_an_audit_passes_through_every_role(visit, resource, setting, keyboard):
    trader, auditor, lead, adr = (
        Person(visit(name, **setting), keyboard)
        for name in ("example-coordinator", "auditor", "audit-lead", "adr-administrator")
    )
    today = timezone.localdate()
    day = today + timedelta(days=3)

    trader.page.goto("/requests/")
    trader.go("File a request")
    trader.enter("Resource ID", resource)
    trader.choose("Day-Ahead Market")
    trader.enter("Trading Day", day.isoformat())
    trader.choose("Minimum load")
    trader.enter("Amount requested", "$725.00")
    trader.go("Preview the answer")
    trader.sees("Nothing has been filed")
    trader.go("File the request")
    trader.sees("Capped")

    auditor.page.goto(trader.page.url)
    auditor.go("Open an audit")
    auditor.go("Open the audit")
    case = re.search(r"RLA-\d+", auditor.page.locator("h1").inner_text())[0]

    trader.page.goto("/")
    trader.go(case)
    trader.go("Submit the response")
    trader.sees("Still missing")
    trader.go("Upload documents")
    files = {"sums.csv": "price,cost\n6.00,725\n", "quote.txt": "6.00 delivered"}
    if keyboard:
        chosen = [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
        trader.page.get_by_label("Choose files").set_input_files(chosen)
        trader.go(re.compile("^Upload$"))
    else:
        drop(trader.page, files)
        expect(trader.page.get_by_text("Ready", exact=True)).to_have_count(2)
    sums, quote = (trader.page.locator("[data-rows] tbody", has_text=name) for name in files)
    trader.enter("Kind", "Cost calculation", sums)
    trader.enter("Kind", "Supplier's quote", quote)
    for label, text in (("Date made", today.isoformat()), ("Gas day", day.isoformat()), ("Price (", "6.00")):
        trader.enter(label, text, quote)
    trader.confirm_suggestions(setting.get("script", True))
    trader.go(re.compile("^Upload$"))
    trader.go("Submit the response")
    trader.enter("Statement", "Zażółć <b>gęślą</b>")
    trader.go("Submit the response")
    trader.sees("SHA-256")

    auditor.page.goto("/")
    auditor.go(case)
    auditor.go(re.compile(r"^Request \d+$"))
    auditor.sees("the cost with the 125% multiplier applied")
    auditor.sees("6.00 delivered")
    auditor.go(case)
    auditor.go("Draft the determination")
    auditor.choose("Unsupported")
    auditor.enter("Reasons", "It adds the multiplier.")
    auditor.go("Save the draft")

    lead.page.goto("/")
    lead.go(case)
    lead.go("Countersign the draft")
    lead.go("Countersign and issue")
    lead.sees("In force")

    trader.page.goto("/")
    trader.go(case)
    trader.go("Ask for ADR")
    trader.enter("Grounds", "The cost is right.")
    trader.go("Ask for ADR")

    adr.page.goto("/")
    adr.go(case)
    adr.sees("Zażółć <b>gęślą</b>")
    adr.go("Record the ADR outcome")
    adr.sees("Lifted on")
    adr.choose("Overturned")
    adr.go("Record the outcome")
    adr.go("Strike out the ADR outcome")
    adr.enter("Reason", "It was another case.")
    adr.go("Preview the effect")
    adr.go("Confirm")
    adr.sees("ADR pending")


def drop(page, files):
    carrier = page.evaluate_handle(
        """files => {
          const carrier = new DataTransfer();
          for (const [name, text] of Object.entries(files)) carrier.items.add(new File([text], name));
          return carrier;
        }""",
        files,
    )
    page.locator("[data-drop]").dispatch_event("drop", {"dataTransfer": carrier})


def test_an_administrator_imports_assigns_and_changes_the_calendar(visit):
    person = Person(visit("administrator"), keyboard=True)
    person.page.goto("/imports/resources/")
    rows = b"resource_id,name\nINVENTED_1,Invented unit\n"
    person.page.locator("[type=file]").set_input_files({"name": "units.csv", "mimeType": "text/csv", "buffer": rows})
    person.go("Preview")
    person.sees("INVENTED_1")
    person.go("Confirm the import")

    person.page.goto("/resources/?q=invented")
    person.go("INVENTED_1")
    person.go("Assign a coordinator")
    person.enter("Scheduling Coordinator", "Sample Generation Services (SMPL)")
    person.go("Assign")
    person.sees("Sample Generation Services")

    person.page.goto("/calendar/")
    person.go("Change the calendar")
    person.enter("Day", "2098-03-04")
    person.choose("A holiday")
    person.enter("Reason", "An invented holiday")
    person.go("Change the calendar")
    person.sees("An invented holiday")


def test_an_auditor_decides_a_manual_request_and_exports_the_cases(visit):
    person = Person(visit("auditor"), keyboard=False)
    person.go("Manual request 1")
    person.go(re.compile("^Decide$"))
    person.choose("Deny")
    person.enter("Reasons", "The quote is for another hub.")
    person.go(re.compile("decision|Decide"))
    person.sees("Denied")

    person.page.goto("/cases/?status=adr_pending")
    with person.page.expect_download() as download:
        person.page.get_by_role("link", name="CSV").click()
    assert "FICTION_1_UNIT 1" in download.value.path().read_text()
