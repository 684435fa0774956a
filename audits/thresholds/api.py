from collections.abc import Callable
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.thresholds import models, serializers
from audits.thresholds.display import level_json
from audits.thresholds.selectors import pricing
from audits.thresholds.selectors.lookups import resource_to_price
from audits.thresholds.services import conditions, previews, same_day
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.registry.selectors import resource_named
from compliance.web.api.fields import validated
from compliance.web.views import user_of


@extend_schema(parameters=[serializers.ResourceLevelsQuery], responses=serializers.ResourceLevelsSerializer)
@api_view()
def resource_levels(request: Request, pk: int) -> Response:
    """A resource's Reference Levels and Reasonableness Thresholds (audit staff, and its coordinator on that day)."""
    query = validated(serializers.ResourceLevelsQuery, request.query_params)
    resource = resource_to_price(user_of(request), pk, query["day"])
    at = query.get("at") or query.get("known_at") or timezone.now()
    priced = pricing.price(
        resource, query["day"], query["market"], at=at, known_at=query.get("known_at"), off_peak=query["off_peak"]
    )
    answer = {
        "resource": resource.resource_id,
        "region": priced.region,
        "index_day": priced.index_day,
        "commodity_price": priced.commodity_price,
        "transport": priced.transport,
        "delivered_price": priced.delivered_price,
        "levels": [level_json(level) for level in priced.levels.levels],
        "gaps": priced.levels.gaps,
        "cautions": priced.levels.cautions,
        "revisions": priced.revisions,
        "coming_revisions": priced.coming_revisions,
        "trace": [fired.as_json() for fired in priced.trace],
        "inputs": priced.inputs(dispatches=user_of(request).is_audit_staff),
    }
    return Response(serializers.ResourceLevelsSerializer(answer).data)


class ConditionViewSet(mixins.ListModelMixin, mixins.CreateModelMixin, viewsets.GenericViewSet[Any]):
    service: Callable[..., models.Condition]

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        require_role(user_of(request), *AUDIT_STAFF, to="see or change what moves thresholds")

    def get_queryset(self) -> Any:
        return super().get_queryset().select_related()

    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.record(type(self).service, self.get_serializer_class())

    @extend_schema(responses=serializers.ConditionEffectSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """The levels and thresholds that the entry would move, old beside new. Records nothing."""
        return self.rehearse(type(self).service, self.get_serializer_class())

    def record(self, service: Callable[..., models.Condition], body: Any) -> Response:
        return Response(self.get_serializer(service(**self._asked(body))).data, status.HTTP_201_CREATED)

    def rehearse(self, service: Callable[..., models.Condition], body: Any) -> Response:
        return Response(serializers.ConditionEffectSerializer(previews.preview(service, **self._asked(body))).data)

    def _asked(self, body: Any) -> dict[str, Any]:
        data = validated(body, self.request.data)
        if "resource" in data:
            data["resource"] = resource_named(data["resource"])
        return {**data, "by": user_of(self.request)}


class IndexMarks(ConditionViewSet):
    """Days marked as having no gas index, and marks taken back (audit staff)."""

    queryset = models.IndexMark.objects.all()
    serializer_class = serializers.IndexMarkSerializer
    service = conditions.mark_day


class SameDayUpdates(ConditionViewSet):
    """Same-day updates of a fuel region (audit staff). One that does not pass the trigger is answered 409."""

    queryset = models.SameDayUpdate.objects.all()
    serializer_class = serializers.SameDayUpdateSerializer
    service = same_day.update_region

    @extend_schema(request=serializers.WithdrawalSerializer, responses={201: serializers.SameDayUpdateSerializer})
    @action(detail=False, methods=["post"])
    def withdraw(self, request: Request) -> Response:
        """Put a region back on its index for the rest of the day."""
        return self.record(same_day.withdraw_update, serializers.WithdrawalSerializer)

    @extend_schema(request=serializers.WithdrawalSerializer, responses=serializers.ConditionEffectSerializer)
    @action(detail=False, methods=["post"], url_path="withdraw/preview")
    def withdrawal_preview(self, request: Request) -> Response:
        """The levels and thresholds that a withdrawal would move. Records nothing."""
        return self.rehearse(same_day.withdraw_update, serializers.WithdrawalSerializer)


class PersistentAdjustments(ConditionViewSet):
    """Percentage points added to a resource's fuel price scalar (audit staff)."""

    queryset = models.PersistentAdjustment.objects.all()
    serializer_class = serializers.PersistentAdjustmentSerializer
    service = conditions.adjust_resource


class MondayLiquidities(ConditionViewSet):
    """The volume and transactions behind Monday-only indices (audit staff)."""

    queryset = models.MondayLiquidity.objects.all()
    serializer_class = serializers.MondayLiquiditySerializer
    service = conditions.record_monday_liquidity


class TurbineHeatRates(ConditionViewSet):
    """The heat rate in the gas floor of hydro bids (audit staff)."""

    queryset = models.TurbineHeatRate.objects.all()
    serializer_class = serializers.TurbineHeatRateSerializer
    service = conditions.record_turbine_heat_rate


class HubPrices(ConditionViewSet):
    """Prices at the electric pricing hubs of hydro bids (audit staff)."""

    queryset = models.HubPrice.objects.all()
    serializer_class = serializers.HubPriceSerializer
    service = conditions.record_hub_prices
