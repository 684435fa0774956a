"""More rows take no more queries. The API's lists are found in routes/, so a new one must be given rows here."""

import io
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from unittest.mock import patch

from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from audits.amendments.services import drafting
from audits.automated_requests.services import filing, locker
from audits.cases.models import Case
from audits.cases.services.document_mending import describe_document
from audits.cases.services.recording import take_step
from audits.conduct.services import distributing
from audits.correspondence.models import Delivery, Webhook
from audits.correspondence.webhooks.services import send_test
from audits.cost_recovery.services import give_notice
from audits.manual_requests.services import filing as manual
from audits.market_checks.services import running
from audits.monitoring.models import Verification
from audits.search.services import catch_up
from audits.shadow_markets.services import pricing, runs
from audits.thresholds.services import conditions as thresholds
from audits.thresholds.services import same_day
from compliance.accounts.services import teams, tokens
from compliance.evidence.descriptions import Description
from compliance.evidence.lines import PriceLine
from compliance.evidence.models import Scan
from compliance.evidence.services import false_alarms
from compliance.evidence.services.intake import Upload
from compliance.notices.models import Notice
from compliance.prices.models import FuelRegion
from compliance.prices.services import record_fuel_prices
from compliance.registry.services import add_contact, add_coordinator, assign
from compliance.rulebook.services import amend_calendar
from compliance.web.views import PAGE_SIZE
from rules.engine.pack import Pack
from rules.files.source import Source
from rules.library import shipped
from tests import conduct, limited, priced, shadow
from tests.access import walk
from tests.amending import AUDIT, text_of
from tests.compliance.prices.importing import store
from tests.world import TERMS, pt

PAGES = """
    / /accounts/ /amendments/ /amendments/cases/ /calendar/ /candidates/ /cases/ /cases/{case}/ /check-runs/
    /cost-recovery/ /deliveries/ /quarantine/ /people/ /people/coordinators/ /people/{auditor}/
    /imports/ /inbox/ /locker/ /log/ /manual-requests/ /penalties/ /penalties/distributions/ /prices/ /prices/lmps/
    /prices/electricity-prices/ /prices/fuel-regions/ /prices/ghg-prices/ /prices/market-charges/ /queue/ /requests/
    /prices/projected-gas-prices/ /prices/projected-ghg-prices/ /prices/transport-rates/ /resources/
    /resources/{resource}/ /cases/{case}/leads/ /suspensions/ /team/ /thresholds/ /webhooks/ /webhooks/{webhook}/
    /shadow-markets/ /cases/{disputed}/impact/
    /coordinators/EXMP/ /reports/records/?figure=suspensions.all
    /opportunity-costs/ /prices/futures/ /verification/
""".split()  # noqa: SIM905
# These list what the release holds, or the steps that are open now.
FIXED = {f"/api/v1/{name}/" for name in ("case-kinds", "checks", "imports/kinds", "rule-packs", "cases/{case}/steps")}
FIXED |= {"/api/v1/roles/", "/api/v1/setup/"}
# These differ with the role, or are empty for the first that may see them.
BY_ROLE = {
    "/",
    "/cases/",
    "/requests/",
    "/imports/",
    *(f"/api/v1/{name}/" for name in ("cases", "locker", "notices", "imports")),
    "/inbox/",
}
USERS = {"lead": "lead", "owner": "trader", "adr": "adr", "administrator": "administrator"}


def add_rows(world, scene, n):
    """At least one to every list."""
    now, day, figure = timezone.now(), date(2025, 12, 16), Decimal(n + 2)
    later, file = day + timedelta(weeks=n, days=6), ContentFile(b"quote %d" % n, "quote.txt")
    unit = world.resource(f"EXAMPLE {n}", world.sc1)
    add_coordinator(code=f"EX{n}", name="Example", email="ex@example.com", by=world.administrator)
    assign(world.unit1, world.sc1, starts=later, by=world.administrator)
    priced.give_cost_data(unit, "FRDEMO"), priced.give_cost_data(world.unit1, "FRDEMO", starts=later)
    amend_calendar(later, is_holiday=True, reason="Closed.", by=world.administrator, now=now)
    drafting.start(title=f"Copy {n}", pack="audit_candidates", by=world.administrator)

    with patch.dict(shipped()._versions, {AUDIT: [Pack.load(Source("earlier", text_of(AUDIT) + "# Earlier.\n"))]}):
        world.upload(world.opened(unit), content=b"elsewhere %d" % n)
    world.disputed(unit, at="2025-12-15 16:00"), world.draft(world.responded(unit))
    world.upload(Case.objects.get(pk=scene.case), content=b"more %d" % n, at="2025-12-16 08:00")
    lines = tuple(PriceLine(day + timedelta(each), day + timedelta(each), figure) for each in range(n + 1))
    described, why = Description("quote", lines=lines), {"reason": "More days.", "now": pt("2025-12-16 08:00")}
    describe_document(Case.objects.get(pk=scene.case), scene.document, described, by=world.trader, **why)
    terms = replace(TERMS, requested_amount=Decimal(500))
    for _ in range(5):  # enough to make it a candidate
        capped = filing.file_request(world.sc1, unit, terms, by=world.trader, now=pt("2025-11-17 08:00"))
    locker.lodge(world.sc1, [file], by=world.trader, request=capped)
    asked = manual.Terms("RTM", day, ["minimum_load"], fuel_price=Decimal(4))
    manual.file_request(world.sc1, unit, asked, [Upload(file, "quote")], by=world.trader, now=pt("2025-12-15 07:00"))
    notice = {"route": "caiso_evaluation", "quantity": Decimal(1), "amount": 9, "includes_imbalance_penalties": False}
    claim = give_notice(capped, notice, by=world.trader)
    world.upload(claim, "invoice", b"invoice %d" % n, at="2025-12-16 08:00")
    take_step(claim, "answered", {"outcome": "eligible", "explanation": "Cold."}, by=world.auditor)
    take_step(claim, "verified", {"amount": "9", "fuel_price": "5", "reasons": "Invoiced."}, by=world.lead)
    conduct.determined(world, day=f"2025-0{n}-05")
    gmc = io.BytesIO(f"coordinator,gmc\n{world.sc1.code},900\n".encode())
    distributing.prepare(gmc, "gmc.csv", year=2020 + n, penalties=100, interest=0, by=world.auditor)
    for user in (world.auditor, world.trader):
        bids = b"coordinator,trading_day,product,price\nEXMP,2025-12-17,energy,-18%d\n" % n
        running.start("bid-limits", ContentFile(bids, "bids.csv"), by=user)
    runs.start(shadow.uploaded(world), by=world.auditor)
    pricing.price(Case.objects.get(pk=scene.disputed), by=world.auditor)

    for kind in ("fuel-prices", "electricity-prices", "projected-gas-prices"):
        store(kind, f"date,region,price\n{later},FR{n},{figure}\n")
    for kind in ("ghg-prices", "projected-ghg-prices"):
        store(kind, f"date,price\n{later},{figure}\n")
    store("transport-rates", f"date,region,rate\n{later},FR{n},1\n")
    store("market-charges", f"date,gmc,bid_segment_fee\n{later},{figure},0\n")
    store("lmps", f"node,date,hour,price\nN{n},2025-11-03,1,50\n")
    store("futures", f"date,product,hub,month,price\n2025-12-01,power,HUB {n},2026-01,50\n")
    limited.calculated(world, limited.registered(world, unit))
    FuelRegion.objects.create(code=f"FR{n}")
    record_fuel_prices("FRDEMO", {later: figure}, delivered=False, monday_only={later: figure})
    why = {"reason": "Published.", "by": world.lead}
    thresholds.mark_day(later, **why)
    thresholds.record_monday_liquidity("FRDEMO", later, average_volume=figure, transactions=1, **why)
    thresholds.adjust_resource(unit, figure, starts=later, **why)
    thresholds.record_turbine_heat_rate(figure * 3000, starts=later, **why)
    thresholds.record_hub_prices(
        "Mid-C", starts=later, day_ahead=figure, balance_of_month=figure, monthly_futures=[figure], **why
    )
    same_day.update_region("FRDEMO", day, exchange_price=figure * 2, **why)

    world.user(f"colleague-{n}", "coordinator", world.sc1)
    add_contact(world.sc1, email=f"contact{n}@example.com", by=world.trader)
    teams.invite(world.sc1, email=f"desk{n}@example.com", by=world.trader, now=now)
    for name in USERS.values():
        tokens.issue(getattr(world, name), name=f"Token {n}", by=None)
    webhook = Webhook.objects.get(pk=scene.webhook)
    send_test(webhook, by=world.administrator, now=now)
    webhook.pk = None
    webhook.save()
    Scan.objects.create(sha256=f"{n:064}", size=1, state="infected", detail="Test.Mark")
    false_alarms.approve_release(f"{n:064}", "A test mark.", by=world.lead, now=now)
    times = {"night": later, "started_at": now, "finished_at": now}
    Verification.objects.create(**times, checkpoint=n, slices=30, days=30, checked={"links": n}, problem_count=0)
    for outbox in (Delivery, Notice):
        outbox.objects.update(attempts=1, last_error="No answer.")
    catch_up()


def rows_in(response):
    """None if it is not a list."""
    if response["Content-Type"].startswith("text/html"):
        return response.text.count("<tr") + response.text.count("<li")
    body = response.json() if response["Content-Type"] == "application/json" else None
    rows = body.get("results") if isinstance(body, dict) else body
    return None if rows is None else len(rows)


def test_more_rows_take_no_more_queries(world, scene):
    routes = [route for route in walk.table() if route.is_api or route.template in PAGES]
    routes = [route for route in routes if not route.template.endswith(("/schema/", "/dossier/"))]  # slow, and no lists
    assert {route.template for route in routes} >= set(PAGES)
    clients = {name: world.browser(getattr(world, attribute)) for name, attribute in USERS.items()}
    visits = []
    for route in routes:
        admitted = [user for user in USERS if user in route.admitted.get("GET", ())]
        visits += [(route, user) for user in (admitted if route.template in BY_ROLE else admitted[:1])]

    def lists(visits):
        for route, user in visits:
            with CaptureQueriesContext(connection) as queries:
                response = clients[user].get(route.address(scene))
            if response.status_code == 200 and (rows := rows_in(response)) is not None:
                yield (route, user), rows, len(queries)

    add_rows(world, scene, 1)
    few = list(lists(visits))
    add_rows(world, scene, 2)
    grown, slower = set(), {}
    for ((route, user), rows, queries), (_, more, again) in zip(few, lists(each[0] for each in few), strict=True):
        if more > rows or (rows >= PAGE_SIZE and again < PAGE_SIZE / 2):  # a full page cannot grow
            grown.add(route.template)
        if again > queries:
            slower[route.template, user] = queries, again
    assert slower == {}
    assert {route.template for (route, _), _, _ in few} - grown == FIXED
    assert grown >= set(PAGES)
