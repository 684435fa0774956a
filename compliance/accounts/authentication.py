"""How the API knows its caller. Scopes are checked here, so that no route can leave them out."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.authentication import SessionScheme
from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from knox import auth as knox
from knox.crypto import hash_token
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from compliance import prepared
from compliance.accounts.models import ApiToken, Scope, User
from compliance.accounts.services import second_factor
from rules import words

_ELIGIBILITY = "/api/v1/eligibility/"
_ENROL = "Your role needs a second factor. Sign in with a browser and set one up."


class TokenAuthentication(knox.TokenAuthentication):  # type: ignore[misc]
    def authenticate(self, request: Request) -> Any:
        if found := super().authenticate(request):
            _check_scope(found[1], request)
        return found

    def authenticate_credentials(self, token: bytes) -> tuple[User, ApiToken]:
        """One query, where knox makes two and also tidies up."""
        digest = hash_token(token.decode(errors="replace"))
        if not (found := _token.first(digest)):
            raise AuthenticationFailed("Invalid token.")
        if found.expiry <= timezone.now():
            raise AuthenticationFailed(f"This token expired on {words.instant(found.expiry)}.", "token_expired")
        # A bidding system's account has no person to enrol.
        if found.user.needs_second_factor and not found.enrolled and found.scope != Scope.ELIGIBILITY:
            raise PermissionDenied(_ENROL, "second_factor_required")
        return found.user, found


class SessionAuthentication(authentication.SessionAuthentication):
    def authenticate(self, request: Request) -> Any:
        if getattr(request, "must_enrol", False):
            raise PermissionDenied(_ENROL, "second_factor_required")
        return super().authenticate(request)


@prepared.Query
def _token(digest: str) -> QuerySet[Any]:
    tokens = ApiToken.objects.select_related("user").annotate(enrolled=second_factor.held_by("user"))
    found: QuerySet[Any] = tokens.filter(digest=digest, user__is_active=True)
    return found


def _check_scope(token: ApiToken, request: Request) -> None:
    reading = request.method in SAFE_METHODS
    if token.scope == Scope.ELIGIBILITY and not (reading and request.path_info == _ELIGIBILITY):
        raise PermissionDenied(f"This token can only read {_ELIGIBILITY}.", "token_scope")
    if token.scope != Scope.WRITE and not reading:
        raise PermissionDenied("This token can only read.", "token_scope")


class _TokenScheme(KnoxTokenScheme):  # type: ignore[no-untyped-call]
    target_class = f"{__name__}.TokenAuthentication"


class _SessionScheme(SessionScheme):  # type: ignore[no-untyped-call]
    target_class = f"{__name__}.SessionAuthentication"
