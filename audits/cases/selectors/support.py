"""Which of a case's requests its documents support, going by what the coordinator says of them."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from audits.cases.models import Case
from audits.cases.proceedings import Support, proceeding_of
from audits.cases.selectors.documents import Produced, current_in
from compliance.evidence.models import Document
from compliance.evidence.services.intake import Upload, merged
from rules.files.source import PlacedError


def support_in(case: Case, pending: Sequence[Upload] = ()) -> list[Support]:
    """Return the documents that could support each request. `pending` files count as if they were uploaded."""
    if (support_of := proceeding_of(case).support) is None:
        return []
    known = {each.identity: each for each in current_in(case)}
    for number, upload in enumerate(merged(pending), 1):
        if same := known.get(upload.identity):
            document = same.description.plus(upload.stated).applied_to(same.document)
            known[upload.identity] = replace(same, document=document, requests=same.requests | set(upload.requests))
        else:
            unsaved = Document(pk=-number, **upload.description)
            known[upload.identity] = Produced(unsaved, requests=frozenset(upload.requests))
    return support_of(case, list(known.values()))


def check_links(case: Case, requests: Collection[int], name: str | None) -> None:
    """Refuse a link from the file `name` to a request that is not in the case."""
    if requests and (unknown := set(requests) - set(proceeding_of(case).subject(case).get("requests", ()))):
        raise PlacedError(("requests",), f"{name} is linked to request {min(unknown)}, which is not in case {case}.")
