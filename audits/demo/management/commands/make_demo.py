import json
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from audits.cases.services.sweep import sweep
from audits.demo.amendments import amend_rules
from audits.demo.cast import make_cast
from audits.demo.conduct import play_conduct
from audits.demo.market import file_recent_requests, load_reference_data
from audits.demo.market_checks import screen_bids
from audits.demo.opportunity import price_limited_use
from audits.demo.proceedings import play_proceedings
from audits.demo.shadow_markets import price_an_audit
from audits.demo.stories import play_all
from audits.demo.uplift import supply_intervals
from compliance.accounts.models import User
from compliance.ledger.checkpoints import sign_heads
from compliance.notices.models import Notice
from compliance.runtime.commands import PlainCommand


class Command(PlainCommand):
    help = "Fill an empty database with fictional cases. `serve --demo` calls this."

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> None:
        accounts = settings.DATA_DIR / "demo-accounts.json"
        if User.objects.exists():
            if not accounts.exists():
                self.stderr.write("This database already has users, so no demo data was added.")
            return
        today = timezone.localdate()
        cast = make_cast(since=today - timedelta(days=3 * 365))
        load_reference_data(cast, today)
        play_all(cast, today)
        price_an_audit(cast)
        play_proceedings(cast, today)
        supply_intervals(cast)
        price_limited_use(cast, today)
        file_recent_requests(cast, today)
        screen_bids(cast, today)
        play_conduct(cast, today)
        amend_rules(cast, today)
        sweep()
        Notice.objects.update(next_attempt_at=None)  # the invented past is not mailed
        transaction.on_commit(lambda: sign_heads(timezone.now()))
        accounts.parent.mkdir(parents=True, exist_ok=True)
        accounts.touch(mode=0o600)
        accounts.write_text(json.dumps(cast.accounts, indent=2))
