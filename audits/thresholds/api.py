from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.thresholds import models, pricing, same_day, services
from audits.thresholds.choices import Market
from audits.thresholds.display import level_json
from audits.thresholds.forms import MOST_FUTURES
from audits.thresholds.selectors import resource_to_price
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.registry.selectors import resource_named
from compliance.rulebook.api import StepSerializer
from compliance.web.api import InstantField, PriceField, TextField, validated
from compliance.web.views import user_of


class ResourceLevelsQuery(serializers.Serializer[Any]):
    day = serializers.DateField(help_text="The Trading Day.")
    market = serializers.ChoiceField(Market.choices)
    at = InstantField(required=False, help_text="Apply the conditions in effect then. The default is now.")
    known_at = InstantField(required=False, help_text="Leave out whatever was recorded later.")
    off_peak = serializers.BooleanField(default=False, help_text="For off-peak hours. Only the LMP option differs.")


class ResourceLevelsSerializer(serializers.Serializer[Any]):
    resource = serializers.CharField()
    region = serializers.CharField()
    index_day = serializers.DateField(allow_null=True, help_text="The day of the gas index used.")
    commodity_price = serializers.DecimalField(None, None, allow_null=True)
    transport = serializers.DecimalField(None, None)
    delivered_price = serializers.DecimalField(None, None, allow_null=True)
    levels = serializers.ListField(child=serializers.DictField(), help_text="Each with its working and trace.")
    gaps = serializers.ListField(child=serializers.CharField(), help_text="Why a level is absent.")
    trace = StepSerializer(many=True)
    inputs = serializers.DictField(
        help_text="The `levels` command gives the same result from these. Only audit staff get dispatches."
    )


@extend_schema(parameters=[ResourceLevelsQuery], responses=ResourceLevelsSerializer)
@api_view()
def resource_levels(request: Request, pk: int) -> Response:
    """A resource's Reference Levels and Reasonableness Thresholds (audit staff, and its coordinator on that day)."""
    query = validated(ResourceLevelsQuery, request.query_params)
    resource = resource_to_price(user_of(request), pk, query["day"])
    at = query.get("at") or query.get("known_at") or timezone.now()
    priced = pricing.price(
        resource, query["day"], query["market"], at=at, known_at=query.get("known_at"), off_peak=query["off_peak"]
    )
    answer = {
        **vars(priced),
        "resource": resource.resource_id,
        "delivered_price": priced.delivered_price,
        "levels": [level_json(level) for level in priced.levels.levels],
        "gaps": priced.levels.gaps,
        "trace": [step.as_json() for step in priced.trace],
        "inputs": priced.inputs(dispatches=user_of(request).is_audit_staff),
    }
    return Response(ResourceLevelsSerializer(answer).data)


class ConditionSerializer(serializers.ModelSerializer[Any]):
    effective_at = InstantField(required=False, help_text="The default is now.")
    reason = TextField()
    recorded_at = serializers.DateTimeField(read_only=True)
    recorded_by = serializers.CharField(source="recorded_by.username", read_only=True)


class IndexMarkSerializer(ConditionSerializer):
    no_index = serializers.BooleanField(default=True, help_text="False takes a mark back.")

    class Meta:
        model = models.IndexMark
        fields = "__all__"


class WithdrawalSerializer(ConditionSerializer):
    class Meta:
        model = models.SameDayUpdate
        fields = ["region", "trading_day", "reason", "effective_at", "recorded_at", "recorded_by"]


class SameDayUpdateSerializer(ConditionSerializer):
    exchange_price = PriceField(required=False, allow_null=True, help_text="Volume-weighted, without transport.")
    hydro_bids = serializers.ListField(child=serializers.DictField(), read_only=True)
    trace = StepSerializer(many=True, read_only=True)

    class Meta:
        model = models.SameDayUpdate
        fields = "__all__"
        read_only_fields = ["price", "previous_price", "manual_price", "unweighted_requests"]


class PersistentAdjustmentSerializer(ConditionSerializer):
    resource = serializers.CharField(help_text="Its resource ID.")

    class Meta:
        model = models.PersistentAdjustment
        fields = "__all__"


class MondayLiquiditySerializer(ConditionSerializer):
    class Meta:
        model = models.MondayLiquidity
        fields = "__all__"
        extra_kwargs = {"average_volume": {"min_value": Decimal(0)}, "transactions": {"max_value": 10**6}}


class TurbineHeatRateSerializer(ConditionSerializer):
    class Meta:
        model = models.TurbineHeatRate
        fields = "__all__"


class HubPriceSerializer(ConditionSerializer):
    monthly_futures = serializers.ListField(child=PriceField(), max_length=MOST_FUTURES, help_text="Next month first.")

    class Meta:
        model = models.HubPrice
        fields = "__all__"


class ConditionViewSet(mixins.ListModelMixin, mixins.CreateModelMixin, viewsets.GenericViewSet[Any]):
    service: Callable[..., models.Condition]

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        require_role(user_of(request), *AUDIT_STAFF, to="see or change what moves thresholds")

    def get_queryset(self) -> Any:
        return super().get_queryset().select_related()

    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.record(type(self).service, self.get_serializer_class())

    def record(self, service: Callable[..., models.Condition], body: Any) -> Response:
        data = validated(body, self.request.data)
        if "resource" in data:
            data["resource"] = resource_named(data["resource"])
        return Response(self.get_serializer(service(**data, by=user_of(self.request))).data, status.HTTP_201_CREATED)


class IndexMarks(ConditionViewSet):
    """Days marked as having no gas index, and marks taken back (audit staff)."""

    queryset = models.IndexMark.objects.all()
    serializer_class = IndexMarkSerializer
    service = services.mark_day


class SameDayUpdates(ConditionViewSet):
    """Same-day updates of a fuel region (audit staff). One that does not pass the trigger is answered 409."""

    queryset = models.SameDayUpdate.objects.all()
    serializer_class = SameDayUpdateSerializer
    service = same_day.update_region

    @extend_schema(request=WithdrawalSerializer, responses={201: SameDayUpdateSerializer})
    @action(detail=False, methods=["post"])
    def withdraw(self, request: Request) -> Response:
        """Put a region back on its index for the rest of the day."""
        return self.record(same_day.withdraw_update, WithdrawalSerializer)


class PersistentAdjustments(ConditionViewSet):
    """Percentage points added to a resource's fuel price scalar (audit staff)."""

    queryset = models.PersistentAdjustment.objects.all()
    serializer_class = PersistentAdjustmentSerializer
    service = services.adjust_resource


class MondayLiquidities(ConditionViewSet):
    """The volume and transactions behind Monday-only indices (audit staff)."""

    queryset = models.MondayLiquidity.objects.all()
    serializer_class = MondayLiquiditySerializer
    service = services.record_monday_liquidity


class TurbineHeatRates(ConditionViewSet):
    """The heat rate in the gas floor of hydro bids (audit staff)."""

    queryset = models.TurbineHeatRate.objects.all()
    serializer_class = TurbineHeatRateSerializer
    service = services.record_turbine_heat_rate


class HubPrices(ConditionViewSet):
    """Prices at the electric pricing hubs of hydro bids (audit staff)."""

    queryset = models.HubPrice.objects.all()
    serializer_class = HubPriceSerializer
    service = services.record_hub_prices
