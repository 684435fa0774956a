from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from audits.manual_requests.services import deciding, filing
from compliance.evidence.services.intake import Upload
from tests.priced import letter_unit
from tests.world import pt


@pytest.fixture
def ask(world):
    """Files for the letter's unit, in the Real-Time Market of Tuesday, November 18, 2025."""
    letter_unit(world.unit1)

    def ask(price="3.00", resource=None, at="2025-11-18 07:00", kind="quote", content=b"quote", by=None, **terms):
        by = by or world.trader
        usual = {"market": "RTM", "trading_day": date(2025, 11, 18), "bid_types": ["minimum_load"]}
        return filing.file_request(
            by.coordinators.get(),
            resource or world.unit1,
            filing.Terms(**{**usual, **terms}, fuel_price=Decimal(price)),
            [Upload(ContentFile(content, "quote.txt"), kind)],
            by=by,
            now=pt(at),
        )

    return ask


@pytest.fixture
def decide(world):
    def decide(request, outcome="accepted", at="2025-11-18 08:30", **more):
        return deciding.decide(request, outcome=outcome, reasons="Checked $9.87.", by=world.auditor, now=pt(at), **more)

    return decide
