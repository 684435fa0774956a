"""The main job on real input: a real resource, in the gas price spike of January 2024.

It starts from an empty data folder. Until the case has closed, everything after `serve` is done on our own pages.
"""

import io
import re
import zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import visiting
from tests.browser.test_every_page import problems_of
from tests.browser.test_jobs import Person
from tests.service import Service, code_for

pytestmark = pytest.mark.xdist_group("browser")

RESOURCE = "ALAMIT_7_UNIT 3"
PASSWORD = "plum tractor velvet 91"
# The public files give no coordinator, heat rate, transport rate or charges, so those are invented.
COSTS = f"""\
RES_ID,EFFECTIVE_DATE,FUEL_TYPE,FUEL_REGION,MIN_LOAD_COST,VOM,HEAT_MW_OUTPUT,HEAT_HEAT_RATE,STRT_STARTUP_FUEL
{RESOURCE},2020-01-01,gas,FRSCE3,100,2,10,8000,100
{RESOURCE},2020-01-01,,,,,40,7700,
{RESOURCE},2020-01-01,,,,,50,7900,
"""
RATES = "date,region,rate\n2024-01-01,FRSCE3,0.50\n"
CHARGES = "date,gmc,bid_segment_fee\n2024-01-01,0,0\n"
# The gas price claimed for each Trading Day of January, and its cost: 80 MMBtu an hour, plus $100.
CLAIMS = {12: ("9.00", "820"), **dict.fromkeys((13, 14, 15, 16), ("17.25", "1480")), 17: ("12.00", "1060")}
FILES = {
    "thursday-quote.txt": "Imaginary Gas Supply quotes $9.00 delivered for January 12.",
    "friday-package.txt": "Imaginary Gas Supply sold January 13 to 16 at $17.25 delivered.",
    "calculation.txt": "80 MMBtu x price + $100",
    "payroll.txt": "Not meant for the auditors.",
}
DESCRIPTIONS = {
    "thursday-quote.txt": {
        **{"Kind": "Supplier's quote", "Date made": "2024-01-11", "Time": "07:30"},
        **{"Gas day": "2024-01-12", "Price (": "9.00"},
    },
    "friday-package.txt": {
        **{"Kind": "Invoice", "Date made": "2024-01-12", "Time": "07:30"},
        **{"Gas day": "2024-01-13", "Last day": "2024-01-16", "Price (": "17.25"},
    },
    "calculation.txt": {"Kind": "Cost calculation"},
    "payroll.txt": {"Kind": "Invoice"},
}


def join(visit, link, name, *, staff=True):
    """Makes an account at a one-time link. Staff then set up their second factor."""
    person = Person(visit(), keyboard=False)
    person.page.goto(link)
    person.enter("First name", name.capitalize())
    if "/setup/" in link:
        assert problems_of(person.page, "first-administrator") == []
        person.enter("Email address", f"{name}@example.com")
    person.enter("Username", name)
    for box in person.page.locator("[type=password]").all():
        box.fill(PASSWORD)
    person.go("Create my account")
    if staff:
        person.enter("Code", code_for(person.page.locator("main code").inner_text()))
        person.go("Turn it on")
    return person


def start(administrator, task):
    administrator.page.goto("/")
    administrator.go(task)


def invite(administrator, visit, name, role):
    administrator.enter("Email address", f"{name}@example.com")
    administrator.page.get_by_role("radio", name=role, exact=True).check()
    administrator.choose("Show me a link to pass on")
    administrator.go("Make the invitation")
    link = administrator.page.get_by_label("The link").input_value()
    return join(visit, link, name, staff=role != "Scheduling Coordinator")


def upload(person, file):
    """Imports a real file, or text, on the page that is open."""
    if isinstance(file, str):
        file = {"name": "invented.csv", "mimeType": "text/csv", "buffer": file.encode()}
    person.page.locator("main [type=file]").set_input_files(file)
    person.go("Preview")
    person.go("Confirm the import")
    person.sees("is imported")


def set_up_the_office(administrator, visit):
    start(administrator, "Name your organisation")
    administrator.enter("Name of the organisation", "Example Operator")
    administrator.go("Save")
    administrator.go("Send a test mail")
    administrator.go("Send a test mail")
    start(administrator, "Check the calendar")
    administrator.go("These holidays are right")
    people = []
    for name, role in (("auditor", "Auditor"), ("lead", "Audit lead"), ("adr", "ADR administrator")):
        start(administrator, "Invite the staff")
        people.append(invite(administrator, visit, name, role))
    start(administrator, "Add Scheduling Coordinators")
    administrator.enter("Scheduling Coordinator ID", "EXMP")
    administrator.enter("Name", "Example Power")
    administrator.enter("Address for formal notices", "desk@example.com")
    administrator.go("Add the coordinator")
    return *people, invite(administrator, visit, "trader", "Scheduling Coordinator")


def load(administrator, real_data):
    start(administrator, "Import resources")
    upload(administrator, next(real_data.glob("*ATL_GEN_CAP_LST*.csv")))
    start(administrator, "Assign resources to coordinators")
    administrator.enter("Resource IDs", RESOURCE)
    administrator.enter("Scheduling Coordinator", "Example Power (EXMP)")
    administrator.enter("From", "2020-01-01")
    administrator.go("Preview")
    administrator.go("Confirm the assignments")
    start(administrator, "Import cost data")
    upload(administrator, COSTS)
    prices = {"Fuel prices": next(real_data.glob("prc_fuel_FRSCE3_daily*.csv"))}
    for kind, file in (prices | {"Transport rates": RATES, "Market charges": CHARGES}).items():
        start(administrator, "Import prices")  # which leads to whatever is still missing
        expect(administrator.page.locator("h1")).to_have_text(kind)
        upload(administrator, file)
    administrator.page.goto("/setup/")
    administrator.sees("9 of 9 tasks are done")
    administrator.page.goto("/")
    expect(administrator.page.locator("main")).not_to_contain_text("Set up the service")


def zipped():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in FILES.items():
            archive.writestr(name, text)
    return {"name": "evidence.zip", "mimeType": "application/zip", "buffer": content.getvalue()}


def pick_up(person, case):
    person.page.goto("/")
    person.go(case)


def open_audit(auditor):
    rows = [
        f"{RESOURCE},DAM,minimum_load,2024-01-{day},{cost},{price},2024-01-{day - 1}T09:00:00-08:00\n"
        for day, (price, cost) in CLAIMS.items()
    ]
    auditor.page.goto("/imports/requests/")
    upload(auditor, "resource,market,bid_type,trading_day,requested_amount,fuel_price,submitted_at\n" + "".join(rows))
    auditor.page.goto("/requests/")
    with auditor.page.expect_navigation():
        auditor.page.locator("main tbody a[href^='/requests/']").first.click()
    auditor.go("Open an audit")
    for box in auditor.page.locator("[name=requests]").all():
        box.check()
    auditor.go("Open the audit")
    return re.search(r"RLA-\d+", auditor.page.locator("h1").inner_text())[0]


def respond(trader, auditor, case):
    pick_up(trader, case)
    trader.go("Upload documents")
    trader.page.get_by_label("Choose files").set_input_files(zipped())
    for name, stated in DESCRIPTIONS.items():
        for label, text in stated.items():
            trader.enter(label, text, trader.page.locator("[data-rows] tbody", has_text=name))
    trader.confirm_suggestions()
    trader.go(re.compile("^Upload$"))

    trader.go("payroll.txt")
    wrong = trader.page.url
    assert FILES["payroll.txt"] in auditor.page.request.get(wrong).text()
    trader.go("Take it back")
    trader.enter("Reason", "It was in the folder by mistake.")
    trader.go("Take it back")
    assert FILES["payroll.txt"] not in auditor.page.request.get(wrong).text()

    pick_up(trader, case)
    trader.go("Submit the response")
    trader.sees("Jan 17, 2024")
    trader.go("Submit the response")


def ask_for_more(auditor, trader, case):
    pick_up(auditor, case)
    auditor.go("Ask for more information")
    auditor.enter("Information needed", "What did you rely on for January 17?")
    auditor.go("Ask for more information")

    trader.page.goto("/")
    due = trader.page.get_by_role("region", name="Due from you")
    expect(due).to_contain_text(re.compile(f"{case}.*information", re.DOTALL | re.IGNORECASE))
    trader.go(case)
    trader.sees("What did you rely on for January 17?")
    trader.go("Answer the request for information")
    trader.enter("Your answer", "A telephone call, of which we kept no record.")
    trader.go("Answer the request for information")
    trader.page.goto("/")
    trader.sees("Nothing is due from you.")


def draft(auditor, reasons):
    auditor.go("Draft the determination")
    auditor.enter("Reasons", reasons)
    auditor.go("Save the draft")


def review(auditor, case):
    pick_up(auditor, case)
    auditor.sees("we kept no record")
    auditor.go("Confirm tests 7 and 8")
    auditor.go("Confirm")
    rows = [
        r"\$820\.00\s+\$820\.00\s+thursday-quote.txt\s+Pass",
        *[r"\$1,480\.00\s+\$1,480\.00\s+friday-package.txt\s+Pass"] * 4,
        r"None\s+Fail",
    ]
    expect(auditor.page.locator("table.review tbody tr")).to_contain_text([re.compile(row) for row in rows])
    draft(auditor, "One day lacks support.")


def return_and_sign(lead, auditor, case):
    pick_up(lead, case)
    lead.go("Countersign the draft")
    lead.go("Return with a comment")
    lead.enter("Comment", "Name the day.")
    lead.go("Return the draft")

    pick_up(auditor, case)
    auditor.sees("Name the day.")
    draft(auditor, "No document prices January 17.")

    pick_up(lead, case)
    lead.go("Countersign the draft")
    lead.sees(re.compile(r"suspends .* for 60 days, until"))  # a first failure, 30.11.3.5(c)(1)
    lead.sees("No document prices January 17.")
    sees_five_days_supported_and_one_not(lead)
    lead.go("Countersign and issue")
    lead.sees("In force")


def sees_five_days_supported_and_one_not(person):
    for day in CLAIMS:
        outcome = "Unsupported" if day == 17 else "Supported"
        expect(person.page.get_by_role("row", name=f"Jan {day}, 2024").first).to_contain_text(outcome)


def dispute(trader, adr, case):
    pick_up(trader, case)
    sees_five_days_supported_and_one_not(trader)
    trader.go("Ask for ADR")
    trader.enter("Grounds", "The call took place.")
    trader.go("Ask for ADR")
    pick_up(adr, case)
    adr.go("Record the ADR outcome")
    adr.choose("Upheld")
    adr.go("Record the outcome")
    expect(adr.page.locator("h1")).to_contain_text("Closed")
    adr.sees("In force")


def test_an_empty_service_is_set_up_and_audits_a_holiday_weekend(real_data, chromium, data_folder, tmp_path):
    with Service(data_folder, CAISO_SWEEP_SECONDS="2").serving() as service, visiting(chromium, service) as visit:
        administrator = join(visit, re.search(r"http\S+/setup/\S+", service.log.read_text())[0], "administrator")
        auditor, lead, adr, trader = set_up_the_office(administrator, visit)
        load(administrator, real_data)

        case = open_audit(auditor)
        auditor.sees("No response yet")
        respond(trader, auditor, case)
        ask_for_more(auditor, trader, case)
        review(auditor, case)
        return_and_sign(lead, auditor, case)
        dispute(trader, adr, case)

        auditor.page.goto(adr.page.url)
        with auditor.page.expect_download() as download:
            auditor.page.get_by_role("link", name="Download the signed record").click()
        download.value.save_as(dossier := tmp_path / "dossier.zip")
        (key := tmp_path / "key.pem").write_text(service.run("signing_key"))
        assert "verifies" in service.run("verify_dossier", dossier, "--key", key)
        service.run("verify")  # any difference would fail the command
    with zipfile.ZipFile(dossier) as archive:
        contents = {archive.read(name) for name in archive.namelist()}
    assert [name for name, text in FILES.items() if text.encode() not in contents] == ["payroll.txt"]
