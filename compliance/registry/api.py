from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import require_role
from compliance.accounts.models import Role
from compliance.registry import assigning, selectors, services
from compliance.registry.filters import ResourceFilter
from compliance.registry.models import Assignment, Coordinator, Organisation, Resource
from compliance.web.api.fields import StatedBoolean, validated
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


class CoordinatorChangeSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200, required=False)
    email = serializers.EmailField(max_length=254, required=False)


class AssignmentListSerializer(serializers.Serializer[Any]):
    resources = serializers.ListField(
        child=serializers.CharField(max_length=64), min_length=1, max_length=assigning.MOST_LISTED
    )
    coordinator = serializers.SlugRelatedField("code", queryset=Coordinator.objects.all(), allow_null=True)
    starts = serializers.DateField()
    dry_run = StatedBoolean(default=False, help_text="Answer with what would change, and store nothing.")


class AssignmentChangeSerializer(serializers.Serializer[Any]):
    resource = serializers.CharField()
    coordinator = serializers.CharField(source="coordinator.code", allow_null=True)
    previous_coordinator = serializers.CharField(source="before.code", allow_null=True)
    starts = serializers.DateField()
    until = serializers.DateField(allow_null=True, help_text="The day on which a later assignment takes over.")
    changed = serializers.BooleanField(source="is_needed")


class OrganisationSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    office = serializers.CharField(
        max_length=200, allow_blank=True, required=False, help_text="If empty, letters use CAISO_ISSUING_OFFICE."
    )
    address = serializers.CharField(max_length=600, allow_blank=True, required=False)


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

    @extend_schema(request=CoordinatorChangeSerializer)
    def partial_update(self, request: Request, code: str) -> Response:
        """Change a coordinator's name or its address for notices (administrators)."""
        coordinator, data = self.get_object(), validated(CoordinatorChangeSerializer, request.data)
        return Response(
            CoordinatorSerializer(services.change_coordinator(coordinator, **data, by=user_of(request))).data
        )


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


@extend_schema(request=AssignmentListSerializer, responses=AssignmentChangeSerializer(many=True))
@api_view(["POST"])
def assign_all(request: Request) -> Response:
    """Give many resources one coordinator, or none, from a date (administrators). All are assigned, or none."""
    require_role(user_of(request), Role.ADMINISTRATOR, to="assign a resource")
    data = validated(AssignmentListSerializer, request.data)
    wanted = assigning.listed(data["resources"], data["coordinator"], data["starts"])
    changes = assigning.plan(wanted) if data["dry_run"] else services.assign_all(wanted, by=user_of(request))
    return Response(AssignmentChangeSerializer(changes, many=True).data)


@extend_schema(request=OrganisationSerializer, responses=OrganisationSerializer)
@api_view(["GET", "PUT"])
def organisation(request: Request) -> Response:
    """The organisation whose name, office and address head letters (administrators)."""
    require_role(user_of(request), Role.ADMINISTRATOR, to="keep the letterhead")
    if request.method == "PUT":
        services.set_organisation(**validated(OrganisationSerializer, request.data), by=user_of(request))
    return Response(OrganisationSerializer(Organisation.objects.first() or Organisation()).data)
