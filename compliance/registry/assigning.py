"""Works out what a set of assignments would change. A list, a file and the API share it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from compliance.registry.models import Assignment, Coordinator, Resource
from rules import words
from rules.files.source import PlacedError

MOST_LISTED = 5000


@dataclass(frozen=True)
class Wanted:
    resource: Resource
    coordinator: Coordinator | None
    starts: date


@dataclass(frozen=True)
class Change(Wanted):
    before: Coordinator | None  # who would otherwise have the resource on that day
    until: date | None  # when a later assignment takes over

    @property
    def is_needed(self) -> bool:
        return self.before != self.coordinator


def listed(resource_ids: Iterable[str], coordinator: Coordinator | None, starts: date) -> list[Wanted]:
    """Return one assignment for each resource named, or raise an InputError that lists the IDs which are not known."""
    names = list(dict.fromkeys(" ".join(name.upper().split()) for name in resource_ids if name.strip()))
    if not 1 <= len(names) <= MOST_LISTED:
        raise PlacedError(("resources",), f"List from 1 to {MOST_LISTED:,} resource IDs. Import a file for more.")
    known = Resource.objects.in_bulk(names, field_name="resource_id")
    if unknown := [name[:64] for name in names if name not in known]:
        problem = f"There is no resource with the ID {words.first_few(unknown)}. Correct the list, or import resources."
        raise PlacedError(("resources",), problem)
    return [Wanted(known[name], coordinator, starts) for name in names]


def plan(wanted: Sequence[Wanted]) -> list[Change]:
    """Return what each assignment would do, in the order given. Each takes account of the others."""
    terms: dict[int, dict[date, Coordinator | None]] = defaultdict(dict)
    stored = Assignment.objects.filter(resource__in={each.resource.pk for each in wanted})
    for row in stored.select_related("coordinator").order_by("id"):  # of two for one day, the later holds
        terms[row.resource_id][row.starts] = row.coordinator
    before = {}
    for each in sorted(wanted, key=lambda each: each.starts):
        own = terms[each.resource.pk]
        earlier = [day for day in own if day <= each.starts]
        before[each] = own[max(earlier)] if earlier else None
        own[each.starts] = each.coordinator
    return [
        Change(each.resource, each.coordinator, each.starts, before[each], _until(each, terms[each.resource.pk]))
        for each in wanted
    ]


def _until(wanted: Wanted, terms: dict[date, Coordinator | None]) -> date | None:
    return min((day for day, who in terms.items() if day > wanted.starts and who != wanted.coordinator), default=None)
