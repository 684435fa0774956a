from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.notices import selectors, services
from compliance.notices.filters import NoticeFilter
from compliance.notices.models import Notice
from compliance.web.api.fields import ID, IdField, validated
from compliance.web.views import user_of


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ["id", "subject", "body", "path", "created_at", "read_at"]


class ReadAllSerializer(serializers.Serializer[Any]):
    up_to = IdField(help_text="The id of the latest notice that you have seen.")


class UnreadSerializer(serializers.Serializer[Any]):
    unread = serializers.IntegerField()


class DigestSerializer(serializers.Serializer[Any]):
    daily = serializers.BooleanField(help_text="Whether what is not urgent is mailed in one digest a day.")


class NoticeViewSet(viewsets.ReadOnlyModelViewSet[Notice]):
    """Your inbox, latest first."""

    queryset = Notice.objects.none()
    serializer_class = NoticeSerializer
    filterset_class = NoticeFilter
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Notice]:
        return selectors.notices_for(user_of(self.request))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def read(self, request: Request, pk: str) -> Response:
        """Mark a notice as read."""
        return self._mark(read=True)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def unread(self, request: Request, pk: str) -> Response:
        """Mark a notice as unread."""
        return self._mark(read=False)

    @extend_schema(request=ReadAllSerializer, responses=UnreadSerializer)
    @action(detail=False, methods=["post"], url_path="read-all")
    def read_all(self, request: Request) -> Response:
        """Mark a notice and all earlier ones as read."""
        seen = self.get_queryset().filter(pk__lte=validated(ReadAllSerializer, request.data)["up_to"])
        services.mark(seen, read=True, now=timezone.now())
        return Response({"unread": selectors.unread_count(user_of(request))})

    @extend_schema(responses=DigestSerializer)
    @action(detail=False, pagination_class=None, filter_backends=[])
    def digest(self, request: Request) -> Response:
        """Whether you take the daily digest."""
        return Response({"daily": selectors.takes_digest(user_of(request))})

    @extend_schema(request=DigestSerializer, responses=DigestSerializer)
    @digest.mapping.put
    def choose_digest(self, request: Request) -> Response:
        """Start or stop your daily digest. Stopping it mails at once whatever was held."""
        chosen = validated(DigestSerializer, request.data)
        services.choose_digest(user_of(request), daily=chosen["daily"], now=timezone.now())
        return Response(chosen)

    def _mark(self, *, read: bool) -> Response:
        chosen = self.get_queryset().filter(pk=self.get_object().pk)
        services.mark(chosen, read=read, now=timezone.now())
        return Response(NoticeSerializer(chosen.get()).data)
