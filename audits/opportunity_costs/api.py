from http import HTTPStatus
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.models import Case
from audits.opportunity_costs.models import Calculation
from audits.opportunity_costs.selectors import calculations, registrations
from audits.opportunity_costs.services import approving, calculating
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.prices.filters import CodeFilter
from compliance.rulebook.selectors import library
from compliance.web.api.fields import parsed, validated
from compliance.web.views import user_of
from rules.opportunity.calculator import opportunity_costs
from rules.opportunity.inputs import OpportunityFile

_SECONDS = 10  # a request holds one of the web server's threads


def _money(**kwargs: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=None, decimal_places=2, **kwargs)


def _objects(help: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=help)


class OpportunityCostsSerializer(serializers.Serializer[Any]):
    profit = _money()
    limits = _objects("Each has `id`, `opportunity_cost` (null if exhausted), `sets_adder`, `working` and `trace`.")
    adders = serializers.DictField(help_text="By kind of limit.")
    transitions = _objects("Of a multi-stage resource.")
    runs = _objects("The hours chosen, each with `first_hour` and `last_hour`.")
    working = _objects("Of the profit.")
    readings = serializers.DictField()
    forecast = serializers.DictField(required=False, help_text="`lmps` and `working`, if the prices were forecast.")


class OpportunityCalculationRowSerializer(serializers.ModelSerializer[Calculation]):
    resource = serializers.CharField(source="case.resource.resource_id")
    coordinator = serializers.CharField(source="case.coordinator.code")
    state = serializers.ChoiceField(calculations.STATES)
    starts = serializers.DateField(
        source="approval.cost_data.starts", allow_null=True, help_text="The first Trading Day, once it is approved."
    )

    class Meta:
        model = Calculation
        fields = ["id", "case", "resource", "coordinator", "month", "made_at", "state", "problem", "adders", "starts"]


class OpportunityCalculationSerializer(OpportunityCalculationRowSerializer):
    class Meta:
        model = Calculation
        fields = [*OpportunityCalculationRowSerializer.Meta.fields, "inputs", "result"]


class CalculationMonthSerializer(serializers.Serializer[Any]):
    month = serializers.DateField(help_text="Any day of this month or the next.")


class UseSoFarSerializer(serializers.Serializer[Any]):
    limit = serializers.CharField(source="limitation.kind", help_text="starts, run_hours or energy.")
    period = serializers.CharField(source="limitation.period")
    quantity = serializers.IntegerField(source="limitation.quantity")
    negotiated = serializers.BooleanField(source="limitation.negotiated")
    since = serializers.DateField()
    used = serializers.DecimalField(max_digits=None, decimal_places=None, allow_null=True, help_text="As reported.")
    unreported = serializers.ListField(child=serializers.DateField(), help_text="The months that `used` leaves out.")


class UseLimitedRegistrationSerializer(serializers.ModelSerializer[Case]):
    reference = serializers.CharField()
    resource = serializers.CharField(source="resource.resource_id")
    coordinator = serializers.CharField(source="coordinator.code")
    status = serializers.CharField()

    class Meta:
        model = Case
        fields = ["id", "reference", "resource", "coordinator", "status"]


class UseLimitsSerializer(serializers.Serializer[Any]):
    limits = UseSoFarSerializer(many=True)


class DefaultBidChangeSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    before = _money()
    after = _money()


class ApprovalConsequenceSerializer(serializers.Serializer[Any]):
    starts = serializers.DateField(help_text="The first Trading Day.")
    changes = DefaultBidChangeSerializer(many=True, help_text="That day's real-time default bids, at today's prices.")


class CalculationFilter(django_filters.FilterSet):  # type: ignore[misc]
    resource = CodeFilter("case__resource__resource_id", label="Resource")
    state = django_filters.ChoiceFilter(label="State", choices=[(each, each) for each in calculations.STATES])


@extend_schema(request=OpportunityFile, responses=OpportunityCostsSerializer)
@api_view(["POST"])
def opportunity_cost(request: Request) -> Response:
    """The cost of each of a unit's limits, in the format of the `opportunity_cost` command. Stores nothing."""
    return Response(opportunity_costs(parsed(OpportunityFile, request.data), library(), seconds=_SECONDS).as_json())


class Calculations(generics.ListAPIView[Calculation]):
    """Calculations of Opportunity Costs, the latest first. A coordinator gets its own."""

    queryset = Calculation.objects.none()
    serializer_class = OpportunityCalculationRowSerializer
    filterset_class = CalculationFilter

    def get_queryset(self) -> QuerySet[Calculation]:
        return calculations.calculations_for(user_of(self.request))


@extend_schema(responses=OpportunityCalculationSerializer)
@api_view()
def calculation(request: Request, pk: int) -> Response:
    """One calculation of Opportunity Costs, with its inputs and its working."""
    return Response(OpportunityCalculationSerializer(calculations.calculation_for(user_of(request), pk)).data)


@extend_schema(methods=["GET"], responses=ApprovalConsequenceSerializer, description="What approval would change.")
@extend_schema(methods=["POST"], request=None, responses={201: OpportunityCalculationRowSerializer})
@api_view(["GET", "POST"])
def approval(request: Request, pk: int) -> Response:
    """Approve proposed Opportunity Costs, which makes them dated cost data."""
    user = user_of(request)
    found = calculations.calculation_for(user, pk)
    require_role(user, *AUDIT_STAFF, to="approve Opportunity Costs")
    if request.method != "POST":
        return Response(ApprovalConsequenceSerializer(calculations.consequence(found, timezone.now())).data)
    approving.approve(found, by=user)
    return Response(
        OpportunityCalculationRowSerializer(calculations.calculation_for(user, pk)).data, HTTPStatus.CREATED
    )


class Registrations(generics.ListAPIView[Case]):
    """The cases in which resources register as Use-Limited. A coordinator gets its own."""

    queryset = Case.objects.none()
    serializer_class = UseLimitedRegistrationSerializer

    def get_queryset(self) -> QuerySet[Case]:
        return registrations.registrations_for(user_of(self.request)).select_related("resource", "coordinator")


@extend_schema(responses=UseLimitsSerializer)
@api_view()
def use_limits(request: Request, pk: int) -> Response:
    """The validated limits of a registration's case, and the use so far."""
    registration = registrations.registration_of(registrations.registration_for(user_of(request), pk), timezone.now())
    return Response(UseLimitsSerializer({"limits": registration.use_so_far(timezone.localdate())}).data)


@extend_schema(request=CalculationMonthSerializer, responses={202: CalculationMonthSerializer})
@api_view(["POST"])
def calculate(request: Request, pk: int) -> Response:
    """Queue a calculation of Opportunity Costs for a registration's case."""
    user = user_of(request)
    case = registrations.registration_for(user, pk)
    require_role(user, *AUDIT_STAFF, to="calculate Opportunity Costs")
    queued = calculating.request_calculation(
        case, validated(CalculationMonthSerializer, request.data)["month"], by=user
    )
    return Response(CalculationMonthSerializer(queued).data, HTTPStatus.ACCEPTED)
