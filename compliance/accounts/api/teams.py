"""A coordinator's team: its users, invitations and contacts."""

from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.models import Invitation, User
from compliance.accounts.services import teams
from compliance.registry import services as registry
from compliance.registry.api import CoordinatorSerializer
from compliance.registry.models import Contact, Coordinator
from compliance.registry.selectors import own_coordinator
from compliance.web.api.fields import ID, validated
from compliance.web.views import user_of

M = TypeVar("M", bound=Model)


class MemberSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "username", "first_name", "last_name", "email"]


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    invited_by = serializers.CharField(read_only=True)

    class Meta:
        model = Invitation
        fields = ["id", "email", "invited_by", "invited_at", "expires_at"]
        read_only_fields = ["invited_at", "expires_at"]


class ContactSerializer(serializers.ModelSerializer[Contact]):
    class Meta:
        model = Contact
        fields = ["id", "email", "name"]


class AcceptanceSerializer(serializers.Serializer[Any]):
    token = serializers.CharField(max_length=100, help_text="The last part of the mailed link.")


@extend_schema(parameters=[OpenApiParameter("code", str, "path", description="The Scheduling Coordinator ID.")])
class _TeamList(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[M]):
    lookup_value_regex = ID

    @property
    def coordinator(self) -> Coordinator:
        return own_coordinator(user_of(self.request), self.kwargs["code"])


class Members(_TeamList[User]):
    """The users who act for a coordinator of yours. The last cannot be removed."""

    queryset = User.objects.none()
    serializer_class = MemberSerializer

    def get_queryset(self) -> QuerySet[User]:
        return teams.members(self.coordinator)

    def perform_destroy(self, instance: Any) -> None:
        teams.remove_member(self.coordinator, instance, by=user_of(self.request), now=timezone.now())


class Invitations(_TeamList[Invitation]):
    """The open invitations of a coordinator of yours. Deleting one revokes it."""

    queryset = Invitation.objects.none()
    serializer_class = InvitationSerializer

    def get_queryset(self) -> QuerySet[Invitation]:
        return teams.open_invitations(timezone.now()).filter(coordinator=self.coordinator)

    def create(self, request: Request, code: str) -> Response:
        """Mail a link that works once. The answer does not say whether the address has an account."""
        coordinator, data = self.coordinator, validated(InvitationSerializer, request.data)
        invitation = teams.invite(coordinator, **data, by=user_of(request), now=timezone.now())
        return Response(InvitationSerializer(invitation).data, status.HTTP_201_CREATED)

    def perform_destroy(self, instance: Any) -> None:
        teams.revoke(instance, by=user_of(self.request), now=timezone.now())


class Contacts(_TeamList[Contact]):
    """Further addresses that receive the formal notices of a coordinator of yours."""

    queryset = Contact.objects.none()
    serializer_class = ContactSerializer

    def get_queryset(self) -> QuerySet[Contact]:
        return self.coordinator.contacts.all()

    def create(self, request: Request, code: str) -> Response:
        """Add a contact."""
        coordinator, data = self.coordinator, validated(ContactSerializer, request.data)
        contact = registry.add_contact(coordinator, **data, by=user_of(request))
        return Response(ContactSerializer(contact).data, status.HTTP_201_CREATED)

    def perform_destroy(self, instance: Any) -> None:
        registry.remove_contact(instance, by=user_of(self.request))


@extend_schema(request=AcceptanceSerializer, responses=CoordinatorSerializer)
@api_view(["POST"])
def accept(request: Request) -> Response:
    """Accept an invitation to your address, and so act for one more coordinator. A new user follows the link."""
    data = validated(AcceptanceSerializer, request.data)
    return Response(CoordinatorSerializer(teams.accept(**data, by=user_of(request), now=timezone.now())).data)
