import re
from typing import Any

import django_filters
from django.db.models import Q, QuerySet, Value
from django.utils import timezone
from drf_spectacular.utils import extend_schema_field

from audits.cases.models import Case, Suspension
from audits.cases.selectors import next_actions
from audits.cases.selectors.lookups import in_force, with_status
from compliance.registry.models import Coordinator, Resource
from compliance.rulebook.selectors import kinds_in_force
from compliance.web.filters import DateFilter, IdFilter

_REFERENCE = re.compile(r"(?:([A-Z]+)[- ]?)?([0-9]{1,18})")
_FEW = 500
_ONLY = [("open", "Open"), ("overdue", "Overdue")]


def status_labels(kind: str = "") -> list[tuple[str, str]]:
    """Return the statuses of one kind of case, or of all. Kinds that share a status's name share its row."""
    procedures = [pack.procedure for pack in kinds_in_force(timezone.localdate()) if kind in ("", pack.name)]
    labels = {name: label for procedure in procedures for name, label in procedure.statuses.items()}
    return sorted(((name, label) for name, label in labels.items() if name != "not_opened"), key=lambda pair: pair[1])


def kind_labels() -> list[tuple[str, str]]:
    """Return the name and the title of each kind of case in force."""
    return [(pack.name, pack.file.title) for pack in kinds_in_force(timezone.localdate())]


def _short_kind_labels() -> list[tuple[str, str]]:
    """The kinds of case as the rows of a list name them."""
    labels = [(pack.name, pack.file.short_title or pack.file.title) for pack in kinds_in_force(timezone.localdate())]
    return sorted(labels, key=lambda pair: pair[1].lower())


def referenced(text: str, path: str = "") -> Q:
    """Match the case that "RLA-000012", "rla 12" or "12" names."""
    if not (named := _REFERENCE.fullmatch(text.upper())):
        return Q(pk__in=[])
    return Q(pk=int(named[2])) & (Q(**{f"{path}prefix": named[1]}) if named[1] else Q())


def matching(text: str, path: str = "") -> Q:
    """Match the cases whose reference, resource or coordinator fits the text.

    The small tables are searched first, so that the text is not compared once for every case.
    """
    resources = Resource.objects.filter(Q(resource_id__icontains=text) | Q(name__icontains=text))
    coordinators = Coordinator.objects.filter(Q(name__icontains=text) | Q(code__iexact=text))
    parties: dict[str, Any] = {"resource__in": resources, "coordinator__in": coordinators}
    # A few keys are looked up in an index. Against a subquery, PostgreSQL would test every case.
    first, second = (found.order_by().values_list(Value(lookup), "pk") for lookup, found in parties.items())
    if len(keys := first.union(second, all=True)[: _FEW + 1]) <= _FEW:
        parties = {lookup: [pk for of, pk in keys if of == lookup] for lookup in parties}
    return Q(**parties, _connector=Q.OR) | referenced(text, path)


def _choice(label: str, choices: Any, **options: Any) -> Any:
    chosen = django_filters.ChoiceFilter(label=label, choices=choices, empty_label="Any", **options)
    return extend_schema_field(str)(chosen)


class CaseFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="Reference or name", method="search")
    kind = _choice("Kind", _short_kind_labels)
    status = _choice("Status", status_labels)
    only = _choice("Open or overdue", _ONLY, method="narrow")
    coordinator = IdFilter("coordinator__code", label="Coordinator ID")
    resource = IdFilter("resource__resource_id", label="Resource ID")
    since = DateFilter("opened_at", "date__gte", label="Opened from")
    until = DateFilter("opened_at", "date__lte", label="Opened to")

    def __init__(self, data: Any = None, *args: Any, **kwargs: Any) -> None:
        super().__init__(data, *args, **kwargs)
        if kind := self.data.get("kind"):  # a shorter list, which keeps the status already chosen
            chosen = [pair for pair in status_labels() if pair[0] == self.data.get("status")]
            self.filters["status"].extra["choices"] = list(dict([*status_labels(kind), *chosen]).items())

    def search(self, queryset: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        return queryset.filter(matching(value))

    def narrow(self, queryset: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        cases, now = next_actions.still_open(queryset), timezone.now()
        return next_actions.with_due(cases, now).filter(next_actions.overdue(now)) if value == "overdue" else cases


class SuspensionFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="Reference or name", method="search")
    state = _choice("State", [("in_force", "In force"), ("ended", "Ended")], method="narrow")
    coordinator = IdFilter("coordinator__code", label="Coordinator ID")
    resource = IdFilter("resource__resource_id", label="Resource ID")

    def search(self, queryset: QuerySet[Suspension], name: str, value: str) -> QuerySet[Suspension]:
        return queryset.filter(matching(value, "case__"))

    def narrow(self, queryset: QuerySet[Suspension], name: str, value: str) -> QuerySet[Suspension]:
        now = timezone.now()
        return queryset.filter(in_force(now) if value == "in_force" else Q(ends__lte=now))


class SuspensionApiFilter(SuspensionFilter):
    """Adds the rest of the cases' filters."""

    kind = _choice("Its case's kind", kind_labels, method="of_cases")
    status = _choice("Its case's status", status_labels, method="of_cases")
    only = _choice("Its case is open or overdue", _ONLY, method="of_cases")
    since = DateFilter("starts", "date__gte", label="Started from")
    until = DateFilter("starts", "date__lte", label="Started to")

    def of_cases(self, queryset: QuerySet[Suspension], name: str, value: str) -> QuerySet[Suspension]:
        cases = CaseFilter({name: value}, with_status(Case.objects.all(), timezone.now())).qs
        return queryset.filter(case__in=cases.values("pk"))
