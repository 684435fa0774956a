"""The records that the tables of routes name. An attribute of `Scene` can stand in an address there, as {name}."""

import io
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import PurePosixPath

from django.core.files.base import ContentFile
from django.utils import timezone
from PIL import Image

from audits.amendments.services import drafting
from audits.automated_requests.services import filing, locker
from audits.cases.services.recording import add_documents, add_note
from audits.correspondence.models import Delivery, Letter, Webhook
from audits.correspondence.services import issue_feed
from audits.correspondence.webhooks import services as webhooks
from audits.manual_requests.services import filing as manual
from audits.market_checks.services import running
from audits.request_audits.services.auditing import submit_response
from audits.shadow_markets.services import runs
from compliance.accounts.services import teams, tokens
from compliance.evidence.services.intake import Upload
from compliance.ledger.checkpoints import sign_heads
from compliance.notices.models import Notice
from compliance.registry.services import add_contact, assign
from tests import conduct, limited, priced, shadow, uplift
from tests.world import TERMS, pt

NOW = "2025-12-16 08:00"  # when the schema's examples take place
QUOTE = b"A quote that two coordinators both hold."
KEY = "a key that two coordinators both use"


class Scene:
    """What `world.trader` (the owner) and its rival have in common. `add_owners_records` adds what is private."""

    def __init__(self, world):
        self.world = world
        world.sc1.code, world.unit1.resource_id = "EXMP", "EXAMPLE_1_CT2"  # as in the schema's examples
        world.sc1.save()
        world.unit1.save()
        self.coordinator, self.resource, self.user = world.sc1.pk, world.unit1.pk, world.trader.pk
        self.auditor = world.auditor.pk
        priced.give_prices("FRDEMO", days=[*priced.NOVEMBER, *(date(2025, 12, day) for day in range(1, 20))])
        limited.give_history()  # published prices, which both see
        priced.give_cost_data(world.rival_unit, "FRDEMO")
        assign(world.unit2, world.sc2, starts=date(2025, 12, 16), by=world.administrator)
        self.handed_over = world.unit2.pk
        self.rivals_case = world.opened(world.rival_unit).pk
        self.rivals_feed = _feed(world.rival)
        self.amendment = drafting.start(title="A copy", pack="audit_candidates", by=world.administrator).pk

    def add_owners_records(self):
        world, now = self.world, timezone.now()
        priced.give_cost_data(world.unit1, "FRDEMO")
        self._add_cases(world)
        self.request = filing.file_request(
            world.sc1, world.unit1, TERMS, by=world.trader, idempotency_key=KEY, now=pt("2025-11-17 08:00")
        ).pk
        above = replace(TERMS, requested_amount=Decimal(500))
        self.capped = filing.file_request(world.sc1, world.unit1, above, by=world.trader, now=pt("2025-11-17 08:00")).pk
        self.lodged = locker.lodge(world.sc1, [ContentFile(QUOTE, "quote.txt")], by=world.trader)[0].pk
        terms = manual.Terms("RTM", date(2025, 12, 16), ["minimum_load"], fuel_price=Decimal(4))
        asked = manual.file_request(
            world.sc1, world.unit1, terms, [_quote()], by=world.trader, now=pt("2025-12-16 07:00")
        )
        self.manual, self.manual_document = asked.pk, asked.documents.get().pk
        self.colleague = world.user("colleague", "coordinator", world.sc1).pk
        self.contact = add_contact(world.sc1, email="contact@example.com", by=world.trader).pk
        self.invitation = teams.invite(world.sc1, email="desk@example.com", by=world.trader, now=now).pk
        self.invitation_secret = Notice.objects.get(address="desk@example.com").path.split("/")[2]
        self.notice = world.trader.notices.first().pk
        self.token = tokens.issue(world.trader, name="The owner's", by=world.trader)[0].token_key
        self.feed = _feed(world.trader)
        self.run, self.finding = _run(world.auditor)
        self.own_run, self.own_finding = _run(world.trader)
        day = shadow.uploaded(world)
        self.market_day, self.market_file = day.pk, day.originals.get().pk
        self.shadow_run = runs.start(day, by=world.auditor).pk
        self.matter, self.distribution = conduct.priced_meter_case(world).pk, conduct.distribution(world).pk
        self.study = uplift.stored_study(self.disputed, world.auditor).pk
        self.limited, self.calculation = limited.proposed(world)
        self._add_failures(world, now)
        sign_heads(now)
        return self

    def _add_cases(self, world):
        """`case` is under review, so that an ADR administrator has no business with it. `disputed` is in ADR."""
        case = world.opened()
        self.case, self.document = case.pk, world.upload(case, content=QUOTE, price=Decimal("3.50")).pk
        self.audited = case.requests.get().pk
        Image.new("RGB", (8, 8)).save(png := io.BytesIO(), "PNG")
        picture = Upload(ContentFile(png.getvalue(), "screen.png"), "quote")
        self.picture = add_documents(case, [picture], by=world.trader, now=pt("2025-11-24 11:00"))[0].pk
        submit_response(case, by=world.trader, now=pt("2025-12-02 16:30"))
        self.draft = world.draft(case).pk
        add_note(case, by=world.auditor, text="An internal note.")
        self.letter = Letter.objects.filter(event__case=case).first().pk
        self.disputed = world.disputed(world.unit2, at="2025-12-15 16:00").pk

    def _add_failures(self, world, now):
        webhook = Webhook.objects.create(
            name="Never called", url="https://127.0.0.1/", secret="s", created_at=now, created_by=world.administrator
        )
        self.webhook, self.delivery = webhook.pk, webhooks.send_test(webhook, by=world.administrator, now=now).pk
        Delivery.objects.update(attempts=1, last_error="No answer.")
        Notice.objects.filter(pk=self.notice).update(attempts=1, last_error="No answer.")


def _run(user):
    bids = ContentFile(b"coordinator,trading_day,product,price\nEXMP,2025-12-17,energy,-175\n", "bids.csv")
    run = running.start("bid-limits", bids, by=user)
    return run.pk, run.findings.get().pk


def _quote():
    return Upload(ContentFile(QUOTE, "quote.txt"), "quote")


def _feed(user):
    return PurePosixPath(issue_feed(user, timezone.now())).stem
