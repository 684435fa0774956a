"""`verify` holds each run's findings to the digest that was sealed with it."""

import hashlib

from audits.market_checks.models import Finding, Outcome
from audits.market_checks.services.spool import FIELDS, line_of
from compliance.ledger.verification import CHUNK, Report


def check_findings(report: Report) -> None:
    """Report each run whose findings are not those that were sealed."""
    for run, sealed in Outcome.objects.order_by("run").values_list("run", "digest"):
        digest = hashlib.sha256()
        for values in Finding.objects.filter(run=run).order_by("pk").values_list(*FIELDS).iterator(CHUNK):
            digest.update(line_of(values))
        if digest.hexdigest() != sealed:
            report.differs(f"The findings of market check run {run} are not those that were sealed.")
        report.checked["market check runs"] += 1
    for run in Finding.objects.filter(run__outcome=None).order_by("run").values_list("run", flat=True).distinct():
        report.differs(f"Market check run {run} has findings, and has not finished.")
