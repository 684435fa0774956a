from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.ledger.models import Action
from compliance.ledger.views import ActionFilter, actions_for, latest_checkpoint
from compliance.web.views import user_of


class ActionSerializer(serializers.ModelSerializer[Action]):
    actor = serializers.CharField(source="actor.username", allow_null=True)

    class Meta:
        model = Action
        fields = ["id", "at", "actor", "topic", "text", "details"]


class CheckpointSerializer(serializers.Serializer[Any]):
    content = serializers.DictField()
    key = serializers.CharField(help_text="The fingerprint of the signing key.")
    signature = serializers.CharField()


class LogViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Action]):
    """Reads of evidence, sign-ins, and changes to roles and reference data (audit leads and administrators)."""

    queryset = Action.objects.none()
    serializer_class = ActionSerializer
    filterset_class = ActionFilter

    def get_queryset(self) -> QuerySet[Action]:
        return actions_for(user_of(self.request))


@extend_schema(responses=CheckpointSerializer)
@api_view()
def checkpoint(request: Request) -> Response:
    """The latest signed checkpoint, to keep elsewhere for `verify --checkpoint` (audit leads and administrators)."""
    return Response(latest_checkpoint(user_of(request)).document)
