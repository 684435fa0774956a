import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from audits.cases.services.recording import add_documents
from audits.search.services import catch_up
from compliance.evidence.services.intake import Upload
from compliance.extraction.models import Extraction
from compliance.extraction.services.queue import keep
from compliance.extraction.suggesting.results import Suggestion
from compliance.extraction.text import Page, Row, Span, Text
from tests.world import pt


def read_as(file, *pages):
    """Stores a file's text as the reader would, without the cost of its sandbox."""
    pages = [
        Page(f"page {number}", tuple(Row((Span(line),)) for line in text.splitlines()))
        for number, text in enumerate(pages, 1)
    ]
    extraction, _ = Extraction.objects.get_or_create(sha256=file.sha256, coordinator=file.coordinator)
    keep(extraction, Text(tuple(pages)), Suggestion())


def produce(case, name, *pages):
    upload = Upload(ContentFile(f"{name} {timezone.now()}".encode(), name), "other")
    (document,) = add_documents(case, [upload], by=case.coordinator.users.first(), now=pt("2025-11-24 10:00"))
    if pages:
        read_as(document, *pages)
    return document


@pytest.fixture
def results(world):
    """What the API finds for a user, once the worker has had its turn."""

    def ask(user, text, **more):
        catch_up()
        answer = world.api(user).get("/api/v1/search/", {"q": text, **more})
        assert answer.status_code == 200, answer.text
        return answer.json()["results"]

    return ask


@pytest.fixture
def titles(results):
    return lambda *args, **more: [result["title"] for result in results(*args, **more)]
