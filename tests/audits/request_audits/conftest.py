import re
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal

import pytest

from audits.automated_requests.services import filing
from audits.request_audits.services import auditing
from tests.priced import letter_unit
from tests.world import TERMS, pt

FRIDAY = date(2025, 11, 14)


class Audit:
    """The letter's unit asks for $380, its cost at $3.50, on each day from Saturday, November 15."""

    def __init__(self, world, days, unit=None):
        self.world, unit = world, letter_unit(unit or world.unit1)
        self.requests = []
        for day in (FRIDAY + timedelta(days=n + 1) for n in range(days)):
            terms, at = replace(TERMS, trading_day=day), pt(f"{day - timedelta(days=1)} 09:00")
            self.requests.append(filing.record_past_request(unit, terms, submitted_at=at, by=world.auditor))
        self.ids = [request.pk for request in self.requests]
        self.case = auditing.open_audit(self.requests, by=world.auditor, now=pt("2025-12-15 10:00"))
        self.page = self.case.get_absolute_url()

    def upload(self, name, kind="invoice", **stated):
        return self.world.upload(self.case, kind, f"{self.case} {name}".encode(), at="2025-12-16 09:00", **stated)

    def invoice(self, first, last=None, dated=FRIDAY, price="3.50"):
        line = {"gas_day": first, "last_gas_day": last, "price": Decimal(price)}
        return self.upload(f"gas for {first} at {price}", dated=dated, time_of_day=time(7), **line)

    def respond(self):
        self.upload("sums", "calculation")
        auditing.submit_response(self.case, by=self.world.trader, now=pt("2025-12-16 10:00"))

    def post(self, route, body, user=None):
        return self.world.api(user or self.world.auditor).post(f"/api/v1/cases/{self.case.pk}/{route}/", body)

    def get(self, route, user=None):
        return self.world.api(user or self.world.auditor).get(f"/api/v1/cases/{self.case.pk}/{route}/")

    def results(self):
        return [each["result"] for each in self.get("findings").json()["requests"]]

    def confirm(self, *documents):
        requests = [{"id": pk, "includes_imbalance_penalty": False} for pk in self.ids]
        denials = [{"id": document.pk, "backed_denied_request": False} for document in documents]
        assert self.post("facts", {"requests": requests, "documents": denials}).status_code == 201

    def draft(self, **body):
        return self.post("draft", {"reasons": "No document prices Tuesday.", **body})

    def sign(self, draft):
        return self.post("countersignature", {"draft": draft.json()["id"]}, self.world.lead)

    def buttons(self, user):
        """The labels of the case page's primary buttons."""
        page = self.world.browser(user).get(self.page).text
        return re.findall(r'<(?:a|button) class="button"[^>]*>([^<]+)<', page[page.index("<main") :])


@pytest.fixture
def audit_of(world, clock):
    clock("2025-12-17 14:00")
    return lambda days, unit=None: Audit(world, days, unit)


@pytest.fixture
def weekend(audit_of):
    """Saturday to Tuesday, answered with Friday's package for Saturday to Monday and an invoice for another week."""
    audit = audit_of(4)
    audit.package = audit.invoice(date(2025, 11, 15), date(2025, 11, 17))
    audit.stray = audit.invoice(date(2025, 11, 25), dated=date(2025, 11, 17))
    audit.respond()
    return audit


@pytest.fixture
def checked(weekend):
    weekend.confirm(weekend.package, weekend.stray)
    return weekend
