"""A report, the records behind a figure, and the list for FERC, as files."""

from collections.abc import Sequence
from datetime import datetime
from io import BytesIO
from typing import Any

from django.conf import settings
from django.http import FileResponse

from audits.reports.selectors.ferc_list import FercList
from audits.reports.selectors.figures import Section
from audits.reports.selectors.scope import Scope
from compliance.registry.selectors import letterhead
from compliance.web import exports
from compliance.web.exports import Column
from rules import words
from rules.dates import pacific
from rules.errors import InputError

FORMATS = ("xlsx", "pdf", "csv")
COUNTED = (
    Column("Case or request", lambda row: row.reference),
    Column("Resource ID", lambda row: str(row.resource or "")),
    Column("Coordinator ID", lambda row: row.coordinator.code),
    Column("Counted on (Pacific)", lambda row: row.when),
    Column("Detail", lambda row: row.detail),
)
_VALUES = (
    Column("Case", lambda row: row.case.reference),
    Column("Resource ID", lambda row: str(row.case.resource or "")),
    Column("Coordinator ID", lambda row: row.case.coordinator.code),
    Column("Coordinator", lambda row: row.case.coordinator.name),
    Column("Kind", lambda row: row.kind),
    Column("Established by", lambda row: row.step),
    Column("Tariff section", lambda row: row.section),
    Column("Established on", lambda row: row.established),
    Column("Terms", lambda row: row.terms),
    Column("Filing due", lambda row: row.due),
    Column("Filed on", lambda row: row.filed),
    Column("FERC docket", lambda row: row.docket),
)


def report(scope: Scope, sections: Sequence[Section], extension: str) -> FileResponse:
    """Answer with a report as a file. Each figure comes with the address of its records."""
    if _checked(extension) != "pdf":
        columns = (
            Column("Topic", lambda row: row[0].title),
            Column("Figure", lambda row: row[1].label),
            Column("Value", lambda row: row[1].value),
            Column("Records", lambda row: row[1].count),
            Column("Covers", lambda row: str(scope)),
            Column("As of (Pacific)", lambda row: scope.now.replace(microsecond=0)),
            Column("Address of the records", lambda row: exports.Link(settings.BASE_URL + row[1].path)),
        )
        rows = [(section, figure) for section in sections for figure in section.figures]
        return exports.download("report", extension, columns, rows)
    from compliance.web import pdf  # ReportLab is slow to import

    blocks = pdf.facts([("Covers", str(scope)), ("As of", words.instant(scope.now))])
    for section in sections:
        cells = [(each.label, exports.Link(settings.BASE_URL + each.path, each.shown)) for each in section.figures]
        blocks += [*pdf.heading(section.title), *pdf.text(section.note), *pdf.table({"Figure": 80, "Value": 20}, cells)]
    return _pdf("Compliance report", f"report-{pacific.day_of(scope.now)}", blocks, scope.now)


def ferc_list(found: FercList, extension: str, now: datetime) -> FileResponse:
    """Answer with a month's list for FERC as a file."""
    name = f"ferc-list-{found.month:%Y-%m}"
    if _checked(extension) != "pdf":
        return exports.download(f"{name}-as-of", extension, _VALUES, found.values)
    from compliance.web import pdf

    blocks = pdf.text(f"For the informational filing with FERC under Section 39.7.1.3.2.2. {found.not_listed}")
    blocks += pdf.facts([("Filing due", words.day(found.due))] if found.due else [])
    blocks += pdf.text("" if found.complete else "The month has not ended, so the list can still grow.")
    for value in found.values:
        blocks += pdf.heading(f"{value.case}: {value.kind}")
        about = {
            "Coordinator": str(value.case.coordinator),
            "Resource": str(value.case.resource or "None"),
            "Established": f"{words.day(value.established)}. {value.step} (Section {value.section}).",
            "Filing": value.filing,
        }
        blocks += [*pdf.facts(about.items()), *pdf.text(value.terms)]
    blocks += pdf.text("" if found.values else "No case established a value in this month.")
    return _pdf(f"Values established in {found.month:%B %Y}", name, blocks, now)


def _checked(extension: str) -> str:
    if extension not in FORMATS:
        raise InputError(f"This can be exported as {words.either(FORMATS)}.")
    return extension


def _pdf(title: str, name: str, blocks: list[Any], now: datetime) -> FileResponse:
    from compliance.web import pdf

    head = letterhead()
    blocks = [*pdf.masthead(head.office, head.lines), *pdf.title(title), *blocks]
    content = pdf.render(blocks, title=title, author=head.office, footer=f"{title}, as of {words.instant(now)}")
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"{name}.pdf")
