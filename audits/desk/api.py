from datetime import date
from typing import Any

from django.db.models import F, QuerySet, TextField, Value
from django.db.models.functions import Cast, Coalesce, Concat, LPad
from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.filters import kind_labels
from audits.cases.models import Case
from audits.cases.selectors.next_actions import next_actions_of
from audits.cases.serializers import CaseSerializer
from audits.desk import services
from audits.desk.filters import QueueFilter
from audits.desk.selectors import dashboard, lookups
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF
from compliance.web.api.fields import IdField, validated
from compliance.web.api.pagination import Cursor
from compliance.web.views import user_of

_MOST_ASSIGNED = 200


class MoveSerializer(serializers.Serializer[Any]):
    case = CaseSerializer()
    status = serializers.CharField()
    whose_move = serializers.CharField(source="party", allow_blank=True)
    deadline = serializers.CharField(source="deadline.name", allow_null=True)
    due = serializers.DateField(source="deadline.due", allow_null=True)
    business_days_left = serializers.IntegerField(source="days_left", allow_null=True)
    overdue = serializers.BooleanField()


class CaseAssignmentSerializer(serializers.Serializer[Any]):
    cases = serializers.ListField(
        child=serializers.PrimaryKeyRelatedField(queryset=Case.objects.all(), pk_field=IdField()),
        allow_empty=False,
        max_length=_MOST_ASSIGNED,
    )
    assignee = serializers.SlugRelatedField(slug_field="username", queryset=lookups.audit_staff())


class _ByUrgency(Cursor):
    ordering = "place"


class QueueViewSet(viewsets.GenericViewSet[Case]):
    queryset = Case.objects.none()
    serializer_class = MoveSerializer
    filterset_class = QueueFilter
    pagination_class = _ByUrgency

    def get_queryset(self) -> QuerySet[Case]:
        require_role(user_of(self.request), *AUDIT_STAFF, to="see the team's queue")
        # A cursor needs one value that is never null and never shared.
        due, number = Cast(Coalesce(F("due"), Value(date.max)), TextField()), Cast("pk", TextField())
        place = Concat(due, LPad(number, 19, Value("0")), output_field=TextField())
        return lookups.queue(user_of(self.request), timezone.now()).annotate(place=place)

    def list(self, request: Request) -> Response:
        """Open cases, most urgent first (audit staff). `assignee` is a username, or `null` for nobody."""
        cases = self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []
        return self.get_paginated_response(MoveSerializer(next_actions_of(cases, timezone.now()), many=True).data)

    @extend_schema(
        request=CaseAssignmentSerializer,
        responses=CaseSerializer(many=True),
        examples=[OpenApiExample("Two cases", {"cases": [3, 4], "assignee": "auditor"}, request_only=True)],
    )
    @action(detail=False, methods=["post"], pagination_class=None, filter_backends=[])
    def assign(self, request: Request) -> Response:
        """Assign cases to a member of the audit staff, all or none. Returns those that changed hands."""
        require_role(user_of(request), *AUDIT_STAFF, to="assign a case")
        moved = services.assign_cases(**validated(CaseAssignmentSerializer, request.data), by=user_of(request))
        return Response(CaseSerializer(moved, many=True).data)


class MonthsQuery(serializers.Serializer[Any]):
    months = serializers.IntegerField(min_value=1, max_value=max(dashboard.MONTHS), default=dashboard.USUAL_MONTHS)
    kind = serializers.CharField(required=False, help_text="Left out: all kinds, and the outcomes of the commonest.")

    def validate_kind(self, kind: str) -> str:
        if kind not in (kinds := dict(kind_labels())):
            raise serializers.ValidationError(f"Use one of: {', '.join(kinds)}.")
        return kind


class TallySerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    note = serializers.CharField()
    series = serializers.ListField(child=serializers.CharField())
    counts = serializers.DictField(
        child=serializers.ListField(child=serializers.IntegerField()), help_text="For each name, one for each series."
    )


class DashboardSerializer(serializers.Serializer[Any]):
    workload = TallySerializer(many=True)
    timeliness = TallySerializer(many=True)
    outcomes = TallySerializer(many=True)
    suspensions = TallySerializer(many=True)


@extend_schema(parameters=[MonthsQuery], responses=DashboardSerializer)
@api_view()
def figures(request: Request) -> Response:
    """The dashboard's figures (audit staff)."""
    chosen = validated(MonthsQuery, request.query_params)
    return Response(DashboardSerializer(dashboard.figures(user_of(request), timezone.now(), **chosen)).data)
