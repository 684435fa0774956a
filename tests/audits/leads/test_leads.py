"""The request is for November 18, 2025, and was made at 09:00 the day before. The delivered index is $2.50."""

import io
import zipfile
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from audits.automated_requests.services import locker
from audits.cases.services import document_mending
from audits.cases.services.recording import add_documents
from audits.leads.selectors.leads import leads_in
from audits.manual_requests.services import deciding
from audits.manual_requests.services import filing as manual
from audits.request_audits.selectors.review import review_of
from audits.request_audits.services import auditing
from compliance.evidence.lines import PriceLine
from compliance.evidence.models import Scan
from compliance.evidence.services.intake import Upload
from compliance.extraction.models import Extraction
from compliance.extraction.services import queue
from compliance.extraction.suggesting import suggest
from compliance.extraction.text import FileDate, Page, Row, Span, Text
from compliance.prices.models import FuelRegion
from tests import priced
from tests.compliance.extraction.test_file_dates import dated_pdf
from tests.world import TERMS, pt

DAY = date(2025, 11, 18)
STATED = {"dated": date(2025, 11, 17), "gas_day": DAY, "price": Decimal("3.50")}


def quote(price="3.50", made="11/17/2025", flows="11/18/2025", hub="SoCal CG", more=""):
    return (
        f"Imaginary Gas Supply, firm offer\nQuote date: {made}\n{more}\nDelivery point: {hub}\nGas day: {flows}\n"
        f"Price: ${price}/MMBtu\nVolume: 5,000 MMBtu\nSubject to the base contract between the parties."
    )


def read(file, words, *file_dates):
    """Store the text as the worker would, without starting a process for each file."""
    text = Text((Page("text", tuple(Row((Span(line),)) for line in words.splitlines() if line)),), "", file_dates)
    extraction, _ = Extraction.objects.get_or_create(sha256=file.sha256, coordinator_id=file.coordinator_id)
    queue.keep(extraction, text, suggest(text))
    return file


class Audit:
    def __init__(self, world):
        priced.letter_unit(world.unit1)
        self.world, self.case = world, world.opened()

    def add(self, words, *file_dates, case=None, **stated):
        document = self.world.upload(case or self.case, content=words.encode(), **{**STATED, **stated})
        return read(document, words, *file_dates)

    def seen(self, document, screen):
        (found,) = leads_in(self.world.auditor, self.case, documents=[document.pk])
        return [each for each in found.observations if each.screen == screen]

    def says(self, document, screen):
        return [(each.outcome, each.fired.rule) for each in self.seen(document, screen)]

    def manual(self, words, outcome="denied", price=9):
        world, upload = self.world, Upload(ContentFile(words.encode(), "earlier.txt"), "quote")
        terms, now = manual.Terms("RTM", date(2025, 11, 14), ["minimum_load"], Decimal(price)), pt("2025-11-14 07:00")
        filed = manual.file_request(world.sc1, world.unit1, terms, [upload], by=world.trader, now=now)
        return deciding.decide(filed, outcome=outcome, reasons="As verified.", by=world.auditor, now=now)


@pytest.fixture
def audit(world):
    return Audit(world)


def test_a_real_pdf_saved_after_the_request_is_a_lead_once_it_is_read(audit, world):
    upload = Upload(ContentFile(dated_pdf("D:20251117074000-08'00'", "D:20251120183000Z"), "a.pdf"), "quote", **STATED)
    (document,) = add_documents(audit.case, [upload], by=world.trader, now=pt("2025-11-24 10:00"))
    assert audit.says(document, "file_dates") == [("not_checked", "dates-not-read")]
    assert audit.says(document, "near_repeat") == [("not_checked", "repeat-not-read")]
    queue.read_all(timezone.now())
    (lead,) = audit.seen(document, "file_dates")
    assert "modified on Nov 20, 2025 10:30 PST, after request" in lead.fired.because
    assert "signing" in lead.innocent_explanations


def test_file_dates(audit, world):
    def rule(at, **stated):
        document = audit.add(quote(more=f"{at} {stated}"), FileDate("created", datetime.fromisoformat(at)), **stated)
        return audit.says(document, "file_dates")[0][1]

    assert rule("2025-11-17T16:59:00+00:00") == "file-in-time"
    assert rule("2025-11-17T15:40:00") == "file-zone-decides"
    assert rule("2025-11-18T07:40:00") == "file-made-later"
    assert rule("2025-11-20T07:40:00-08:00", dated=date(2025, 11, 20)) == "stated-as-later"
    assert rule("2025-11-23T07:40:00-08:00", dated=date(2025, 11, 20)) == "file-made-later"
    assert rule("2025-11-17T11:00:00-08:00", time_of_day=time(7, 40)) == "file-made-later"
    lodged = audit.add(quote(), FileDate("created", pt("2026-01-01 00:00")))
    locker.lodge(world.sc1, [lodged.sha256], by=world.trader, now=pt("2025-11-17 08:00"))
    assert audit.says(lodged, "file_dates") == [("nothing_seen", "held-by-the-request")]


NUMBERED = "Quote no. Q-1041"


@pytest.mark.parametrize(
    ("own", "other", "rule", "said"),
    [
        (quote(), quote("3.15"), "same-dates-another-price", "$3.50 here, and $3.15 there"),
        (quote(), quote("3.5", "Nov 4, 2025", "Nov 5, 2025"), "same-price-another-date", "Nov 4, 2025"),
        (quote(more="At 7:40 am"), quote(more="At 10:40 am"), "same-price-another-date", "07:40 here, and 10:40"),
        (quote(more=NUMBERED), quote("3.15", "11/04/2025", "11/05/2025", more=NUMBERED), "same-reference-changed", ""),
        (quote(), quote("3.15", "11/18/2025", "11/19/2025"), None, "the next day's quote"),
        (quote(more="At 07:40"), quote("3.15", more="At 10:40"), None, "a later quote"),
        (quote(), quote("3.15", hub="Malin"), None, "another hub"),
        (quote(more=NUMBERED), quote("3.15", more="Quote no. Q-1042"), None, "another number"),
        (quote("3.50", "11/14/2025", "11/16/2025"), quote("3.50", "11/14/2025", "11/17/2025"), None, "a package"),
        (quote(), "Sample Fuels can sell on 11/17/2025 for flow 11/18/2025 at 3.15", None, "another supplier"),
        (quote(), quote() + "\n", None, "a copy"),
    ],
    ids=lambda value: value if value and len(value) < 30 else "",
)
def test_a_changed_copy_is_a_lead_and_everyday_trading_is_not(audit, own, other, rule, said):
    other = audit.add(other)
    (seen,) = audit.seen(audit.add(own), "near_repeat")
    assert (seen.outcome, seen.fired.rule) == (("lead", rule) if rule else ("nothing_seen", "no-repeat"))
    if rule:
        assert said in seen.fired.because
        assert seen.other.document == other


def test_daily_quotes_under_one_account_number_give_no_lead_and_take_no_more_queries(audit):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            found = leads_in(audit.world.auditor, audit.case)
        return found, len(captured)

    for n in range(12):  # the last has the price of the first
        made = date(2025, 10, 1) + timedelta(days=3 * n)
        audit.add(quote(f"3.{10 + n % 11}", str(made), str(made + timedelta(days=1)), more="Reference: ACCT-7731"))
        if n == 3:
            _, few = queries()
    found, many = queries()
    assert [each.leads for each in found] == [[]] * 12
    assert many <= few


def test_no_lead_reveals_what_staff_may_not_open(audit, world):
    own, elsewhere = audit.add(quote()), world.opened(world.unit2)
    mend = {"reason": "Wrong.", "by": world.trader, "now": pt("2025-11-24 11:00")}
    audit.add(quote("3.11"), case=world.opened(world.rival_unit))
    (lodged,) = locker.lodge(world.sc1, [ContentFile(quote("3.12").encode(), "sealed.txt")], by=world.trader)
    read(lodged, quote("3.12"))
    document_mending.withdraw_document(elsewhere, audit.add(quote("3.13"), case=elsewhere).pk, **mend)
    document_mending.take_back_document(audit.case, audit.add(quote("3.14")).pk, **mend)
    document_mending.withdraw_document(audit.case, world.upload(audit.case, content=b"never read").pk, **mend)
    infected = {"sha256": audit.add(quote("3.15")).sha256, "coordinator": world.sc1}
    Scan.objects.update_or_create(**infected, defaults={"state": "infected", "size": 1})
    assert [each.document for each in leads_in(world.auditor, audit.case)] == [own]
    assert audit.says(own, "near_repeat") == [("nothing_seen", "no-repeat")]

    world.upload(elsewhere, content=b"not read yet")
    assert audit.says(own, "near_repeat") == [("not_checked", "repeat-partly-checked")]
    current = audit.add(quote("3.16"), case=elsewhere)
    (lead,) = audit.seen(own, "near_repeat")
    assert lead.other.address == reverse("case-document-page", args=[elsewhere.pk, current.pk])


def test_a_repeat_of_what_backed_a_denied_manual_request(audit):
    own = audit.add(quote())
    read(audit.manual(quote() + " ", "accepted", price=4).documents.get(), quote())
    assert audit.says(own, "denied_repeat") == [("nothing_seen", "none-denied")]
    denied = audit.manual(quote() + "  ")
    assert audit.says(own, "denied_repeat") == [("not_checked", "denied-partly-checked")]
    read(denied.documents.get(), quote().replace("firm offer", "firmoffer").replace("Supply", "Suppiy"))  # as scanned
    (lead,) = audit.seen(own, "denied_repeat")
    assert f"earlier.txt in denied manual request {denied.pk}" in lead.fired.because
    next_day = audit.add(quote("3.60", "11/18/2025", "11/19/2025"))
    assert audit.says(next_day, "denied_repeat") == [("nothing_seen", "none-denied")]


def test_hubs(audit):
    def rule(written, stated=""):
        return audit.says(audit.add(quote(hub=written, more=f"For {len(stated)}"), hub=stated), "hub")[0][1]

    assert rule("Malin", "Malin") == "no-known-hub"
    for code, hub in {priced.REGION: "SoCal Citygate", "FRSCE1": "SoCal Citygate", "FRMLN1": "Malin"}.items():
        FuelRegion.objects.create(code=code, pricing_hub=hub)
    assert (
        rule("SoCal CG") == rule("SoCal", "socal city gate") == rule("", "FRSCE1") == rule("", "frtest") == "same-hub"
    )
    assert rule("Malin") == rule("Malin", "SoCal CG") == rule("Opal", "FRMLN1") == "another-hub"
    assert (rule(""), rule("", "Meter 7")) == ("no-hub-named", "hub-unclear")


def test_the_index_is_compared_like_with_like(audit, world):
    def rule(price, **stated):
        return audit.says(audit.add(quote(price), price=Decimal(price), **stated), "index")[0][1]

    assert (rule("3.74"), rule("3.75"), rule("0.35")) == (
        "near-the-index",
        "far-above-the-index",
        "far-below-the-index",
    )
    assert (rule("2.99", excludes_transport=True), rule("3.00", excludes_transport=True)) == (
        "near-the-index",
        "far-above-the-index",
    )
    assert rule("9.00", gas_day=date(2025, 11, 3)) == "price-of-no-request"
    audit.case = world.opened(world.unit2)
    assert rule("9.01") == "no-index"
    priced.give_prices("FROLD", days=[DAY - timedelta(days=4)])
    priced.give_cost_data(world.unit2, "FROLD")
    assert rule("9.02") == "no-index"


def test_a_package_s_price_is_one_lead_for_all_its_days(audit, world):
    days = [DAY + timedelta(days=n) for n in range(3)]
    requests = [world.request(terms=replace(TERMS, trading_day=day)) for day in days]
    audit.case = auditing.open_audit(requests, by=world.auditor, now=pt("2025-11-21 10:00"))
    lines = [PriceLine(days[0], days[1], Decimal(9)), PriceLine(days[2], price=Decimal(8))]
    document = audit.add(quote(), gas_day=None, price=None, lines=lines)
    first, second, third = (each.pk for each in requests)
    assert [each.requests for each in audit.seen(document, "index")] == [(first, second), (third,)]


def test_only_audit_staff_see_a_lead_and_it_changes_nothing(audit, world):
    case, document = audit.case, world.upload(audit.case, content=b"quote", **STATED)
    before = review_of(case).as_json()
    read(document, quote(), FileDate("sent", pt("2025-11-20 10:00"), "<b>offer</b>.eml"))
    assert review_of(case).as_json() == before

    document_page = reverse("case-document-page", args=[case.pk, document.pk])
    for page in (
        document_page,
        reverse("audit-request", args=[case.pk, case.requests.get().pk]),
        f"/cases/{case.pk}/leads/",
    ):
        text = world.browser(world.auditor).get(page).text
        assert "Its attachment &lt;b&gt;offer&lt;/b&gt;.eml says that it was sent" in text
        assert "Innocent explanations: An earlier mail" in text
        assert "<strong>The hub:</strong>" in text
    (found,) = world.api(world.lead).get(f"/api/v1/cases/{case.pk}/leads/").json()["documents"]
    assert [(each["rule"], each["requests"]) for each in found["leads"]] == [
        ("mail-sent-later", [case.requests.get().pk])
    ]
    assert [each["screen"] for each in found["not_checked"]] == ["hub"]

    trader = world.browser(world.trader)
    assert "Leads" not in trader.get(document_page).text
    assert "/leads/" not in trader.get(case.get_absolute_url()).text
    dossier = zipfile.ZipFile(io.BytesIO(trader.get(reverse("dossier", args=[case.pk])).getvalue()))
    assert not any(b"mail-sent-later" in dossier.read(name) for name in dossier.namelist())
    for user in (world.trader, world.adr, world.administrator):
        with pytest.raises(PermissionDenied):
            leads_in(user, case)
