"""The decisions that the packs describe: steps on the record that have an `outcome`."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from django.db.models import DateTimeField, Exists, F, OuterRef, Q, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import histories_of
from compliance.rulebook.selectors import kinds_in_force
from rules.engine.schema import TOOK_EFFECT, EventType, Procedure
from rules.engine.standard import LATEST_STEP

DECISION = "decision"
MILESTONES = ("responded", "withdrawn", "adr_requested", "adr_resolved")


@dataclass(frozen=True)
class Decision:
    kind: str
    event: str
    procedure: Procedure

    @property
    def spec(self) -> EventType:
        return self.procedure.events[self.event]

    @property
    def corrections(self) -> list[str]:
        return [name for name, spec in self.procedure.events.items() if spec.corrects == self.event]

    def stands(self) -> Q:
        """Match those of its entries that have been neither corrected nor struck out."""
        specs = self.procedure.events
        voiding = [name for name, spec in specs.items() if self.event in (spec.voids, *spec.also_voids)]
        later = Event.objects.filter(case=OuterRef("case"), pk__gt=OuterRef("pk"))
        stands = ~Q(Exists(later.filter(type__in=self.corrections + voiding)))
        if striking := [name for name, spec in specs.items() if spec.voids == LATEST_STEP]:
            # Which entry such a step struck out is for the rules to say. Few cases have one.
            histories = histories_of(Case.objects.filter(kind=self.kind, events__type__in=striking).distinct())
            kept = [event.sequence for past in histories.values() for event in past.mended(past.events)]
            stands &= ~Q(case__in=list(histories)) | Q(pk__in=kept)
        return stands

    def entries(self) -> QuerySet[Event]:
        """Return its entries as corrected, without those struck out. Each has `outcome` and `took_effect`."""
        corrections = self.corrections
        entries = Event.objects.filter(self.stands(), case__kind=self.kind, type__in=[self.event, *corrections])
        took_effect = Coalesce(Cast(KT(f"data__{TOOK_EFFECT}"), DateTimeField()), "at") if corrections else F("at")
        return entries.annotate(outcome=KT("data__outcome"), took_effect=took_effect)


def procedures() -> dict[str, Procedure]:
    """Return the procedure of each kind of case in force, by kind."""
    return {pack.name: pack.procedure for pack in kinds_in_force(timezone.localdate())}


def decisions() -> list[Decision]:
    """Return each step, of any kind of case, that puts a choice of `outcome` on the record."""
    return [
        Decision(kind, event, procedure)
        for kind, procedure in procedures().items()
        for event, spec in procedure.events.items()
        if "outcome" in spec.fields and spec.fields["outcome"].choices and not (spec.internal or spec.mends)
    ]


@dataclass(frozen=True)
class Step:
    label: str
    at: datetime
    outcome: str


def milestones(cases: Collection[Case]) -> dict[int, dict[str, Step]]:
    """Return each case's latest entry, as corrected, of each of `MILESTONES`, and of any other decision as `DECISION`.

    Internal entries are left out, so whoever may see the case may see these.
    """
    kinds = {case.kind for case in cases}
    asked = {(each.kind, each.event): each for each in decisions() if each.kind in kinds}
    for kind, procedure in procedures().items():
        named = (event for event in MILESTONES if kind in kinds and event in procedure.events)
        asked |= {(kind, event): Decision(kind, event, procedure) for event in named}
    found: dict[int, dict[str, Step]] = defaultdict(dict)
    for each in asked.values():
        names = [each.event] if each.event in MILESTONES else []
        names += [DECISION] if "outcome" in each.spec.fields and each.event != "adr_resolved" else []
        entries = each.entries().filter(case__in=[case.pk for case in cases], internal=False)
        for case, at, outcome in entries.values_list("case", F("took_effect"), F("outcome")):
            for name in names:
                if name not in found[case] or found[case][name].at <= at:
                    found[case][name] = Step(each.spec.label, at, outcome or "")
    return found
