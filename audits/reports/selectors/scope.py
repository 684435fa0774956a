"""What a report covers."""

from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Q, QuerySet

from audits.cases.models import Case
from audits.cases.selectors.lookups import cases_for
from compliance.accounts.models import User
from compliance.registry.models import Coordinator, Resource
from rules import words
from rules.dates import pacific


@dataclass(frozen=True)
class Scope:
    """A run of Pacific days with both ends included, as one user may see it. What is None narrows nothing."""

    user: User
    now: datetime
    since: date | None = None
    until: date | None = None
    coordinator: Coordinator | None = None
    resource: Resource | None = None

    def __str__(self) -> str:
        ends = [f"{word} {words.day(day)}" for word, day in (("from", self.since), ("to", self.until)) if day]
        period = words.sentence_case(" ".join(ends)) or "All days"
        return ", ".join([period, *(str(party) for party in (self.coordinator, self.resource) if party)])

    @property
    def query(self) -> dict[str, str]:
        """The parameters that ask for this scope again."""
        named = {
            "since": self.since,
            "until": self.until,
            "coordinator": self.coordinator and self.coordinator.code,
            "resource": self.resource and self.resource.resource_id,
        }
        return {name: str(value) for name, value in named.items() if value}

    @property
    def last_moment(self) -> datetime:
        """The end of the period, or now if that is still to come."""
        return min(self.now, pacific.end_of(self.until) - datetime.resolution) if self.until else self.now

    @property
    def parties(self) -> Q:
        named = {"coordinator": self.coordinator, "resource": self.resource}
        return Q(**{name: party for name, party in named.items() if party})

    @property
    def cases(self) -> QuerySet[Case]:
        """The parties' cases that the user may see, whenever they were opened."""
        return cases_for(self.user, self.now).select_related(None).filter(self.parties)

    @property
    def of_cases(self) -> Q:
        """Match the rows that belong to one of `cases`."""
        return Q() if self.user.is_audit_staff and not self.parties else Q(case__in=self.cases.values("pk"))

    def during(self, instant: str) -> Q:
        """Match the rows whose field of that name falls in the period."""
        after = Q(**{f"{instant}__gte": pacific.start_of(self.since)}) if self.since else Q()
        return after & (Q(**{f"{instant}__lt": pacific.end_of(self.until)}) if self.until else Q())
