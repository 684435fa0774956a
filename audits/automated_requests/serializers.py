from typing import Any

from rest_framework import serializers

from audits.automated_requests.models import Answer, AutomatedRequest, Lodgement
from audits.automated_requests.selectors import lookups
from audits.automated_requests.services.filing import MAX_BATCH
from audits.automated_requests.services.locker import SHA256
from audits.thresholds.choices import BidType, Market
from compliance.evidence.api.documents import ScanField
from compliance.idempotency.api import MAX_LENGTH
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import IdField, InstantField, MoneyField, PriceField, Strict

_MAX_LODGED = 50


class ReceiptSerializer(serializers.ModelSerializer[Lodgement]):
    """All that staff learn of a lodged document."""

    class Meta:
        model = Lodgement
        fields = ["id", "sha256", "lodged_at"]


class LodgementSerializer(ReceiptSerializer):
    coordinator = serializers.CharField(source="coordinator.code")
    scan = ScanField()

    class Meta(ReceiptSerializer.Meta):
        fields = [*ReceiptSerializer.Meta.fields, "coordinator", "request", "filename", "scan"]


class FilingWarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="`too_early_to_support`: no document could support the request.")
    section = serializers.CharField()
    because = serializers.CharField()
    supportable_from = serializers.DateField(help_text="The first day on which a filing could be supported.")
    trace = StepSerializer(many=True)


class RequestScreeningSerializer(serializers.ModelSerializer[AutomatedRequest]):
    trace = StepSerializer(many=True)
    working = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))
    cautions = serializers.ListField(child=serializers.CharField(), help_text="Later amendments of what it rests on.")

    class Meta:
        model = AutomatedRequest
        fields = [field.name for field in Answer._meta.fields if field.name != "inputs"]


class AnswerSerializer(RequestScreeningSerializer):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id")
    warnings = FilingWarningSerializer(many=True)

    class Meta:
        model = AutomatedRequest
        fields = [
            "trace", "working", "cautions", "coordinator", "resource", "warnings", "status", "threshold",
            "approved_amount", "applies_from", "fuel_region", "index_price", "implied_price", "market", "trading_day",
            "bid_type", "segment", "configuration", "requested_amount", "fuel_price", "includes_imbalance_penalty",
            "submitted_at", "barred_until", "pack", "rule_set", "barred_by",
        ]  # fmt: skip


class AutomatedRequestSerializer(AnswerSerializer):
    receipts = ReceiptSerializer(many=True, source="lodgements")
    cases = serializers.PrimaryKeyRelatedField[Any](many=True, read_only=True)
    screened_at = serializers.DateTimeField(
        source="answer.screened_at", allow_null=True, help_text="When it was screened, if not at once."
    )
    first_answer = RequestScreeningSerializer(
        allow_null=True, help_text="For a request screened later, its first answer. The other fields hold the latest."
    )

    class Meta(AnswerSerializer.Meta):
        fields = [
            "id", "trace", "working", "cautions", "coordinator", "resource", "warnings", "receipts", "cases",
            "screened_at", "first_answer", "status", "threshold", "approved_amount", "applies_from", "fuel_region",
            "index_price", "implied_price", "market", "trading_day", "bid_type", "segment", "configuration",
            "requested_amount", "fuel_price", "includes_imbalance_penalty", "submitted_at", "recorded_at", "source",
            "idempotency_key", "position", "barred_until", "pack", "rule_set", "barred_by",
        ]  # fmt: skip

    def to_representation(self, instance: AutomatedRequest) -> dict[str, Any]:
        shown = super().to_representation(instance)
        if instance.first_answer:
            shown |= self.fields["first_answer"].to_representation(instance.answer)
        return shown


class FiledSerializer(AutomatedRequestSerializer):
    """The same answer, for one request that comes with nothing prefetched."""

    receipts: Any = serializers.SerializerMethodField()
    cases: Any = serializers.SerializerMethodField()

    def get_receipts(self, request: AutomatedRequest) -> list[Any]:
        return [] if request.bare else [ReceiptSerializer(each).data for each in lookups.lodged_with(request.pk)]

    def get_cases(self, request: AutomatedRequest) -> list[int]:
        return [] if request.bare else [pk for (pk,) in lookups.cases_of(request.pk)]


class StillWaitingSerializer(serializers.Serializer[Any]):
    request = serializers.IntegerField()
    because = serializers.CharField()


class BacklogSerializer(serializers.Serializer[Any]):
    screened = serializers.ListField(
        child=serializers.IntegerField(), help_text="The requests that now have an answer."
    )
    waiting = StillWaitingSerializer(many=True)


class BatchAnswerSerializer(serializers.Serializer[Any]):
    requests = AutomatedRequestSerializer(many=True)


class _ActingFor(Strict):
    coordinator = serializers.CharField(required=False, help_text="Its ID, if you act for more than one.")


class _Hashes(Strict):
    sha256 = serializers.ListField(
        child=serializers.RegexField(SHA256, error_messages={"invalid": "A SHA-256 is 64 hexadecimal digits."}),
        required=False,
        max_length=_MAX_LODGED,
        help_text="Hashes to lodge in the evidence locker.",
    )


class _Lodged(_Hashes):
    file = serializers.ListField(
        child=serializers.FileField(max_length=255),
        required=False,
        max_length=_MAX_LODGED,
        help_text="Documents to lodge in the evidence locker, in a multipart request.",
    )


class _Terms(Strict):
    resource = serializers.CharField(help_text="Its resource ID.")
    market = serializers.ChoiceField(Market.choices)
    trading_day = serializers.DateField()
    bid_type = serializers.ChoiceField(BidType.choices)
    segment = serializers.IntegerField(min_value=1, max_value=99, default=1)
    configuration = serializers.CharField(max_length=64, required=False, allow_blank=True)
    requested_amount = MoneyField()
    fuel_price = PriceField(required=False, allow_null=True, help_text="The delivered price claimed, in $/MMBtu.")
    includes_imbalance_penalty = serializers.BooleanField(default=False)


class _Keyed(_ActingFor):
    idempotency_key = serializers.CharField(
        max_length=MAX_LENGTH,
        required=False,
        help_text="The same as the header `Idempotency-Key`.",
    )


class PreviewSerializer(_Terms, _ActingFor):
    pass


class FilingSerializer(_Terms, _Keyed, _Lodged):
    submitted_at = InstantField(required=False, help_text="Staff only: when a past request reached the market.")


class BatchItemSerializer(_Terms, _Hashes):
    idempotency_key = serializers.CharField(
        max_length=MAX_LENGTH, required=False, help_text="Sent again, alone or in any batch, the row is filed once."
    )


class BatchSerializer(_Keyed):
    requests = serializers.ListField(child=BatchItemSerializer(), min_length=1, max_length=MAX_BATCH)


class LodgingSerializer(_ActingFor, _Lodged):
    request = IdField(required=False, help_text="The request that the documents support, if it is already filed.")


class EligibilityQuery(serializers.Serializer[Any]):
    coordinator = serializers.CharField(help_text="Its Scheduling Coordinator ID.")
    resource = serializers.CharField(help_text="Its resource ID.")
    at = InstantField(required=False, help_text="The default is now.")


class BarInForceSerializer(serializers.Serializer[Any]):
    case = serializers.IntegerField()
    reference = serializers.CharField()
    section = serializers.CharField()
    days = serializers.IntegerField()
    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField(allow_null=True)


class EligibilitySerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField()
    resource = serializers.CharField()
    at = serializers.DateTimeField()
    eligible = serializers.BooleanField()
    barred_until = serializers.DateTimeField(
        allow_null=True, help_text="Null if not suspended, or while ADR is pending."
    )
    suspensions = BarInForceSerializer(many=True)
    trace = StepSerializer(many=True)
