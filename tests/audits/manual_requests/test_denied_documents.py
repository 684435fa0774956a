"""Documentation test 8: a denied manual request's document cannot support an automated one (30.11.3.1)."""

from dataclasses import replace

import pytest

from audits.automated_requests.services import filing
from audits.request_audits.selectors.review import review_of
from audits.request_audits.services import auditing
from tests.world import TERMS, pt


@pytest.mark.parametrize(
    ("outcome", "decided", "same_file", "another_file"),
    [
        ("denied", "08:30", "fail", "needs_review"),  # another hash may be the same paper saved again
        ("denied", "09:30", "pass", "pass"),  # not denied until after the automated request
        ("accepted", "08:30", "pass", "pass"),
    ],
)
def test_the_hash_of_a_denied_requests_document_fails(world, ask, decide, outcome, decided, same_file, another_file):
    decide(ask(content=b"the quote"), outcome, at=f"2025-11-18 {decided}")
    terms = replace(TERMS, market="RTM")
    request = filing.file_request(world.sc1, world.unit1, terms, by=world.trader, now=pt("2025-11-18 09:00"))
    case = auditing.open_audit([request], by=world.auditor, now=pt("2025-11-21 10:00"))
    same, another = world.upload(case, "invoice", b"the quote"), world.upload(case, "quote", b"a new quote")
    (reviewed,) = review_of(case).requests
    results = {
        document: finding.result
        for document, review in reviewed.documents
        for finding in review.findings
        if finding.test == "not_denied_before"
    }
    assert results == {same: same_file, another: another_file}
