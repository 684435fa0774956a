from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.registry import selectors, services
from compliance.registry.filters import ResourceFilter
from compliance.registry.models import Assignment, Coordinator, Resource
from compliance.web.api.fields import validated
from compliance.web.views import user_of


class CoordinatorSerializer(serializers.ModelSerializer[Coordinator]):
    class Meta:
        model = Coordinator
        fields = ["code", "name", "email"]


class ResourceSerializer(serializers.ModelSerializer[Resource]):
    coordinator = serializers.CharField(source="coordinator_code", allow_null=True, read_only=True)

    class Meta:
        model = Resource
        fields = [
            *("id", "coordinator", "resource_id", "name", "parent_resource_id", "classification", "resource_type"),
            *("unit_type", "energy_source", "zone", "balancing_authority", "owner"),
            *("net_dependable_mw", "nameplate_mw"),
        ]


class AssignmentSerializer(serializers.ModelSerializer[Assignment]):
    coordinator = serializers.SlugRelatedField("code", queryset=Coordinator.objects.all(), allow_null=True)

    class Meta:
        model = Assignment
        fields = ["coordinator", "starts", "recorded_at"]


class CoordinatorViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Coordinator]):
    """Scheduling Coordinators. A coordinator's user sees only those that it acts for."""

    queryset = Coordinator.objects.none()
    serializer_class = CoordinatorSerializer
    lookup_field = "code"

    def get_queryset(self) -> QuerySet[Coordinator]:
        return selectors.coordinators_for(user_of(self.request))

    def create(self, request: Request) -> Response:
        """Add a Scheduling Coordinator (administrators)."""
        coordinator = services.add_coordinator(**validated(CoordinatorSerializer, request.data), by=user_of(request))
        return Response(CoordinatorSerializer(coordinator).data, status.HTTP_201_CREATED)


class ResourceViewSet(viewsets.ReadOnlyModelViewSet[Resource]):
    """Resources, each with today's coordinator."""

    queryset = Resource.objects.none()
    serializer_class = ResourceSerializer
    filterset_class = ResourceFilter

    def get_queryset(self) -> QuerySet[Resource]:
        return selectors.resources_for(user_of(self.request), timezone.localdate())

    @extend_schema(responses=AssignmentSerializer(many=True))
    @action(detail=True, pagination_class=None, filterset_class=None)
    def assignments(self, request: Request, pk: str) -> Response:
        """Who has coordinated the resource, latest first."""
        rows = selectors.assignments_for(user_of(request), self.get_object())
        return Response(AssignmentSerializer(rows, many=True).data)

    @extend_schema(request=AssignmentSerializer, responses={201: AssignmentSerializer})
    @assignments.mapping.post
    def assign(self, request: Request, pk: str) -> Response:
        """Give the resource a coordinator, or none, from a date (administrators)."""
        resource = self.get_object()
        row = services.assign(resource, **validated(AssignmentSerializer, request.data), by=user_of(request))
        return Response(AssignmentSerializer(row).data, status.HTTP_201_CREATED)
