from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.automated_requests import filing, selectors
from audits.automated_requests.eligibility import eligibility
from audits.automated_requests.filters import RequestFilter
from audits.automated_requests.models import AutomatedRequest
from audits.thresholds.choices import BidType, Market
from compliance.accounts.access import acting_coordinator
from compliance.registry.selectors import coordinator_coded, coordinator_for, resource_named
from compliance.rulebook.api import StepSerializer
from compliance.web.api import ID, InstantField, MoneyField, PriceField, validated
from compliance.web.views import user_of
from rules.source import PlacedError


class AutomatedRequestSerializer(serializers.ModelSerializer[AutomatedRequest]):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id")
    trace = StepSerializer(many=True)

    class Meta:
        model = AutomatedRequest
        exclude = ["recorded_by"]


class FilingSerializer(serializers.Serializer[Any]):
    resource = serializers.CharField(help_text="Its resource ID.")
    coordinator = serializers.CharField(required=False, help_text="Its ID, if you act for more than one.")
    market = serializers.ChoiceField(Market.choices)
    trading_day = serializers.DateField()
    bid_type = serializers.ChoiceField(BidType.choices)
    segment = serializers.IntegerField(min_value=1, max_value=99, default=1)
    requested_amount = MoneyField()
    fuel_price = PriceField(required=False, allow_null=True, help_text="The delivered price claimed, in $/MMBtu.")
    submitted_at = InstantField(required=False, help_text="Staff only: when a past request reached the market.")


class EligibilityQuery(serializers.Serializer[Any]):
    coordinator = serializers.CharField(help_text="Its Scheduling Coordinator ID.")
    resource = serializers.CharField(help_text="Its resource ID.")
    at = InstantField(required=False, help_text="The default is now.")


class BarInForceSerializer(serializers.Serializer[Any]):
    case = serializers.IntegerField(source="case_id")
    reference = serializers.CharField(source="case.reference")
    section = serializers.CharField()
    days = serializers.IntegerField()
    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField(allow_null=True)


class EligibilitySerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField(source="coordinator.code")
    resource = serializers.CharField(source="resource.resource_id")
    at = serializers.DateTimeField()
    eligible = serializers.BooleanField()
    barred_until = serializers.DateTimeField(allow_null=True, help_text="Null if not barred, or while ADR is pending.")
    suspensions = BarInForceSerializer(many=True)
    trace = StepSerializer(many=True, source="refusals")


class AutomatedRequestViewSet(viewsets.ReadOnlyModelViewSet[AutomatedRequest]):
    """Automated Reference Level Change Requests."""

    queryset = AutomatedRequest.objects.none()
    serializer_class = AutomatedRequestSerializer
    filterset_class = RequestFilter
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[AutomatedRequest]:
        return selectors.requests_for(user_of(self.request))

    @extend_schema(request=FilingSerializer, responses={201: AutomatedRequestSerializer})
    def create(self, request: Request) -> Response:
        """File a request (coordinators), or record a past one with `submitted_at` (audit staff).

        A barred request is answered 409, with the `case`, the `section` and when the bar `ends`.
        """
        user, data = user_of(request), validated(FilingSerializer, request.data)
        resource, code = resource_named(data.pop("resource")), data.pop("coordinator", None)
        if submitted_at := data.pop("submitted_at", None):
            coordinator = coordinator_coded(code) if code and user.is_audit_staff else None
            terms = filing.Terms(**data)
            filed = filing.record_past_request(
                resource, terms, submitted_at=submitted_at, coordinator=coordinator, by=user
            )
        elif user.is_audit_staff:
            raise PlacedError(("submitted_at",), "Staff record past requests. Give the time at which it was submitted.")
        else:
            filed = filing.file_request(acting_coordinator(user, code), resource, filing.Terms(**data), by=user)
        return Response(AutomatedRequestSerializer(filed).data, status.HTTP_201_CREATED)


@extend_schema(parameters=[EligibilityQuery], responses=EligibilitySerializer)
@api_view()
def check_eligibility(request: Request) -> Response:
    """Whether a coordinator may submit automated requests for a resource, now or at any instant."""
    query = validated(EligibilityQuery, request.query_params)
    coordinator, resource = coordinator_for(user_of(request), query["coordinator"]), resource_named(query["resource"])
    at = query.get("at") or timezone.now().replace(microsecond=0)
    return Response(EligibilitySerializer(eligibility(coordinator, resource, at)).data)
