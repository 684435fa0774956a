"""The facts that auditors have entered in a case. They override what was stated or calculated."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date, time
from decimal import Decimal
from typing import Any

from django.db.models import Q

from audits.cases.models import Case
from compliance.evidence.lines import DELIVERED, PriceLine
from compliance.evidence.models import Document
from rules.engine.standard import DOCUMENT_ADDED, DOCUMENT_DESCRIBED
from rules.files.source import Model

_OF_LINES = ("lines", "gas_day", "price")


class RequestFacts(Model):
    """What an auditor may enter about a request. None leaves what is otherwise known."""

    claimed_price: Decimal | None = None
    caiso_price: Decimal | None = None
    recomputed_cost: Decimal | None = None
    includes_imbalance_penalty: bool | None = None


class DocumentFacts(Model):
    """What an auditor may enter about a document. The first five correct what the coordinator stated."""

    dated: date | None = None
    time_of_day: time | None = None
    lines: list[dict[str, str]] | None = None
    gas_day: date | None = None
    price: Decimal | None = None
    accepted_by_auditor: bool | None = None
    backed_denied_request: bool | None = None


@dataclass(frozen=True)
class AuditorFacts:
    """`links` are by request and document: whether the one is to be tested against the other."""

    requests: dict[int, dict[str, Any]]
    documents: dict[int, dict[str, Any]]
    links: dict[tuple[int, int], bool | None]

    def about(self, document: Document) -> dict[str, Any]:
        """Return what was entered about the document, apart from its lines."""
        return {name: fact for name, fact in self.documents.get(document.pk, {}).items() if name not in _OF_LINES}

    def corrects_lines(self, document: Document) -> bool:
        return not self.documents.get(document.pk, {}).keys().isdisjoint(_OF_LINES)

    def lines_of(self, document: Document) -> tuple[PriceLine, ...]:
        """Return the document's lines as corrected. An entered `gas_day` or `price` holds for every line."""
        facts = self.documents.get(document.pk, {})
        lines = tuple(map(PriceLine.from_json, facts["lines"])) if "lines" in facts else document.price_lines
        changes: dict[str, Any] = {}
        if "gas_day" in facts:
            changes.update(gas_day=facts["gas_day"], last_gas_day=facts["gas_day"])
        if "price" in facts:
            changes.update(price=facts["price"], basis=DELIVERED)
        return tuple(replace(line, **changes) for line in lines or [PriceLine()]) if changes else lines


def auditor_facts_of(case: Case) -> AuditorFacts:
    """Gather what auditors have entered in the case. The latest entry of each fact wins."""
    latest: dict[str, dict[int, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
    for details in case.events.filter(type="facts_entered").values_list("details", flat=True):
        for group, entries in details.items():
            for pk, facts in entries.items():
                latest[group][int(pk)].update(facts)
    return AuditorFacts(
        {pk: RequestFacts(**facts).model_dump(exclude_none=True) for pk, facts in latest["requests"].items()},
        {pk: DocumentFacts(**facts).model_dump(exclude_none=True) for pk, facts in latest["documents"].items()},
        {(pk, int(document)): ruled for pk, links in latest["links"].items() for document, ruled in links.items()},
    )


def is_described_since_correction(case: Case, document: Document) -> bool:
    """Tell whether the coordinator has said more of a document since an auditor last corrected its lines."""
    of_it = Q(type__in=[DOCUMENT_ADDED, DOCUMENT_DESCRIBED], particulars__document=document.pk)
    for event in case.events.filter(of_it | Q(type="facts_entered")).order_by("-pk").defer("assessment"):
        if event.type != "facts_entered":
            return True
        if not event.details.get("documents", {}).get(str(document.pk), {}).keys().isdisjoint(_OF_LINES):
            break
    return False
