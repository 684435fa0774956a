"""The decisions that the packs describe: steps on the record that have an `outcome`."""

from dataclasses import dataclass

from django.db.models import DateTimeField, Exists, F, OuterRef, Q, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone

from audits.cases.models import Case, Event
from audits.cases.selectors.histories import histories_of
from compliance.rulebook.selectors import kinds_in_force
from rules.engine.schema import TOOK_EFFECT, EventType, Procedure
from rules.engine.standard import LATEST_STEP


@dataclass(frozen=True)
class Decision:
    kind: str
    event: str
    procedure: Procedure

    @property
    def spec(self) -> EventType:
        return self.procedure.events[self.event]

    def entries(self) -> QuerySet[Event]:
        """Return its entries as corrected, without those struck out. Each has `outcome` and `took_effect`."""
        specs = self.procedure.events
        corrections = [name for name, spec in specs.items() if spec.corrects == self.event]
        mends = corrections + [name for name, spec in specs.items() if spec.voids == self.event]
        mended = Event.objects.filter(case=OuterRef("case"), pk__gt=OuterRef("pk"), type__in=mends)
        entries = Event.objects.filter(~Exists(mended), case__kind=self.kind, type__in=[self.event, *corrections])
        if striking := [name for name, spec in specs.items() if spec.voids == LATEST_STEP]:
            # Which entry such a step struck out is for the rules to say. Few cases have one.
            histories = histories_of(Case.objects.filter(kind=self.kind, events__type__in=striking).distinct())
            kept = [event.sequence for past in histories.values() for event in past.mended(past.events)]
            entries = entries.filter(~Q(case__in=list(histories)) | Q(pk__in=kept))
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
