"""Works out the figures, and lists the records behind one."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Count, QuerySet
from django.urls import reverse

from audits.cases.models import Case, Deadline
from audits.reports.selectors.definitions import OF_A_PARTY, TOPICS, Definition, topics_for
from audits.reports.selectors.scope import Scope
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.registry.models import Coordinator, Resource
from rules import words
from rules.files.source import PlacedError


@dataclass(frozen=True)
class Figure:
    """`count` is how many records lie behind it. `value` is the same, unless it measures them; None if it cannot."""

    name: str
    label: str
    value: Decimal | None
    count: int
    path: str

    @property
    def shown(self) -> str:
        return "None decided" if self.value is None else words.number(self.value)


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    figures: list[Figure]


@dataclass(frozen=True)
class Counted:
    """One record behind a figure. `reference` and `path` are those of its case or request."""

    reference: str
    path: str
    coordinator: Coordinator
    resource: Resource | None
    when: date
    detail: str


@dataclass(frozen=True)
class Listing:
    title: str
    definition: Definition

    @property
    def records(self) -> QuerySet[Any]:
        found = self.definition.records.filter(self.definition.where).order_by("-when", "-pk")
        through = "case__" if hasattr(found.model, "case") else ""
        return found.prefetch_related(f"{through}coordinator", f"{through}resource")

    def describe(self, record: Any) -> Counted:
        subject, detail = getattr(record, "case", record), record.label if isinstance(record, Deadline) else ""
        if measure := self.definition.measure:
            detail = f"{words.sentence_case(measure.unit)}: {words.number(measure.span(record.began, record.when))}"
        elif not detail and not isinstance(subject, Case):
            detail = f"{subject.market}, Trading Day {words.day(subject.trading_day)}"
        path = subject.get_absolute_url()
        return Counted(str(subject), path, subject.coordinator, subject.resource, record.when, detail)


def report(scope: Scope) -> list[Section]:
    """Work out every figure. The number of queries does not grow with the records."""
    require_role(scope.user, *AUDIT_STAFF, to="see a report")
    return _sections(scope, TOPICS)


def of_party(scope: Scope) -> list[Section]:
    """Work out the figures that a coordinator's or a resource's page shows to this user."""
    return _sections(scope, [name for name in OF_A_PARTY if name in topics_for(scope.user)])


def listing(scope: Scope, figure: str) -> Listing:
    """Return what the figure of that name counts."""
    topic, _, name = figure.partition(".")
    if topic in TOPICS and topic not in topics_for(scope.user):
        raise PermissionDenied("Your role may not see that figure.")
    for definition in TOPICS[topic].define(scope) if topic in TOPICS else ():
        if definition.name == name:
            return Listing(TOPICS[topic].title, definition)
    raise PlacedError(("figure",), "There is no such figure. Give the name that a report gives it.")


def _sections(scope: Scope, names: Iterable[str]) -> list[Section]:
    sections = []
    for name in names:
        topic, figures = TOPICS[name], []
        for definition, value, count in _worked_out(topic.define(scope)):
            whole_name = f"{name}.{definition.name}"
            path = reverse("report-records", query={"figure": whole_name, **scope.query})
            if count or not topic.sparse:
                figures.append(Figure(whole_name, definition.label, value, count, path))
        if figures:
            sections.append(Section(topic.title, topic.note, figures))
    return sections


def _worked_out(definitions: list[Definition]) -> Iterable[tuple[Definition, Decimal | None, int]]:
    """Neighbours that share their records share one query."""
    groups: dict[int, list[Definition]] = defaultdict(list)
    for definition in definitions:
        groups[id(definition.records)].append(definition)
    for group in groups.values():
        records = group[0].records.order_by()
        if first := group[0].measure:
            spans = [first.span(*moments) for moments in records.values_list("began", "when")]
            yield from ((d, d.measure.summary(spans) if spans and d.measure else None, len(spans)) for d in group)
        else:
            counts = records.aggregate(**{f"n{i}": Count("pk", filter=d.where or None) for i, d in enumerate(group)})
            yield from ((d, Decimal(counts[f"n{i}"]), counts[f"n{i}"]) for i, d in enumerate(group))
