"""A document's text: the facts that are suggested from it, the check of stated ones, and the values to choose from."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from decimal import Decimal

from compliance.evidence.lines import PriceLine
from compliance.extraction import storing
from compliance.extraction.checking import stated
from compliance.extraction.suggesting import suggest
from tests.compliance.extraction.suggesting.test_documents import DOCUMENTS
from tests.compliance.extraction.suggesting.typed import typed
from tests.fuzzing.inputs import joined

SOURCES = ["compliance/extraction/suggesting/*.py", "compliance/extraction/checking/[sv]*.py"]
_DAY = date(2026, 5, 12)


def seeds() -> Iterator[bytes]:
    for number, (_, page) in enumerate(DOCUMENTS.values()):
        yield joined("boxes" if number % 2 else "plain", page)


def read(how: str, content: bytes) -> None:
    text = typed(content.decode(errors="replace"), boxes=how == "boxes")
    suggested = storing.suggestion_from_json(json.loads(json.dumps(asdict(suggest(text)), default=str)))
    storing.suggestion_to_json(suggested)
    stated.check(_DAY, [PriceLine(_DAY, _DAY, Decimal("4.20"))], text, suggested)
    values = stated.values_of(text, suggested, None)
    for page in text.pages:
        for span in (span for row in page.rows for span in row.spans):
            values.to_choose(span, page)
