from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from audits.cases import serializers
from audits.cases.api import case_list
from audits.cases.filters import CaseFilter, SuspensionApiFilter
from audits.cases.models import Case, Event, Suspension
from audits.cases.proceedings import offers
from audits.cases.selectors import lookups
from audits.cases.selectors.histories import assessment_of, pack_of
from audits.cases.services import consequences, recording
from audits.cases.step_fields import serializer_for
from compliance.web.api.fields import ID, validated
from compliance.web.api.pagination import OnRequest
from compliance.web.views import user_of
from rules.procedure.standing import check_role

_STEP = "steps/(?P<event>[a-z0-9_]+)"
_FIELDS = {"application/json": {"type": "object", "example": {"text": "Which hub does the quote refer to?"}}}


class CaseSteps(viewsets.GenericViewSet[Case]):
    """Base of the routes under /cases/{id}/."""

    kind = ""  # the only kind of case that the route serves, if it has one
    queryset = Case.objects.none()
    lookup_value_regex = ID
    pagination_class = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.case = lookups.case_for(user_of(request), kwargs["pk"], self.kind)

    def page_of(self, items: Any, shape: type[Serializer[Any]]) -> Response:
        """Answer with one page of the items."""
        return self.get_paginated_response(shape(self.paginate_queryset(items), many=True).data)

    def case_for_step(self, type: str) -> Case:
        """The role is checked before the body, so that the wrong person is not first asked to correct it."""
        lookups.require_step(self.case, type)
        check_role(pack_of(self.case), type, user_of(self.request).role)
        return self.case

    def take_step(self, type: str, service: Callable[..., Event], body: type[Serializer[Any]]) -> Response:
        event = service(self.case_for_step(type), by=user_of(self.request), **validated(body, self.request.data))
        return Response(serializers.EventSerializer(event).data, status.HTTP_201_CREATED)


class CaseList(viewsets.GenericViewSet[Case]):
    """The cases that you may see, latest first."""

    queryset = Case.objects.none()
    serializer_class = serializers.CaseRowSerializer
    filterset_class = CaseFilter

    def get_queryset(self) -> QuerySet[Case]:
        return lookups.cases_for(user_of(self.request), timezone.now())

    def list(self, request: Request) -> Response:
        cases = self.get_queryset()
        if request.query_params.keys() & CaseFilter.base_filters.keys():  # their form is slow to build
            cases = self.filter_queryset(cases)
        page = self.paginate_queryset(case_list.values_of(cases)) or []
        return self.get_paginated_response(case_list.as_json(page, timezone.now()))


class CaseViewSet(CaseSteps):
    @extend_schema(parameters=[serializers.AsOfQuery], responses=serializers.AssessedCaseSerializer)
    def retrieve(self, request: Request, pk: str) -> Response:
        """Status, deadlines and suspension, with the reason for each."""
        context = validated(serializers.AsOfQuery, request.query_params)
        return Response(serializers.AssessedCaseSerializer(self.case, context=context).data)

    @extend_schema(responses=serializers.EventSerializer(many=True))
    @action(detail=True, pagination_class=OnRequest)
    def events(self, request: Request, pk: str) -> Response:
        """The history, earliest first. Drafts and notes are shown to audit staff alone."""
        return self.page_of(lookups.events_for(user_of(request), self.case), serializers.EventSerializer)

    @extend_schema(request=serializers.NoteSerializer, responses={201: serializers.EventSerializer})
    @action(detail=True, methods=["post"])
    def notes(self, request: Request, pk: str) -> Response:
        """Add an internal note (audit staff)."""
        return self.take_step("note_added", recording.add_note, serializers.NoteSerializer)

    @extend_schema(responses=serializers.PlainStepSerializer(many=True))
    @action(detail=True)
    def steps(self, request: Request, pk: str) -> Response:
        """The steps that you may now take through `steps/{event}/`, with the fields that each takes."""
        case, assessment = self.case, assessment_of(self.case, timezone.now())
        specs = {o.event: pack_of(case).procedure.events[o.event] for o in offers(case, user_of(request), assessment)}
        found = [serializers.described_step(name, spec) for name, spec in specs.items() if spec.action]
        return Response(serializers.PlainStepSerializer(found, many=True).data)

    @extend_schema(operation_id="cases_steps_take", request=_FIELDS, responses={201: serializers.EventSerializer})
    @action(detail=True, methods=["post"], url_path=_STEP)
    def step(self, request: Request, pk: str, event: str) -> Response:
        """Take a step that the case's pack describes, such as a message or a correction."""
        case, data = self._step_fields(event)
        recorded = recording.take_step(case, event, data, by=user_of(request), at=data.get("at"))
        return Response(serializers.EventSerializer(recorded).data, status.HTTP_201_CREATED)

    @extend_schema(request=_FIELDS, responses=serializers.EffectSerializer(many=True))
    @action(detail=True, methods=["post"], url_path=f"{_STEP}/preview")
    def step_preview(self, request: Request, pk: str, event: str) -> Response:
        """What the step would do to every suspension that it touches. Records nothing."""
        case, data = self._step_fields(event)
        effects = recording.preview(case, event, by=user_of(request), data=data)
        return Response(serializers.EffectSerializer(effects, many=True).data)

    @extend_schema(request=_FIELDS, responses=serializers.ConsequenceSerializer)
    @action(detail=True, methods=["post"], url_path=f"{_STEP}/consequence")
    def step_consequence(self, request: Request, pk: str, event: str) -> Response:
        """What the step would do to the case's status, deadlines and amounts (not coordinators). Records nothing."""
        case, data = self._step_fields(event)
        return Response(
            serializers.ConsequenceSerializer(consequences.of_step(case, event, data, by=user_of(request))).data
        )

    def _step_fields(self, event: str) -> tuple[Case, dict[str, Any]]:
        spec = recording.plain_step(self.case_for_step(event), event)
        return self.case, validated(serializer_for(spec, user_of(self.request)), self.request.data)


class SuspensionViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Suspension]):
    """Suspensions past and present."""

    queryset = Suspension.objects.none()
    serializer_class = serializers.SuspensionSerializer
    filterset_class = SuspensionApiFilter

    def get_queryset(self) -> QuerySet[Suspension]:
        return lookups.suspensions_for(user_of(self.request))
