"""The PDF letter of a formal step. It is kept as it was issued."""

from django.core.files.base import ContentFile
from django.utils.text import slugify

from audits.cases.models import Case, Event
from audits.cases.selectors.letter_text import Part, letter_text
from audits.correspondence.models import Letter
from compliance.evidence.storage import store
from compliance.ledger.services import seal
from compliance.web import pdf
from rules.dates import pacific
from rules.engine.schema import Notice
from rules.procedure.assessment import Assessment


def issue(case: Case, event: Event, assessment: Assessment, notice: Notice) -> Letter:
    """Render the event's letter, store the PDF and seal its record."""
    text = letter_text(case, event, assessment, notice)
    blocks = [
        *pdf.masthead(text.office, text.office_lines),
        *pdf.facts(text.address),
        *pdf.title(text.title),
        *(block for part in text.parts for block in _blocks(part)),
        *pdf.small_print(text.small_print),
    ]
    name = f"{case} {text.title}"
    file = ContentFile(pdf.render(blocks, title=name, author=text.office, footer=f"{name}. Confidential."))
    store.keep(file, sha256 := store.digest_of(file))
    filename = f"{case}-{pacific.day_of(event.recorded_at)}-{slugify(text.title)}.pdf"
    return seal(Letter.objects.create(case=case, event=event, sha256=sha256, filename=filename))


def _blocks(part: Part) -> pdf.Blocks:
    return [
        *(pdf.heading(part.heading) if part.heading else ()),
        *pdf.facts(part.facts),
        *(pdf.table(part.table.columns, part.table.rows) if part.table else ()),
        *pdf.text(part.text),
    ]
