"""The decisions that the packs describe: steps on the record that have an `outcome`."""

from dataclasses import dataclass

from django.db.models import DateTimeField, Exists, F, OuterRef, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone

from audits.cases.models import Event
from compliance.rulebook.selectors import kinds_in_force
from rules.engine.schema import TOOK_EFFECT, EventType, Procedure


@dataclass(frozen=True)
class Decision:
    kind: str
    event: str
    procedure: Procedure

    @property
    def spec(self) -> EventType:
        return self.procedure.events[self.event]

    def standing(self) -> QuerySet[Event]:
        """Its entries as corrected, without those struck out. Each has `outcome` and `took_effect`."""
        specs = self.procedure.events
        corrections = [name for name, spec in specs.items() if spec.corrects == self.event]
        mends = corrections + [name for name, spec in specs.items() if spec.voids == self.event]
        mended = Event.objects.filter(case=OuterRef("case"), pk__gt=OuterRef("pk"), type__in=mends)
        entries = Event.objects.filter(~Exists(mended), case__kind=self.kind, type__in=[self.event, *corrections])
        took_effect = Coalesce(Cast(KT(f"data__{TOOK_EFFECT}"), DateTimeField()), "at") if corrections else F("at")
        return entries.annotate(outcome=KT("data__outcome"), took_effect=took_effect)


def procedures() -> dict[str, Procedure]:
    return {pack.name: pack.procedure for pack in kinds_in_force(timezone.localdate())}


def decisions() -> list[Decision]:
    return [
        Decision(kind, event, procedure)
        for kind, procedure in procedures().items()
        for event, spec in procedure.events.items()
        if "outcome" in spec.fields and not (spec.internal or spec.mends)
    ]
