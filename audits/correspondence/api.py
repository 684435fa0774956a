from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from audits.correspondence import selectors, services
from audits.correspondence.models import CalendarFeed, Delivery, Letter
from audits.correspondence.views import download
from compliance.notices.models import Notice
from compliance.web.api.fields import ID, IdField, validated
from compliance.web.views import user_of


class LetterSerializer(serializers.ModelSerializer[Letter]):
    reference = serializers.CharField(source="case.reference")
    type = serializers.CharField(source="event.type", help_text="The type of its event.")
    issued_at = serializers.DateTimeField(source="event.recorded_at")

    class Meta:
        model = Letter
        fields = ["id", "case", "reference", "event", "type", "issued_at", "filename", "sha256"]


class LetterQuery(serializers.Serializer[Any]):
    case = IdField(required=False, help_text="Only the letters of the case with this id.")


@extend_schema_view(list=extend_schema(parameters=[LetterQuery]))
class LetterViewSet(viewsets.ReadOnlyModelViewSet[Letter]):
    """The letters in the cases that you may see, latest first."""

    queryset = Letter.objects.none()
    serializer_class = LetterSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Letter]:
        letters = selectors.letters_for(user_of(self.request), timezone.now())
        asked = {"case": self.request.query_params["case"]} if "case" in self.request.query_params else {}
        return letters.filter(**validated(LetterQuery, asked))

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The PDF, as it was issued."""
        return download(self.get_object(), user_of(request))


class FeedSerializer(serializers.Serializer[Any]):
    created_at = serializers.DateTimeField(allow_null=True, help_text="Null if you have no feed.")


class NewFeedSerializer(serializers.Serializer[Any]):
    url = serializers.CharField(help_text="Anyone who has it can read the feed. It is not shown again.")


class FeedView(APIView):
    @extend_schema(responses=FeedSerializer)
    def get(self, request: Request) -> Response:
        """Whether you have a calendar feed."""
        feed = CalendarFeed.objects.filter(user=user_of(request)).first()
        return Response(FeedSerializer(feed or {"created_at": None}).data)

    @extend_schema(request=None, responses={201: NewFeedSerializer})
    def post(self, request: Request) -> Response:
        """Make your calendar feed. Any earlier address stops working."""
        return Response({"url": services.issue_feed(user_of(request), timezone.now())}, status.HTTP_201_CREATED)

    @extend_schema(responses={204: None})
    def delete(self, request: Request) -> Response:
        """Revoke your calendar feed."""
        services.revoke_feed(user_of(request))
        return Response(status=status.HTTP_204_NO_CONTENT)


class FailureSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    to = serializers.CharField(help_text="The mail address, or the webhook's name.")
    about = serializers.CharField()
    created_at = serializers.DateTimeField()
    attempts = serializers.IntegerField()
    last_error = serializers.CharField()
    next_attempt_at = serializers.DateTimeField()


class _Failures(viewsets.GenericViewSet[Any]):
    serializer_class = FailureSerializer
    lookup_value_regex = ID

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.get_queryset()) or []
        failures = [selectors.failure_of(item, user_of(request)) for item in page]
        return self.get_paginated_response(FailureSerializer(failures, many=True).data)

    @extend_schema(request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Try it again now."""
        services.retry(self._chosen(), timezone.now())
        return Response(status=status.HTTP_204_NO_CONTENT)

    def _chosen(self) -> QuerySet[Any]:
        return self.get_queryset().filter(pk=self.get_object().pk)


class FailedMail(_Failures):
    """Mail that failed and will be tried again (audit staff and administrators)."""

    queryset = Notice.objects.none()

    def get_queryset(self) -> QuerySet[Notice]:
        return selectors.failing_mail(user_of(self.request))

    @extend_schema(request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: str) -> Response:
        """Stop trying to mail it."""
        services.stop_mailing(self._chosen())
        return Response(status=status.HTTP_204_NO_CONTENT)


class FailedWebhooks(_Failures):
    """Webhook messages that failed and will be tried again (audit staff and administrators)."""

    queryset = Delivery.objects.none()

    def get_queryset(self) -> QuerySet[Delivery]:
        return selectors.failing_webhooks(user_of(self.request))
