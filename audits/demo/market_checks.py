"""One run of a market check, with findings in each state of review."""

from datetime import date, time, timedelta

from django.core.files.base import ContentFile

from audits.cases.services.opening import plain_kind
from audits.demo.cast import Cast
from audits.market_checks.services import reviewing, running
from rules.dates import pacific

_ODD_BIDS = (
    ("FICTION_3_CT1", "ancillary_service", "275.00"),
    ("SAMPLE_1_CT1", "energy", "-175.00"),
    ("SAMPLE_3_CC1", "mileage", "55.00"),
    ("FICTION_2_CC1", "energy", "1400.00"),
    ("EXAMPLE_3_PEAKER", "energy", "1150.00"),
    ("EXAMPLE_1_CT1", "ruc", ""),
)


def screen_bids(cast: Cast, today: date) -> None:
    """Run the check of bid limits, dismiss one finding, and open an inquiry from another."""
    day, auditor = today - timedelta(days=2), cast.users["auditor"]
    now = pacific.at_time(day + timedelta(days=1), time(9))
    usual = [(name, "energy", f"{38 + 3.25 * index:.2f}") for index, name in enumerate(cast.resources)]
    lines = ["id,coordinator,resource,trading_day,product,price"] + [
        f"B{number},{cast.resources[name][1].code},{name},{day},{product},{price}"
        for number, (name, product, price) in enumerate([*usual, *_ODD_BIDS], 1)
    ]
    run = running.start("bid-limits", ContentFile("\n".join(lines).encode(), f"bids-{day}.csv"), by=auditor, now=now)
    odd = {finding.resource: finding for finding in run.findings.all() if finding.verdict != "compliant"}
    reason = "CAISO verified this price after the table was made."
    reviewing.dismiss([odd["EXAMPLE_3_PEAKER"].pk], by=auditor, reason=reason, now=now)
    finding, (resource, coordinator, _) = odd["FICTION_3_CT1"], cast.resources["FICTION_3_CT1"]
    pack, data = plain_kind(reviewing.INQUIRY, today), {"grounds": reviewing.summary([finding])}
    reviewing.open_case([finding.pk], pack, coordinator, resource, by=auditor, data=data, now=now)
