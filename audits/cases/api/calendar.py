from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.services import calendar_changes
from compliance.accounts.access import require_role
from compliance.accounts.models import Role
from compliance.rulebook.models import CalendarChange
from compliance.web.api.fields import validated
from compliance.web.views import user_of


class CalendarChangeSerializer(serializers.ModelSerializer[CalendarChange]):
    class Meta:
        model = CalendarChange
        fields = ["id", "day", "is_holiday", "reason", "recorded_at"]
        read_only_fields = ["recorded_at"]


class MovedDeadlineSerializer(serializers.Serializer[Any]):
    reference = serializers.CharField()
    deadline = serializers.CharField()
    before = serializers.DateField()
    after = serializers.DateField()


class CalendarChangeViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[CalendarChange]):
    """Changes to the default calendar of Business Days."""

    queryset = CalendarChange.objects.all()
    serializer_class = CalendarChangeSerializer

    def create(self, request: Request) -> Response:
        """Add or remove a holiday (administrators). A running deadline may grow, and never shrinks."""
        change = calendar_changes.change_calendar(**self._asked(), by=user_of(request))
        return Response(CalendarChangeSerializer(change).data, status.HTTP_201_CREATED)

    @extend_schema(responses=MovedDeadlineSerializer(many=True))
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """The deadlines that a change would move (administrators). Records nothing."""
        moved = calendar_changes.preview(**self._asked(), by=user_of(request))
        return Response(MovedDeadlineSerializer(moved, many=True).data)

    def _asked(self) -> dict[str, Any]:
        require_role(user_of(self.request), Role.ADMINISTRATOR, to="change the calendar")
        return validated(CalendarChangeSerializer, self.request.data)
