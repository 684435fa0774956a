from typing import Any

from django.utils import timezone
from rest_framework import serializers

from audits.cases.models import Case, Event, Suspension
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors.histories import assessment_of, pack_of
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import InstantField, TextField
from rules.engine.schema import EventType
from rules.procedure.suspensions import is_in_force


class ClockRunSerializer(serializers.Serializer[Any]):
    due = serializers.DateField()
    state = serializers.ChoiceField(["open", "met", "late", "missed", "lapsed", "tolled", "dropped"])


class DeadlineSerializer(ClockRunSerializer):
    promised = serializers.DateField(required=False, help_text="The day until which staff have promised to wait.")
    runs = ClockRunSerializer(
        many=True, required=False, help_text="Each run of a clock that can run again, oldest first."
    )


class SuspensionSerializer(serializers.ModelSerializer[Suspension]):
    reference = serializers.CharField(source="case.reference")
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id")
    active = serializers.SerializerMethodField()

    class Meta:
        model = Suspension
        fields = ["case", "reference", "coordinator", "resource", "days", "section", "starts", "ends", "active"]

    def get_active(self, suspension: Suspension) -> bool:
        return is_in_force(suspension.starts, suspension.ends, timezone.now())


class OtherReadingSerializer(serializers.Serializer[Any]):
    parameter = serializers.CharField()
    value = serializers.CharField()
    ends = serializers.DateTimeField(allow_null=True)


class BarSerializer(serializers.Serializer[Any]):
    days = serializers.IntegerField()
    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField(allow_null=True, help_text="Null while ADR is pending.")
    active = serializers.BooleanField(required=False)
    other_reading = OtherReadingSerializer(required=False, allow_null=True)


class CaseSerializer(serializers.ModelSerializer[Case]):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id", allow_null=True)
    assignee = serializers.CharField(source="assignee.username", allow_null=True)

    class Meta:
        model = Case
        fields = ["id", "reference", "kind", "coordinator", "resource", "assignee", "opened_at"]


class CaseRowSerializer(CaseSerializer):
    """A case in a list, read from its projections."""

    status = serializers.CharField()
    deadlines = serializers.DictField(child=DeadlineSerializer(), read_only=True)
    suspension = SuspensionSerializer(allow_null=True)

    class Meta(CaseSerializer.Meta):
        fields = [*CaseSerializer.Meta.fields, "status", "deadlines", "suspension"]


class AssessedCaseSerializer(CaseSerializer):
    """A case as the rules assess it at a moment."""

    subject = serializers.DictField(help_text="What the case is about. For an audit, the IDs of its `requests`.")
    status = serializers.CharField()
    deadlines = serializers.DictField(child=DeadlineSerializer())
    suspension = BarSerializer(allow_null=True)
    trace = StepSerializer(many=True)
    pack = serializers.DictField()
    cautions = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="Known amendments that its rules do not follow."
    )

    class Meta(CaseSerializer.Meta):
        fields = [
            *CaseSerializer.Meta.fields,
            *("subject", "status", "deadlines", "suspension", "trace", "pack", "cautions"),
        ]

    def to_representation(self, case: Case) -> dict[str, Any]:
        assessed = assessment_of(case, self.context.get("as_of") or timezone.now()).as_json()
        del assessed["id"]
        return {**CaseSerializer(case).data, "subject": proceeding_of(case).subject(case), **assessed}


class EventSerializer(serializers.ModelSerializer[Event]):
    label = serializers.SerializerMethodField()  # type: ignore[assignment]
    actor = serializers.CharField(source="actor.username", allow_null=True)
    particulars = serializers.DictField(help_text="The documents, requests or rules that it names.")

    class Meta:
        model = Event
        fields = [
            "id",
            "case",
            "type",
            "label",
            "at",
            "recorded_at",
            "actor",
            "role",
            "internal",
            "data",
            "particulars",
        ]

    def get_label(self, event: Event) -> str:
        return pack_of(event.case).procedure.events[event.type].label


class EffectSerializer(serializers.Serializer[Any]):
    case = serializers.IntegerField(source="case.pk")
    reference = serializers.CharField(source="case.reference")
    resource = serializers.CharField(source="case.resource.resource_id")
    before = BarSerializer()
    after = BarSerializer()


class CaseChangeSerializer(serializers.Serializer[Any]):
    what = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class NewRemarkSerializer(serializers.Serializer[Any]):
    rule = serializers.CharField()
    section = serializers.CharField()
    because = serializers.CharField()


class ConsequenceSerializer(serializers.Serializer[Any]):
    changes = CaseChangeSerializer(many=True, help_text="The status, deadlines and amounts that differ, in words.")
    remarks = NewRemarkSerializer(many=True, help_text="Those that the rules would newly make.")
    coordinator_told = serializers.BooleanField()
    letter = serializers.BooleanField(help_text="Whether a letter would be issued.")


class StepFieldSerializer(serializers.Serializer[Any]):
    type = serializers.CharField()
    choices = serializers.ListField(child=serializers.CharField())
    optional = serializers.BooleanField()


class PlainStepSerializer(serializers.Serializer[Any]):
    event = serializers.CharField()
    action = serializers.CharField()
    section = serializers.CharField()
    takes = serializers.DictField(child=StepFieldSerializer())
    dated = serializers.BooleanField(help_text="Whether staff may give `at`, the earlier time at which it happened.")


def described_step(name: str, spec: EventType) -> dict[str, Any]:
    """Describe a step in the form that `PlainStepSerializer` takes."""
    return {"event": name, "action": spec.action, "section": spec.section, "takes": spec.fields, "dated": spec.dated}


class NoteSerializer(serializers.Serializer[Any]):
    text = TextField()


class AsOfQuery(serializers.Serializer[Any]):
    as_of = InstantField(required=False, help_text="Show the case as it stood then. The default is now.")
