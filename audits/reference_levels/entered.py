"""The facts that auditors have entered in a case. They override what was stated or calculated."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from typing import Any

from audits.cases.models import Case
from rules.source import Model


class RequestFacts(Model):
    """What an auditor may enter about a request. None leaves what is otherwise known."""

    claimed_price: Decimal | None = None
    caiso_price: Decimal | None = None
    recomputed_cost: Decimal | None = None
    includes_imbalance_penalty: bool | None = None


class DocumentFacts(Model):
    """What an auditor may enter about a document. The first four correct what the coordinator stated."""

    dated: date | None = None
    time_of_day: time | None = None
    gas_day: date | None = None
    price: Decimal | None = None
    accepted_by_auditor: bool | None = None
    backed_denied_request: bool | None = None


@dataclass(frozen=True)
class Entered:
    requests: dict[int, dict[str, Any]]
    documents: dict[int, dict[str, Any]]


def entered_facts(case: Case) -> Entered:
    """The latest entry of each fact wins."""
    latest: dict[str, dict[int, dict[str, Any]]] = {"requests": defaultdict(dict), "documents": defaultdict(dict)}
    for details in case.events.filter(type="facts_entered").values_list("details", flat=True):
        for group, entries in details.items():
            for pk, facts in entries.items():
                latest[group][int(pk)].update(facts)
    return Entered(
        {pk: RequestFacts(**facts).model_dump(exclude_none=True) for pk, facts in latest["requests"].items()},
        {pk: DocumentFacts(**facts).model_dump(exclude_none=True) for pk, facts in latest["documents"].items()},
    )
