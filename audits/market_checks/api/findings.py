import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.serializers import AssessedCaseSerializer
from audits.cases.services.opening import plain_kind
from audits.cases.step_fields import serializer_for
from audits.market_checks import selectors
from audits.market_checks.filters import FindingFilter
from audits.market_checks.models import Finding
from audits.market_checks.serializers import CaseFromFindingsSerializer, CheckFindingSerializer, DismissalSerializer
from audits.market_checks.services import reviewing
from compliance.accounts.models import User
from compliance.registry.selectors import coordinator_coded, resource_named
from compliance.web.api.fields import ID, validated
from compliance.web.api.pagination import Cursor
from compliance.web.views import user_of
from rules.engine.standard import OPENED


class _IdFilter(django_filters.NumberFilter):  # type: ignore[misc]
    field_class = forms.IntegerField


class _OfAnyRun(FindingFilter):
    run = _IdFilter("run_id", min_value=0, max_value=10**18)


class _InOrder(Cursor):
    ordering = "pk"


class FindingViewSet(viewsets.ReadOnlyModelViewSet[Finding]):
    """What market checks made of each row. `run=N&state=open` gives what a run leaves to review."""

    queryset = Finding.objects.none()
    serializer_class = CheckFindingSerializer
    filterset_class = _OfAnyRun
    pagination_class = _InOrder
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Finding]:
        return selectors.findings_for(user_of(self.request))

    @extend_schema(request=DismissalSerializer, responses=CheckFindingSerializer(many=True))
    @action(detail=False, methods=["post"], filterset_class=None)
    def dismiss(self, request: Request) -> Response:
        """Dismiss findings with a reason (audit staff)."""
        user, data = self._reviewer(), validated(DismissalSerializer, request.data)
        findings = reviewing.dismiss(set(data["findings"]), by=user, reason=data["reason"])
        return Response(CheckFindingSerializer(findings, many=True).data)

    @extend_schema(request=CaseFromFindingsSerializer, responses={201: AssessedCaseSerializer})
    @action(detail=False, methods=["post"], url_path="open-case")
    def open_case(self, request: Request) -> Response:
        """Open one case from findings (audit staff). By default it is a market monitoring inquiry."""
        user, data = self._reviewer(), validated(CaseFromFindingsSerializer, request.data)
        ids, pack = set(data["findings"]), plain_kind(data["kind"], timezone.localdate())
        findings = selectors.findings_to_review(user, ids)
        usual = {"grounds": reviewing.summary(findings)} if pack.name == reviewing.INQUIRY else {}
        said = validated(serializer_for(pack.procedure.events[OPENED], user), usual | data.get("opening", {}))
        named = reviewing.parties(findings) | ({"resource": None} if pack.procedure.resource == "none" else {}) | data
        coordinator = coordinator_coded(code) if (code := named.get("coordinator")) else None
        resource = resource_named(unit) if (unit := named.get("resource")) else None
        at = said.pop("at", None)
        case = reviewing.open_case(ids, pack, coordinator, resource, by=user, data=said, at=at)
        return Response(AssessedCaseSerializer(case).data, status.HTTP_201_CREATED)

    def _reviewer(self) -> User:
        selectors.require_reviewer(user := user_of(self.request))
        return user
