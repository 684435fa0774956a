from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from audits.shadow_markets.models import PHASES, Day, Original, Outcome, Pricing, Run, Status
from audits.shadow_markets.services import runs
from compliance.web.api.fields import IdField
from rules.markets.day import MAX_INTERVALS
from rules.markets.result import STATEMENT

_PROGRESS = {"stage": "Market run", "incumbent": "41250.00", "bound": "41190.00", "gap": "0.001454545"}
_SUMMARY = {"status": "optimal", "gap": "0", "objective": "41250.00", "bound": "41250.00"}


@extend_schema_field({"type": "object", "example": _PROGRESS})
class _Progress(serializers.DictField):
    pass


@extend_schema_field({"type": "object", "example": _SUMMARY})
class _Summary(serializers.DictField):
    pass


@extend_schema_field({"type": "string", "example": STATEMENT})
class _Statement(serializers.Field[Any, Any, str, Any]):
    def __init__(self) -> None:
        super().__init__(source="*", read_only=True)

    def to_representation(self, value: Any) -> str:
        return STATEMENT


def _gap(**options: Any) -> serializers.DecimalField:
    bounds: dict[str, Any] = {"min_value": Decimal(0), "max_value": runs.WIDEST_GAP}
    return serializers.DecimalField(7, 6, help_text="The gap to reach, as a fraction.", **bounds, **options)


class MarketFileSerializer(serializers.ModelSerializer[Original]):
    class Meta:
        model = Original
        fields = ["id", "filename", "sha256", "size"]


class MarketDaySerializer(serializers.ModelSerializer[Day]):
    remarks = serializers.ListField(child=serializers.CharField())
    originals = MarketFileSerializer(many=True)
    uploaded_by = serializers.CharField()

    class Meta:
        model = Day
        fields = [
            *("id", "name", "trading_day", "market", "intervals", "nodes", "branches", "resources", "remarks"),
            *("sha256", "originals", "uploaded_at", "uploaded_by"),
        ]


class MarketUploadSerializer(serializers.Serializer[Any]):
    file = serializers.ListField(
        child=serializers.FileField(), min_length=1, max_length=50, help_text="Repeat it for several tables."
    )
    trading_day = serializers.DateField(required=False, help_text="For a file that names none.")
    hours = serializers.IntegerField(required=False, min_value=1, max_value=MAX_INTERVALS, help_text="Keep the first.")


class SolverLimitsSerializer(serializers.Serializer[Any]):
    gap = _gap(required=False)
    seconds = serializers.IntegerField(
        required=False, min_value=1, max_value=runs.MOST_SECONDS, help_text="The time limit of each clearing."
    )


class StartShadowRunSerializer(SolverLimitsSerializer):
    market_day = IdField()
    mitigate = serializers.BooleanField(default=False, help_text="Mitigate Energy Bids first.")
    commitment_phase = serializers.ChoiceField(
        PHASES, required=False, help_text="A what-if: also apply this phase of the proposal on commitment costs."
    )


class ShadowOutcomeSerializer(serializers.ModelSerializer[Outcome]):
    summary = _Summary(help_text="The main figures. For a pricing, each change with the range that the gaps leave.")
    packs = serializers.ListField(child=serializers.CharField())
    stopped_by = serializers.CharField(allow_null=True)

    class Meta:
        model = Outcome
        fields = ["ended_at", "problem", "summary", "packs", "sha256", "stopped_by"]


class ShadowRunSerializer(serializers.ModelSerializer[Run]):
    statement = _Statement()
    market_day = serializers.IntegerField(source="day_id")
    pricing = serializers.IntegerField(source="pricing_id", allow_null=True)
    status = serializers.ChoiceField(Status.choices)
    gap = _gap()
    gap_reached = serializers.DecimalField(None, 9, allow_null=True, help_text="So far, if the run has not ended.")
    progress = _Progress(help_text="The solver's last report.")
    started_by = serializers.CharField()
    outcome = ShadowOutcomeSerializer(allow_null=True)

    class Meta:
        model = Run
        fields = [
            *("id", "statement", "market_day", "pricing", "mitigate", "gap", "seconds", "status", "gap_reached"),
            *("commitment_phase", "progress", "started_at", "started_by", "outcome"),
        ]


class LoweredBidSerializer(serializers.Serializer[Any]):
    intervals = serializers.ListField(child=serializers.IntegerField())
    as_bid = serializers.DecimalField(None, None)
    supported = serializers.DecimalField(None, None)


class PricedRequestSerializer(serializers.Serializer[Any]):
    request = serializers.IntegerField()
    trading_day = serializers.DateField()
    market = serializers.CharField()
    level = serializers.CharField()
    market_day = serializers.IntegerField(source="day", allow_null=True)
    changes = LoweredBidSerializer(many=True)
    reason = serializers.CharField(allow_blank=True, help_text="Why it was not priced, if it was not.")


class PricingSerializer(serializers.ModelSerializer[Pricing]):
    statement = _Statement()
    requests = PricedRequestSerializer(many=True)
    runs = ShadowRunSerializer(many=True)
    asked_by = serializers.CharField()

    class Meta:
        model = Pricing
        fields = ["id", "statement", "case", "determination", "requests", "runs", "asked_at", "asked_by"]
