from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import require_role
from compliance.accounts.models import Role
from compliance.master_file import selectors, services
from compliance.master_file.models import CostData
from compliance.web.api.fields import parsed, validated
from compliance.web.api.pagination import Cursor
from compliance.web.views import user_of
from rules.costs.inputs import ResourceData


class CostDataSerializer(serializers.ModelSerializer[CostData]):
    data = serializers.DictField(help_text="What `resource` holds in a `levels` file.")  # type: ignore[assignment]

    class Meta:
        model = CostData
        fields = ["id", "starts", "fuel_region", "data", "recorded_at"]
        read_only_fields = ["fuel_region", "recorded_at"]


class LatestFirst(Cursor):
    ordering = ("-starts", "-id")


class CostDataHistory(generics.ListAPIView[CostData]):
    """Every version of the resource's cost data, latest first. Of two from one day, the first listed holds."""

    queryset = CostData.objects.none()
    serializer_class = CostDataSerializer
    pagination_class = LatestFirst

    def get_queryset(self) -> QuerySet[CostData]:
        _, versions = selectors.history_for(user_of(self.request), self.kwargs["pk"], timezone.localdate())
        return CostData.objects.filter(pk__in=[version.pk for version in versions])

    @extend_schema(request=CostDataSerializer, responses={200: CostDataSerializer, 201: CostDataSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Record cost data from a day on (administrators). Repeating it changes nothing, and answers 200."""
        user = user_of(request)
        resource, versions = selectors.history_for(user, pk, timezone.localdate())
        require_role(user, Role.ADMINISTRATOR, to="record cost data")
        given = validated(CostDataSerializer, request.data)
        version = services.record_cost_data(resource, parsed(ResourceData, given["data"]), given["starts"], user)
        code = status.HTTP_200_OK if version in versions else status.HTTP_201_CREATED
        return Response(CostDataSerializer(version).data, code)
