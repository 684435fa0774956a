"""Two rival coordinators, a user in each role, and short ways to take an audit to any state."""

from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test import Client
from rest_framework.test import APIClient

from audits.automated_requests.services import filing
from audits.automated_requests.services.screening import Terms
from audits.cases.services.recording import add_documents
from audits.request_audits.services import auditing
from compliance.accounts.models import User
from compliance.evidence.services.intake import Upload
from compliance.registry.models import Coordinator, Resource
from compliance.registry.services import assign
from rules.dates import pacific

TERMS = Terms("DAM", date(2025, 11, 18), "minimum_load", Decimal(380), fuel_price=Decimal("3.50"))


def pt(text):
    """A Pacific wall-clock time."""
    return pacific.from_wall_clock(datetime.fromisoformat(text))


class World:
    """The default dates are those of the worked case in docs/concepts/readings.md."""

    def __init__(self):
        self.sc1, self.sc2 = (
            Coordinator.objects.create(code=code, name=f"Example {code}", email=f"{code.lower()}@example.com")
            for code in ("SC1", "SC2")
        )
        self.auditor = self.user("auditor", "auditor")
        self.lead = self.user("lead", "audit_lead")
        self.other_lead = self.user("other-lead", "audit_lead")
        self.adr = self.user("adr", "adr_administrator")
        self.administrator = self.user("administrator", "administrator")
        self.trader = self.user("trader", "coordinator", self.sc1)
        self.rival = self.user("rival", "coordinator", self.sc2)
        self.unit1, self.unit2 = self.resource("UNIT 1", self.sc1), self.resource("UNIT 2", self.sc1)
        self.rival_unit = self.resource("RIVAL 1", self.sc2)

    def user(self, name, role, *coordinators, is_demo=True):
        """As in the demo, staff need no second factor unless `is_demo` is false."""
        user = User.objects.create(username=name, role=role, email=f"{name}@example.com", is_demo=is_demo)
        user.coordinators.set(coordinators)
        return user

    def resource(self, resource_id, coordinator):
        resource = Resource.objects.create(resource_id=resource_id)
        assign(resource, coordinator, starts=date(2019, 1, 1), by=self.administrator)
        return resource

    def api(self, user):
        client = APIClient()
        client.force_authenticate(user)
        return client

    def browser(self, user):
        client = Client()
        client.force_login(user)
        return client

    def request(self, resource=None, terms=TERMS):
        second = filing.AutomatedRequest.objects.count() % 60  # identical past requests are one request
        moment = pt(f"2025-11-17 09:00:{second:02}")
        return filing.record_past_request(resource or self.unit1, terms, submitted_at=moment, by=self.auditor)

    def opened(self, resource=None, at="2025-11-21 10:00"):
        return auditing.open_audit([self.request(resource)], by=self.auditor, now=pt(at))

    def upload(self, case, kind="quote", content=b"quote", at="2025-11-24 10:00", **stated):
        upload = Upload(ContentFile(content, f"{kind}.txt"), kind, **stated)
        return add_documents(case, [upload], by=case.coordinator.users.first(), now=pt(at))[0]

    def responded(self, resource=None, at="2025-12-02 16:30"):
        case = self.opened(resource)
        auditing.submit_response(case, by=case.coordinator.users.first(), now=pt(at))
        return case

    def draft(self, case, outcome="unsupported", at="2025-12-12 10:00", by=None):
        reasons = {"reasons": "The draft's reasons.", "departure_reason": "A private reason."}
        return auditing.draft_determination(case, by=by or self.auditor, outcome=outcome, **reasons, now=pt(at))

    def failed(self, resource=None, at="2025-12-15 14:00"):
        case = self.responded(resource)
        auditing.countersign(case, by=self.lead, draft=self.draft(case).pk, now=pt(at))
        return case

    def disputed(self, resource=None, at="2025-12-19 14:00"):
        case = self.failed(resource)
        auditing.request_adr(case, by=case.coordinator.users.first(), now=pt(at))
        return case


@pytest.fixture
def world(db):
    return World()


@pytest.fixture
def clock(time_machine):
    """Stops the clock at a Pacific time."""
    return lambda text: time_machine.move_to(pt(text), tick=False)


@contextmanager
def unguarded():
    """Changes the record as a database superuser could, past the ledger's triggers."""
    with connection.cursor() as cursor:
        cursor.execute("SET session_replication_role = replica")
        yield
        cursor.execute("RESET session_replication_role")


def refusal(response):
    """The status and the rule of an API refusal."""
    return response.status_code, response.json()["errors"][0].get("rule")
