from collections import Counter
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.administration import serializers
from audits.administration.filters import UserFilter
from audits.administration.selectors import people
from audits.administration.services import people as services
from compliance.accounts.models import AUDIT_STAFF, DUTIES, Invitation, Role, User
from compliance.accounts.services import administering, second_factor, teams
from compliance.web.api.fields import ID, validated
from compliance.web.views import user_of
from rules.files.source import PlacedError


def _link(path: str | None) -> str | None:
    return path and f"{settings.BASE_URL}{path}"


def _acting(request: Request) -> dict[str, Any]:
    return {"by": user_of(request), "now": timezone.now()}


def _with_successor(user: User, data: dict[str, Any]) -> dict[str, Any]:
    """A caller who has not thought of the open cases must not leave them with nobody."""
    if "hand_over_to" not in data and (count := people.open_cases_of(user, timezone.now()).count()):
        raise PlacedError(
            ("hand_over_to",), f"{user} has open cases ({count}). Name who takes them over, or send null."
        )
    return {"hand_over_to": None, **data}


class Users(viewsets.ReadOnlyModelViewSet[User]):
    """Every account (administrators). None is ever deleted, because the record refers to it."""

    queryset = User.objects.none()
    serializer_class = serializers.AccountSerializer
    filterset_class = UserFilter
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[User]:
        return people.users_for(user_of(self.request))

    def _answer(self, user: User, code: int = status.HTTP_200_OK) -> Response:
        return Response(serializers.AccountSerializer(self.get_queryset().get(pk=user.pk)).data, code)

    @extend_schema(request=serializers.NewAccountSerializer)
    def create(self, request: Request) -> Response:
        """Add an account with no password, for single sign-on or a program. Invite anyone else."""
        people.require_administrator(user_of(request))
        data = validated(serializers.NewAccountSerializer, request.data)
        return self._answer(administering.add_user(**data, by=user_of(request)), status.HTTP_201_CREATED)

    @extend_schema(request=serializers.AccountChangeSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change a user's names, address or single sign-on identity."""
        user, data = self.get_object(), validated(serializers.AccountChangeSerializer, request.data)
        return self._answer(administering.change_details(user, data, **_acting(request)))

    @extend_schema(request=serializers.RoleChangeSerializer)
    @action(["POST"], detail=True)
    def role(self, request: Request, pk: str) -> Response:
        """Set a user's role and coordinators. One who leaves the audit staff hands over their open cases."""
        user, data = self.get_object(), validated(serializers.RoleChangeSerializer, request.data)
        data = {"hand_over_to": None, **data} if data["role"] in AUDIT_STAFF else _with_successor(user, data)
        return self._answer(services.change_role(user, **data, **_acting(request)))

    @extend_schema(request=serializers.DeactivationSerializer)
    @action(["POST"], detail=True)
    def deactivate(self, request: Request, pk: str) -> Response:
        """Close an account, and hand over its open cases. The last administrator's cannot be closed."""
        user, data = self.get_object(), validated(serializers.DeactivationSerializer, request.data)
        return self._answer(services.deactivate(user, **_with_successor(user, data), **_acting(request)))

    @extend_schema(request=serializers.ReactivationSerializer)
    @action(["POST"], detail=True)
    def reactivate(self, request: Request, pk: str) -> Response:
        """Reopen an account. Give `coordinators` for one that was closed because it acted for none."""
        user, data = self.get_object(), validated(serializers.ReactivationSerializer, request.data)
        return self._answer(
            administering.reactivate(user, coordinators=data.get("coordinators") or None, **_acting(request))
        )

    @extend_schema(responses=serializers.AssignedCaseSerializer(many=True))
    @action(detail=True, url_path="open-cases", pagination_class=None, filterset_class=None)
    def open_cases(self, request: Request, pk: str) -> Response:
        """The reference and next deadline of each open case that is assigned to a user."""
        cases = people.open_cases_of(self.get_object(), timezone.now())
        return Response(serializers.AssignedCaseSerializer(cases, many=True).data)

    @extend_schema(request=serializers.HandOverSerializer)
    @action(["POST"], detail=True, url_path="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """Assign all of a user's open cases to one member of the audit staff."""
        user, data = self.get_object(), validated(serializers.HandOverSerializer, request.data)
        services.hand_over(user, **data, **_acting(request))
        return self._answer(user)

    @extend_schema(request=serializers.PasswordLinkSerializer, responses=serializers.PasswordLinkSerializer)
    @action(["POST"], detail=True, url_path="password-link")
    def password_link(self, request: Request, pk: str) -> Response:
        """Make a link at which another user chooses a new password."""
        user, data = self.get_object(), validated(serializers.PasswordLinkSerializer, request.data)
        return Response({"link": _link(administering.offer_password(user, **data, **_acting(request)))})

    @action(["DELETE"], detail=True)
    def password(self, request: Request, pk: str) -> Response:
        """Remove a user's password, which leaves them only single sign-on."""
        administering.remove_password(self.get_object(), **_acting(request))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @action(["DELETE"], detail=True, url_path="second-factor")
    def reset_second_factor(self, request: Request, pk: str) -> Response:
        """Reset another user's second factor, which also ends their tokens."""
        second_factor.reset(self.get_object(), **_acting(request))
        return Response(status=status.HTTP_204_NO_CONTENT)


class AllInvitations(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[Invitation]):
    """Every open invitation (administrators). Deleting one revokes it."""

    queryset = Invitation.objects.none()
    serializer_class = serializers.RoleInvitationSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Invitation]:
        return people.invitations_for(user_of(self.request), timezone.now())

    def create(self, request: Request) -> Response:
        """Invite someone to any role, in place of any earlier invitation. They choose their own password."""
        people.require_administrator(user_of(request))
        data = validated(serializers.RoleInvitationSerializer, request.data)
        invitation, path = teams.invite_to_role(**data, **_acting(request))
        answer = serializers.RoleInvitationSerializer(invitation).data | {"link": _link(path)}
        return Response(answer, status.HTTP_201_CREATED)

    def perform_destroy(self, instance: Any) -> None:
        teams.revoke(instance, **_acting(self.request))


@extend_schema(responses=serializers.RoleSerializer(many=True))
@api_view(["GET"])
def roles(request: Request) -> Response:
    """The roles, with what each does and how many active users have it (administrators)."""
    active = people.users_for(user_of(request)).filter(is_active=True).prefetch_related(None)
    counts = Counter(active.values_list("role", flat=True))
    return Response(
        [
            {"role": role.value, "label": role.label, "duties": DUTIES[role], "active_users": counts[role]}
            for role in Role
        ]
    )
