from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audits.amendments import selectors, serializers
from audits.amendments.forms import MAX_FILE_BYTES
from audits.amendments.models import Draft, Review
from audits.amendments.serializers import ImpactLineSerializer, RuleDraftSerializer, RuleReviewSerializer
from audits.amendments.services import drafting, parameters, publishing
from audits.cases.api.cases import CaseSteps
from audits.cases.models import Case
from audits.cases.serializers import CaseSerializer, EventSerializer
from audits.cases.services import pack_changes
from compliance.web.api.fields import ID, validated
from compliance.web.api.pagination import Cursor
from compliance.web.views import user_of
from rules.amending.parameters import Answer
from rules.engine.standard import PACK_CHANGED


class DraftViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Draft]):
    """Amendments of the rules, drafted and published (administrators and audit leads)."""

    queryset = Draft.objects.none()
    serializer_class = serializers.RuleDraftRowSerializer
    lookup_value_regex = ID
    max_file_bytes = MAX_FILE_BYTES

    def get_queryset(self) -> QuerySet[Draft]:
        user = user_of(self.request)
        return selectors.listed_drafts(user) if self.action == "list" else selectors.drafts_for(user)

    @extend_schema(request=serializers.NewRuleDraftSerializer, responses={201: RuleDraftSerializer})
    def create(self, request: Request) -> Response:
        """Start a draft (administrators). Without a text, it is a copy of the pack."""
        drafting.require_drafter(user := user_of(request))
        draft = drafting.start(**validated(serializers.NewRuleDraftSerializer, request.data), by=user)
        return Response(RuleDraftSerializer(draft).data, status.HTTP_201_CREATED)

    @extend_schema(request=serializers.ParameterValuesSerializer, responses=serializers.ParameterPreviewSerializer)
    @action(detail=False, methods=["post"], url_path="parameters/preview")
    def preview_parameters(self, request: Request) -> Response:
        """The examples that new values of a pack's parameters would affect (administrators). Records nothing."""
        drafting.require_drafter(user := user_of(request))
        proposal = parameters.propose(**validated(serializers.ParameterValuesSerializer, request.data), by=user)
        return Response(serializers.ParameterPreviewSerializer(proposal).data)

    @extend_schema(request=serializers.ParameterDraftSerializer, responses={201: RuleDraftSerializer})
    @action(detail=False, methods=["post"], url_path="parameters")
    def change_parameters(self, request: Request) -> Response:
        """Draft new values of a pack's parameters, and check the draft (administrators)."""
        drafting.require_drafter(user := user_of(request))
        terms = validated(serializers.ParameterDraftSerializer, request.data)
        answers = {key: Answer(**answer) for key, answer in terms.pop("examples").items()}
        draft = parameters.draft(**terms, answers=answers, by=user)
        return Response(RuleDraftSerializer(draft).data, status.HTTP_201_CREATED)

    @extend_schema(responses=RuleDraftSerializer)
    def retrieve(self, request: Request, pk: str) -> Response:
        """A draft, with what it changes and its review."""
        return Response(RuleDraftSerializer(self.get_object()).data)

    @extend_schema(request=serializers.RuleDraftEditSerializer, responses=RuleDraftSerializer)
    @action(detail=True, methods=["post"])
    def revisions(self, request: Request, pk: str) -> Response:
        """Edit the draft, or settle its conflicts (administrators). This voids its review."""
        drafting.require_drafter(user := user_of(request))
        draft, changes = self.get_object(), validated(serializers.RuleDraftEditSerializer, request.data)
        return Response(RuleDraftSerializer(drafting.revise(draft, **changes, by=user)).data)

    @extend_schema(request=serializers.RuleCheckSerializer, responses={201: RuleReviewSerializer})
    @action(detail=True, methods=["post"])
    def reviews(self, request: Request, pk: str) -> Response:
        """Check the draft for an effective date. Its impact report is complete once `finished_at` is set."""
        draft, terms = self.get_object(), validated(serializers.RuleCheckSerializer, request.data)
        review = publishing.check(draft, **terms, by=user_of(request))
        return Response(RuleReviewSerializer(review).data, status.HTTP_201_CREATED)

    @extend_schema(responses=ImpactLineSerializer(many=True))
    @action(detail=True)
    def impact(self, request: Request, pk: str) -> Response:
        """The dates and sanctions that would differ in real cases, as far as the latest review has got."""
        pages = Cursor()
        lines = pages.paginate_queryset(self._review().shifts.select_related("case"), request)
        return pages.get_paginated_response(ImpactLineSerializer(lines, many=True).data)

    @extend_schema(responses=serializers.RequestImpactLineSerializer(many=True))
    @action(detail=True, url_path="request-impact")
    def request_impact(self, request: Request, pk: str) -> Response:
        """The stored requests that would have another answer, as far as the latest review has got."""
        pages = Cursor()
        lines = pages.paginate_queryset(self._review().request_shifts.all(), request)
        return pages.get_paginated_response(serializers.RequestImpactLineSerializer(lines, many=True).data)

    def _review(self) -> Review:
        if (review := self.get_object().review) is None:
            raise drafting.OutOfTurn("The draft has no review. Check it first.")
        return review

    @extend_schema(request=serializers.RulePublicationSerializer, responses={201: RuleDraftSerializer})
    @action(detail=True, methods=["post"])
    def publication(self, request: Request, pk: str) -> Response:
        """Publish the draft (an administrator or audit lead who has not worked on it)."""
        draft, terms = self.get_object(), validated(serializers.RulePublicationSerializer, request.data)
        draft = publishing.publish(draft, **terms, by=user_of(request))
        return Response(RuleDraftSerializer(draft).data, status.HTTP_201_CREATED)

    @extend_schema(request=None, responses=serializers.RuleDraftRowSerializer)
    @action(detail=True, methods=["post"])
    def withdrawal(self, request: Request, pk: str) -> Response:
        """Withdraw the draft (administrators)."""
        return Response(self.get_serializer(drafting.withdraw(self.get_object(), by=user_of(request))).data)


class PackChangeViewSet(CaseSteps):
    @extend_schema(responses=serializers.PackPreviewSerializer)
    @action(detail=True, url_path="pack-change")
    def pack_change(self, request: Request, pk: str) -> Response:
        """What a move to the current rules would change (audit lead). Records nothing."""
        preview = pack_changes.preview(self.case_for_step(PACK_CHANGED), timezone.now())
        return Response(serializers.PackPreviewSerializer(preview).data)

    @extend_schema(request=serializers.PackChangeSerializer, responses={201: EventSerializer})
    @pack_change.mapping.post
    def change_pack(self, request: Request, pk: str) -> Response:
        """Move an open case to the current rules (audit lead)."""
        return self.take_step(PACK_CHANGED, pack_changes.change_pack, serializers.PackChangeSerializer)


class EarlierRulesViewSet(viewsets.GenericViewSet[Case]):
    """The open cases that do not follow the current version of their rules (audit lead)."""

    queryset = Case.objects.none()
    serializer_class = CaseSerializer

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(selectors.cases_on_earlier_rules(user_of(request), timezone.now()))
        return self.get_paginated_response(CaseSerializer(page, many=True).data)
