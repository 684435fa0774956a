import hashlib
import io
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.automated_requests.services import filing, locker
from audits.automated_requests.services.screening import Terms
from audits.request_audits.services import auditing
from compliance.imports.kinds import kind_named
from compliance.imports.services import import_file
from compliance.prices.services import record_charges, record_ghg_prices, record_transport_rate
from compliance.registry.models import Coordinator, Resource
from compliance.registry.services import assign
from tests import rts_gmlc
from tests.priced import give_cost_data, letter_unit
from tests.world import TERMS, pt, unguarded

QUOTE = {"dated": date(2025, 11, 17), "time_of_day": time(8), "gas_day": date(2025, 11, 18), "price": Decimal("3.50")}


def audited(world, lodge=(), **changes):
    letter_unit(world.unit1)
    terms = replace(TERMS, **changes)
    request = filing.file_request(
        world.sc1, world.unit1, terms, by=world.trader, lodge=lodge, now=pt("2025-11-17 09:00")
    )
    case = auditing.open_audit([request], by=world.auditor, now=pt("2025-11-21 10:00"))
    world.upload(case, "calculation", b"sums")
    return case


def findings(world, case):
    (found,) = world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/findings/").json()["requests"]
    tests = [*found["findings"], *(finding for document in found["documents"] for finding in document["findings"])]
    return {finding["test"]: finding["rule"] for finding in tests}, found["arithmetic"]


@pytest.mark.parametrize(
    ("amount", "rule"),
    [
        ("380", "amount-within-cost"),
        ("380.01", "amount-above-cost"),
        ("475", "amount-applies-the-multiplier"),
        ("418", "amount-applies-the-multiplier"),
    ],
)
def test_the_cost_is_recomputed_at_the_documented_price(world, amount, rule):
    case = audited(world, requested_amount=Decimal(amount))
    world.upload(case, **QUOTE)
    rules, figures = findings(world, case)
    assert (rules["amount_requested"], figures["recomputed_cost"]) == (rule, "380.00")
    assert Decimal(figures["implied_price"]) == round((Decimal(amount) - 100) / 80, 4)
    assert (rules["document_price"], rules["not_denied_before"]) == ("price-supports-claim", "document-is-new")
    assert rules["no_imbalance_penalty"] == "penalties-not-checked"


def test_transport_is_added_to_a_commodity_quote_and_rounding_fails_no_document(world):
    # 80 x 3.49994 + 100 is 379.9952, which rounds up to the amount requested.
    case = audited(world, fuel_price=None)
    world.upload(case, **{**QUOTE, "price": Decimal("2.99994")}, excludes_transport=True)
    rules, _ = findings(world, case)
    assert (rules["document_price"], rules["amount_requested"]) == ("price-supports-claim", "amount-within-cost")


def test_a_document_that_fails_cannot_raise_the_cost(world):
    case = audited(world, requested_amount=Decimal(420))
    world.upload(case, **QUOTE)
    world.upload(case, content=b"later", **{**QUOTE, "time_of_day": time(11), "price": Decimal(4)})
    assert findings(world, case)[1]["recomputed_cost"] == "380.00"


@pytest.mark.parametrize(
    ("content", "rule"), [(b"quote", "receipt-proves-it-existed"), (b"edited", "document-time-unknown")]
)
def test_a_lodged_hash_proves_that_the_same_document_existed(world, content, rule):
    case = audited(world, lodge=[hashlib.sha256(b"quote").hexdigest()])
    locker.lodge(world.sc2, [hashlib.sha256(b"edited").hexdigest()], by=world.rival, now=pt("2025-11-01 09:00"))
    world.upload(case, content=content, **{**QUOTE, "time_of_day": None})
    assert findings(world, case)[0]["existed_in_time"] == rule


def test_staff_open_a_lodged_document_once_it_is_produced(world, clock):
    case = audited(world, lodge=[ContentFile(b"quote", "quote.txt")])
    clock("2025-11-25 09:00")
    body = {"receipt": Lodgement.objects.get().pk, "kind": "quote"}
    document = world.api(world.trader).post(f"/api/v1/cases/{case.pk}/lodged-documents/", body).json()["id"]
    assert world.browser(world.trader).post(f"/cases/{case.pk}/produce/", body).status_code == 302
    opened = world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/documents/{document}/")
    assert (b"".join(opened.streaming_content), case.exhibits.count()) == (b"quote", 2)
    assert findings(world, case)[0]["existed_in_time"] == "receipt-proves-it-existed"


def test_the_workbench_is_for_staff_and_works_without_cost_data(world):
    case = world.opened()
    page = world.browser(world.auditor).get(f"/cases/{case.pk}/workbench/").text
    assert "cannot recompute it. UNIT 1 has no cost data" in page
    assert world.browser(world.trader).get(f"/cases/{case.pk}/workbench/").status_code == 403


def test_rts_gmlc_units_are_priced_for_january_2024_and_a_multiplier_is_caught(world, real_data):
    prices = (real_data / "prc_fuel_FRSCE3_daily_2023-2025_derived.csv").read_bytes()
    files = {"resources": rts_gmlc.resources_csv(real_data), "cost-data": rts_gmlc.cost_data_csv(real_data)}
    for kind, content in {**files, "fuel-prices": prices}.items():
        import_file(kind_named(kind), io.BytesIO(content), f"{kind}.csv", by=None)
    record_transport_rate("FRSCE3", date(2023, 1, 1), Decimal("1.50"))
    record_ghg_prices({date(2023, 1, 1): Decimal(0)})
    record_charges(date(2023, 1, 1), Decimal(0))

    def record(unit, day, amount, price):
        terms = Terms("DAM", day, "start_up", amount, fuel_price=price)
        resource, at = Resource.objects.get(resource_id=unit["GEN UID"]), pt(f"{day - timedelta(days=1)} 09:00")
        return filing.record_past_request(resource, terms, submitted_at=at, coordinator=world.sc1, by=world.auditor)

    units = rts_gmlc.gas_units(real_data)
    for number, unit in enumerate(units):
        assert record(unit, date(2024, 1, 1 + number % 31), Decimal(1), None).status == "approved"
    # Saturday the 13th: $14.81 delivered, so the threshold prices gas at 1.25 x 13.31 + 1.50.
    fuel = Decimal(units[0]["Start Heat Hot MBTU"])
    request = record(units[0], date(2024, 1, 13), round(fuel * 16 * Decimal("1.25"), 2), Decimal(16))
    assert (request.status, request.index_price) == ("approved", Decimal("14.81"))
    assert abs(request.threshold - fuel * Decimal("18.1375") * Decimal("1.25")) <= Decimal("0.005")

    case = auditing.open_audit([request], by=world.auditor, now=pt("2024-02-01 10:00"))
    world.upload(case, at="2024-02-02 10:00", dated=date(2024, 1, 12), gas_day=date(2024, 1, 13), price=Decimal(16))
    rules, figures = findings(world, case)
    assert (rules["amount_requested"], Decimal(figures["recomputed_cost"])) == (
        "amount-applies-the-multiplier",
        fuel * 16,
    )
    page = world.browser(world.auditor).get(f"/cases/{case.pk}/workbench/").text
    assert "the cost with the 125% multiplier applied" in page
    assert "$7.05" in page


@pytest.fixture
def market(world, clock):
    """Three coordinators in one region. SC1 asks for its threshold on ten days; the others ask for $310."""
    third = Coordinator.objects.create(code="SC3", name="Example SC3")
    other = Resource.objects.create(resource_id="THIRD 1")
    assign(other, third, starts=date(2019, 1, 1), by=world.administrator)
    letter_unit(world.unit1)
    for resource in (world.rival_unit, other):
        give_cost_data(resource)
        world.request(resource, replace(TERMS, requested_amount=Decimal(310)))
    for day in range(18, 28):
        world.request(terms=replace(TERMS, trading_day=date(2025, 11, day), requested_amount=Decimal(425)))
    with unguarded():
        AutomatedRequest.objects.update(recorded_at=pt("2025-11-30 09:00"))
    clock("2025-12-20 09:00")


def test_candidates_are_ranked_with_their_reasons(world, market):
    world.failed(world.rival_unit)
    found = world.api(world.auditor).get("/api/v1/audit-candidates/").json()["results"]
    assert [(each["resource"], [lead["rule"] for lead in each["leads"]]) for each in found] == [
        ("UNIT 1", ["far-above-peers", "always-at-the-threshold", "frequent-requests"]),
        ("RIVAL 1", ["failed-before"]),
    ]
    assert "10 of its 10 screened requests" in world.browser(world.auditor).get("/candidates/").text
    assert world.api(world.trader).get("/api/v1/audit-candidates/").status_code == 403


def test_a_sample_is_drawn_again_from_its_address_whatever_happens_later(world, market, clock):
    ids = AutomatedRequest.objects.values_list("pk", flat=True)
    expected = sorted(ids, key=lambda pk: hashlib.sha256(f"winter:{pk}".encode()).hexdigest())[:3]
    address = world.browser(world.auditor).get("/candidates/sample/", {"seed": "winter", "size": 3})["Location"]
    clock("2026-06-01 09:00")
    for _ in range(20):
        world.request()
    drawn = world.api(world.auditor).get(address.replace("/candidates/sample/", "/api/v1/audit-sample/")).json()
    assert (drawn["requests"], drawn["population"]) == (expected, 12)
    assert f"Request {expected[0]}<" in world.browser(world.auditor).get(address).text
