"""What staff do with findings: dismiss them with a reason, or open a case (38.2)."""

from collections.abc import Collection, Iterable, Mapping
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.services import opening
from audits.cases.services.recording import add_note
from audits.market_checks import selectors
from audits.market_checks.models import Finding, Review
from compliance.accounts.models import User
from compliance.ledger.services import seal_all
from compliance.registry.models import Coordinator, Resource
from compliance.web.limits import MAX_TEXT
from rules.engine.pack import Pack
from rules.engine.standard import NOTE
from rules.errors import InputError
from rules.files.source import PlacedError

INQUIRY = "market_inquiry"
_QUOTED = 10


@transaction.atomic
def dismiss(ids: Collection[int], *, by: User, reason: str, now: datetime | None = None) -> list[Finding]:
    """Dismiss all of the findings or none. One that is already dismissed keeps its first reason."""
    findings = _locked(by, ids)
    if not reason.strip():
        raise PlacedError(("reason",), "Say why the findings are dismissed.")
    for finding in findings:
        if finding.state == Review.Decision.CASE_OPENED:
            raise InputError(f"{finding} is already in a case, so it cannot be dismissed.")
        if not finding.state:
            raise InputError(f"{finding} is {finding.verdict}, so there is nothing to dismiss.")
    fresh = (finding for finding in findings if finding.state == selectors.OPEN)
    _record(fresh, by, now, decision=Review.Decision.DISMISSED, reason=reason)
    return selectors.findings_to_review(by, ids)


@transaction.atomic
def open_case(
    ids: Collection[int],
    pack: Pack,
    coordinator: Coordinator | None,
    resource: Resource | None,
    *,
    by: User,
    data: Mapping[str, object],
    at: datetime | None = None,
    now: datetime | None = None,
) -> Case:
    """Open one case from the findings.

    What they say goes in an internal note, since a table may hold a rival's figures.
    """
    findings = _locked(by, ids)
    details = {"findings": sorted(ids)}
    case = opening.open_plain(pack, coordinator, resource, by=by, data=data, details=details, at=at, now=now)
    if not case.finding_reviews.exists():  # else a double click
        if NOTE in pack.procedure.events:
            add_note(case, by=by, text=f"Opened from a market check.\n{summary(findings)}"[:MAX_TEXT], now=now)
        _record(findings, by, now, decision=Review.Decision.CASE_OPENED, case=case)
    return case


def summary(findings: list[Finding]) -> str:
    """Quote the first few findings, one to a line, and count the rest."""
    lines = [
        f"{each.run}, row {each.result['id']}, section {each.result['section']}: {each.gist}"
        for each in findings[:_QUOTED]
    ]
    return "\n".join([*lines, *([f"And {len(findings) - _QUOTED} more."] if len(findings) > _QUOTED else [])])


def parties(findings: list[Finding]) -> dict[str, str]:
    """Return the coordinator and the resource, where every finding names the same one."""
    named = {name: {getattr(finding, name) for finding in findings} for name in ("coordinator", "resource")}
    return {name: value.upper() for name, values in named.items() if len(values) == 1 and (value := values.pop())}


def _locked(by: User, ids: Collection[int]) -> list[Finding]:
    selectors.findings_to_review(by, ids)
    list(Finding.objects.select_for_update(no_key=True).filter(pk__in=ids).order_by("pk").values("pk"))
    return selectors.findings_to_review(by, ids)  # as they stand after the wait


def _record(findings: Iterable[Finding], by: User, now: datetime | None, **decided: object) -> None:
    at = now or timezone.now()
    seal_all(Review.objects.bulk_create(Review(finding=f, decided_at=at, decided_by=by, **decided) for f in findings))
