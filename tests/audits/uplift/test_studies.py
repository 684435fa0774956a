"""The unit's minimum load level is $375 without a request. It runs ten hours at 10 MW, after a start of $100."""

import io
import json
import zipfile
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command

from audits.automated_requests.services.filing import file_request
from audits.cases.services.recording import add_documents, take_step
from audits.cost_recovery.services import give_notice
from audits.dossiers.checking import verify_dossier
from audits.manual_requests.services import filing as manual
from audits.request_audits.services import auditing
from audits.uplift.models import UpliftStudy
from compliance.evidence.services.intake import Upload
from compliance.ledger.verification import verify
from rules.checks.bid_cost_recovery import BidCostRecovery
from tests import priced
from tests.uplift import B1, file, hours
from tests.world import TERMS, pt, unguarded


def day(bid=390, lmp=30, market="IFM", **changes):
    run = hours(*[{}] * 10, day="2025-11-18T00:00-08:00", mw=10, lmp=lmp, market=market)
    return file(run, pmin=10, bids={"start_up": 100, "minimum_load": bid}, **changes)


def ask(world, amount, at="2025-11-17 08:00", **changes):
    priced.letter_unit(world.unit1)
    terms = replace(TERMS, requested_amount=Decimal(amount), **changes)
    return file_request(world.sc1, world.unit1, terms, by=world.trader, now=pt(at))


def failed(world, request):
    case = auditing.open_audit([request], by=world.auditor, now=pt("2025-11-21 10:00"))
    auditing.submit_response(case, by=world.trader, now=pt("2025-12-02 16:30"))
    auditing.countersign(case, by=world.lead, draft=world.draft(case).pk, now=pt("2025-12-15 14:00"))
    return case


def verified(world, request, quantity, **found):
    notice = {"route": "caiso_evaluation", "quantity": Decimal(quantity), "amount": Decimal(1000)}
    case = give_notice(request, {**notice, "includes_imbalance_penalties": False}, by=world.trader)
    add_documents(case, [Upload(ContentFile(b"An invoice.", "invoice.txt"), "invoice")], by=world.trader)
    take_step(case, "answered", {"outcome": "eligible", "explanation": "A cold snap."}, by=world.auditor)
    take_step(case, "verified", {"amount": Decimal(900), "reasons": "Invoiced.", **found}, by=world.lead)
    return case


def supply(world, case, body):
    return world.api(world.auditor).post(f"/api/v1/cases/{case.pk}/uplift/", body, format="json")


@pytest.fixture(autouse=True)
def today(clock):
    clock("2025-12-16 10:00")


def test_the_command_and_its_twin_agree(world, tmp_path):
    (path := tmp_path / "day.json").write_text(json.dumps(file(B1), indent=1))
    call_command("uplift", path, "--json", stdout=(out := io.StringIO()))
    assert json.loads(out.getvalue())["uplift"] == {"day_ahead": "2100.00", "real_time": "0.00"}
    assert world.api(world.trader).post("/api/v1/uplift/", file(B1), format="json").json() == json.loads(out.getvalue())
    call_command("uplift", path, stdout=(out := io.StringIO()))
    assert "$2,100.00" in out.getvalue()
    path.write_text(json.dumps(file(B1, B1[:1]), indent=1))
    with pytest.raises(CommandError, match=r"day.json, line \d+: intervals\[3\].*overlaps"):
        call_command("uplift", path)


def test_the_command_gives_the_overpayment_first():
    call_command("uplift", Path(__file__).parents[3] / "examples/uplift.yaml", stdout=(out := io.StringIO()))
    first = out.getvalue().partition("Uplift for Jul 15, 2025")[0]
    assert (first.startswith("Overpayment"), "$2,100.00" in first) == (True, True)


def test_the_calculator_reads_a_table_of_one_day(world):
    lines, browser = BidCostRecovery.sample().read_bytes().splitlines(), world.browser(world.trader)
    assert "$2,100.00" in browser.post("/uplift/", {"file": ContentFile(b"\n".join(lines[:4]), "day.csv")}).text
    refused = browser.post("/uplift/", {"file": ContentFile(b"\n".join(lines), "days.csv")})
    assert (refused.status_code, "several resources or days" in refused.text) == (400, True)


def test_an_audit_keeps_its_overpayment_for_staff_and_replays_it(world, tmp_path):
    case, browser = failed(world, ask(world, 390)), world.browser(world.auditor)
    assert "No intervals have been supplied for Nov 18, 2025" in browser.get(case.get_absolute_url()).text
    # Costs of 4,000 and revenue of 3,900. The bids fall by 150, but only 100 was paid.
    upload = ContentFile(json.dumps(day(lmp=39)).encode(), "day.json")
    page = browser.post(f"/cases/{case.pk}/uplift/", {"file": upload}, follow=True).text
    assert "Overpaid: $100.00" in page
    assert "would have been $375.00, not $390.00" in page
    assert [supply(world, case, day()).json()["amount"] for _ in range(2)] == ["150.00", "150.00"]
    listed = world.api(world.lead).get(f"/api/v1/cases/{case.pk}/uplift/").json()
    assert (listed["amount"], len(listed["current"]), len(listed["earlier"])) == ("150.00", 1, 1)
    assert "<strong>$150.00</strong>" in browser.get(case.get_absolute_url()).text
    assert "Bid Cost Recovery" not in world.browser(world.trader).get(case.get_absolute_url()).text

    for user, studies in ((world.auditor, 2), (world.trader, 0)):
        (path := tmp_path / "dossier.zip").write_bytes(world.browser(user).get(f"/cases/{case.pk}/dossier/").getvalue())
        report = verify_dossier(path, []).report
        assert (report.problems, report.checked["uplift studies replayed"]) == ([], studies)
        with zipfile.ZipFile(path) as archive:
            assert (b"overpayment" in archive.read(f"events/case-{case.pk}.json")) == bool(studies)
    assert verify().problems == []
    with unguarded():
        UpliftStudy.objects.update(result={**UpliftStudy.objects.first().result, "amount": "1.00"})
    assert any("amount replays as 150.00, not 1.00" in each for each in verify().problems)


def test_a_real_time_request_counts_from_its_first_hour_and_in_its_own_market(world):
    request = ask(world, 390, at="2025-11-18 13:30", market="RTM")
    case = failed(world, request)
    assert request.applies_from == pt("2025-11-18 15:00")
    assert supply(world, case, day(market="RTM")).json()["amount"] == "75.00"  # five hours of $15
    assert supply(world, case, day()).json()["amount"] == "0.00"


def test_a_bid_above_the_approved_level_is_pointed_out(world):
    case, browser = failed(world, ask(world, 390)), world.browser(world.auditor)
    for bid, is_above in ((390, False), (400, True)):
        page = browser.get(f"/cases/{case.pk}/uplift/{supply(world, case, day(bid)).json()['id']}/").text
        assert (f"bid of ${bid}.00 is above even the level that was approved" in page) == is_above


def test_an_overturned_audit_has_no_overpayment(world):
    case = failed(world, ask(world, 390))
    made = supply(world, case, day()).json()
    auditing.request_adr(case, by=world.trader)
    auditing.record_adr_outcome(case, by=world.adr, outcome="overturned", award="An award.")
    assert world.api(world.lead).get(f"/api/v1/cases/{case.pk}/uplift/").json()["amount"] is None
    assert "no longer counts" in world.browser(world.lead).get(f"/cases/{case.pk}/uplift/{made['id']}/").text
    assert supply(world, case, day()).status_code == 400


def test_a_day_that_cannot_be_used_stores_nothing(world):
    case = failed(world, ask(world, 390))
    for body, said in (
        (day(lmp=None), "LMP is missing"),
        (day(resource="UNIT 2"), "No interval was given for UNIT 1 on Nov 18, 2025"),
        (file(B1), "No interval was given"),
        (day(supported=[{"bid_type": "start_up", "amount": 0}]), "The case gives this"),
    ):
        refused = supply(world, case, body)
        assert (refused.status_code, said in refused.text) == (400, True)
    assert not UpliftStudy.objects.exists()


@pytest.mark.parametrize(
    ("found", "lmp", "amount"),
    [
        ({}, 30, "900.00"),  # 395 + 900 / 10
        ({}, 45, "450.00"),  # a surplus of 450 takes half
        ({"fuel_price": Decimal("4.50")}, 30, "650.00"),  # 80 x 4.50 + 100 = 460
        ({"fuel_price": Decimal(9)}, 30, "900.00"),
    ],
)
def test_a_verified_claim_is_resettled_on_revised_bid_costs(world, found, lmp, amount):
    case = verified(world, ask(world, 500), 10, **found)
    assert supply(world, case, day(bid=395, lmp=lmp)).json()["amount"] == amount
    assert (
        f"resettle <strong>${amount}</strong> of the $900.00"
        in world.browser(world.lead).get(case.get_absolute_url()).text
    )


def test_a_claim_on_a_manual_request_is_resettled_at_its_fuel_price(world):
    priced.letter_unit(world.unit1)
    terms = manual.Terms("RTM", date(2025, 11, 18), ["minimum_load"], fuel_price=Decimal(4))
    quote = Upload(ContentFile(b"A quote.", "quote.txt"), "quote")
    request = manual.file_request(world.sc1, world.unit1, terms, [quote], by=world.trader, now=pt("2025-11-18 07:00"))
    case = verified(world, request, 800, fuel_price=Decimal(4))
    assert supply(world, case, day(bid=375, market="RTM")).json()["amount"] == "850.00"  # 80 x 4.50 + 100 - 375
