from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.models import ApiToken, Scope
from compliance.accounts.services import tokens
from compliance.web.api.fields import validated
from compliance.web.api.pagination import Cursor
from compliance.web.views import user_of


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    token_key = serializers.CharField(read_only=True, help_text="The token's first characters, which identify it.")
    scope = serializers.ChoiceField(Scope.choices, help_text="`eligibility` can only read `/eligibility/`.")
    days = serializers.IntegerField(write_only=True, required=False, min_value=1, max_value=tokens.LONGEST_DAYS)
    created_at = serializers.DateTimeField(source="created", read_only=True)
    expires_at = serializers.DateTimeField(source="expiry", read_only=True)

    class Meta:
        model = ApiToken
        fields = ["token_key", "name", "scope", "days", "created_at", "expires_at"]


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, help_text="It is not shown again.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class _NewestFirst(Cursor):
    ordering = "-created"  # a cursor shows what it is ordered by, and the key is the token's hash


class Tokens(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[ApiToken]):
    """Your API tokens. Deleting one revokes it."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer
    pagination_class = _NewestFirst
    lookup_field = "token_key"
    lookup_value_regex = "[0-9a-f]{1,15}"

    def get_queryset(self) -> QuerySet[ApiToken]:
        return tokens.tokens_of(user_of(self.request))

    @extend_schema(responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """Make a token. One that is made with another token expires no later than that one."""
        user, data = user_of(request), validated(TokenSerializer, request.data)
        token, secret = tokens.issue(user, **data, not_after=getattr(request.auth, "expiry", None), by=user)
        return Response({**TokenSerializer(token).data, "token": secret}, status.HTTP_201_CREATED)

    def check_replay(self, request: Request, body: dict[str, Any]) -> None:
        """Otherwise a token could get hold of one that outlives it, by repeating another's idempotency key."""
        made, expiry = self.get_queryset().filter(token_key=body["token_key"]), getattr(request.auth, "expiry", None)
        if not made.filter(Q(expiry__lte=expiry) if expiry else Q()).exists():
            raise PermissionDenied("The token made under this key has been revoked, or outlives the one that you sent.")

    def perform_destroy(self, instance: Any) -> None:
        tokens.revoke(self.get_queryset().filter(pk=instance.pk), by=user_of(self.request))
