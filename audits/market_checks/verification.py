"""`verify` holds each run's findings to the digest that was sealed with it."""

import hashlib

from django.db.models import Exists, OuterRef, QuerySet

from audits.market_checks.models import Finding, Outcome, Run
from audits.market_checks.services.spool import FIELDS, line_of
from compliance.ledger.verification import CHUNK, Report, by_rows


@by_rows(Run.objects.order_by("pk"), "outcome", size=10)
def check_findings(report: Report, runs: QuerySet[Run]) -> None:
    """Report each run whose findings are not those that were sealed."""
    for run, sealed in Outcome.objects.filter(run__in=runs).order_by("run").values_list("run", "digest"):
        digest = hashlib.sha256()
        for values in Finding.objects.filter(run=run).order_by("pk").values_list(*FIELDS).iterator(CHUNK):
            digest.update(line_of(values))
        if digest.hexdigest() != sealed:
            report.differs(f"The findings of market check run {run} are not those that were sealed.")
        report.checked["market check runs"] += 1
    for run in runs.filter(Exists(Finding.objects.filter(run=OuterRef("pk"))), outcome=None).values_list(
        "pk", flat=True
    ):
        report.differs(f"Market check run {run} has findings, and has not finished.")
