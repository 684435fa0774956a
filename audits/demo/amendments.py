"""One published amendment and two overlapping drafts. All are invented, and none changes a number of the tariff."""

import re
from datetime import date, timedelta

from audits.amendments.models import Draft
from audits.amendments.services import drafting, publishing
from audits.demo.cast import Cast
from rules.amending.trial import in_this_process
from rules.library import shipped

_AUDIT = "reference_level_audit"


def amend_rules(cast: Cast, today: date) -> None:
    """Publish one invented amendment, and leave two drafts that conflict."""
    effective, lead = today + timedelta(days=90), cast.users["audit-lead"]
    screens = _draft(cast, "A stricter screen for comparing peers (invented)", "audit_candidates", fewest_peers=3)
    review = publishing.check(screens, effective=effective, by=lead, trial=in_this_process)
    publishing.publish(screens, review=review.pk, effective=effective, docket="DEMO-0001", by=lead)
    _draft(cast, "Remind earlier (invented)", _AUDIT, early_reminder_days=3)
    _draft(cast, "Give both reminders sooner (invented)", _AUDIT, early_reminder_days=4, last_reminder_days=1)


def _draft(cast: Cast, title: str, name: str, **values: int) -> Draft:
    pack = shipped().versions(name)[-1]
    text = pack.source.text
    for parameter, value in values.items():
        text = re.sub(rf"(?m)^(  {parameter}: .*?value: )\d+", rf"\g<1>{value}", text)
    return drafting.start(title=title, pack=name, version=pack.version, text=text, by=cast.users["administrator"])
