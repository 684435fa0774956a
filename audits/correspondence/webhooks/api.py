from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audits.correspondence import selectors
from audits.correspondence.models import Attempt, Delivery, Webhook
from audits.correspondence.webhooks import services
from compliance.web.api.fields import ID, validated
from compliance.web.views import user_of

_EXAMPLE = OpenApiExample(
    "The bidding system",
    {"name": "Bidding system", "url": "https://bidding.example/hook"},
    request_only=True,
)


class WebhookTermsSerializer(serializers.ModelSerializer[Webhook]):
    class Meta:
        model = Webhook
        fields = ["name", "url", "paused"]


class WebhookSerializer(serializers.ModelSerializer[Webhook]):
    class Meta:
        model = Webhook
        fields = ["id", "name", "url", "paused", "created_at", "removed_at"]


class WebhookWithSecretSerializer(WebhookSerializer):
    secret = serializers.CharField(help_text="The receiver checks signatures with it. It is not shown again.")

    class Meta(WebhookSerializer.Meta):
        fields = [*WebhookSerializer.Meta.fields, "secret"]


class AttemptSerializer(serializers.ModelSerializer[Attempt]):
    class Meta:
        model = Attempt
        fields = ["at", "error"]


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    message_id = serializers.UUIDField(source="message.uid", help_text="Sent as the webhook-id header.")
    type = serializers.CharField(source="message.type")
    created_at = serializers.DateTimeField(source="message.created_at")
    log = AttemptSerializer(many=True, help_text="Each try, latest first.")

    class Meta:
        model = Delivery
        fields = ["id", "message_id", "type", "created_at", "sent_at", "next_attempt_at", "log"]


class WebhookViewSet(viewsets.ReadOnlyModelViewSet[Webhook]):
    """The systems that are told when a suspension starts, changes or ends (administrators)."""

    queryset = Webhook.objects.none()
    serializer_class = WebhookSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Webhook]:
        webhooks = selectors.webhooks_for(user_of(self.request))
        return webhooks if self.request.method in ("GET", "HEAD") else webhooks.filter(removed_at=None)

    @extend_schema(request=WebhookTermsSerializer, responses={201: WebhookWithSecretSerializer}, examples=[_EXAMPLE])
    def create(self, request: Request) -> Response:
        """Add a webhook. The answer holds its signing secret."""
        services.require_administrator(user := user_of(request))
        added = services.add(**validated(WebhookTermsSerializer, request.data), by=user, now=timezone.now())
        return Response(WebhookWithSecretSerializer(added).data, status.HTTP_201_CREATED)

    @extend_schema(request=WebhookTermsSerializer, examples=[_EXAMPLE])
    def update(self, request: Request, pk: str) -> Response:
        """Rename, move, pause or resume a webhook."""
        webhook, terms = self.get_object(), validated(WebhookTermsSerializer, request.data)
        services.change(webhook, **terms, by=user_of(request), now=timezone.now())
        return Response(WebhookSerializer(webhook).data)

    def destroy(self, request: Request, pk: str) -> Response:
        """Remove a webhook, and drop what is waiting for it. Its log is kept."""
        services.remove(self.get_object(), by=user_of(request), now=timezone.now())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses=WebhookWithSecretSerializer)
    @action(detail=True, methods=["post"])
    def secret(self, request: Request, pk: str) -> Response:
        """Replace the signing secret."""
        services.replace_secret(webhook := self.get_object(), by=user_of(request))
        return Response(WebhookWithSecretSerializer(webhook).data)

    @extend_schema(request=None, responses={202: DeliverySerializer})
    @action(detail=True, methods=["post"])
    def test(self, request: Request, pk: str) -> Response:
        """Send a message of the type `test`."""
        delivery = services.send_test(self.get_object(), by=user_of(request), now=timezone.now())
        return Response(DeliverySerializer(delivery).data, status.HTTP_202_ACCEPTED)

    @extend_schema(responses=DeliverySerializer(many=True))
    @action(detail=True)
    def deliveries(self, request: Request, pk: str) -> Response:
        """The delivery log, latest first."""
        log: QuerySet[Any] = selectors.log_of(self.get_object())
        page: Any = self.paginate_queryset(log)
        return self.get_paginated_response(DeliverySerializer(page, many=True).data)
