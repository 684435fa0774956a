from typing import Any

from rest_framework import serializers

from compliance.accounts.models import Invitation, Role, User
from compliance.registry.models import Coordinator
from compliance.web.api.fields import StatedBoolean

_MAIL = "Mail the link. If false, the answer has it, to pass on."


def _coordinators(**options: Any) -> Any:
    options["error_messages"] = {"does_not_exist": "One of these is not the ID of a Scheduling Coordinator."}
    return serializers.SlugRelatedField("code", queryset=Coordinator.objects.all(), many=True, **options)


def _successor(**options: Any) -> Any:
    options["error_messages"] = {"does_not_exist": "No user has this username."}
    return serializers.SlugRelatedField("username", queryset=User.objects.all(), **options)


class AccountSerializer(serializers.ModelSerializer[User]):
    username = serializers.CharField()  # the model's pattern would read as ASCII only in the schema
    role = serializers.CharField()
    coordinators = _coordinators()
    has_password = serializers.BooleanField(source="has_usable_password")
    has_second_factor = serializers.BooleanField(source="enrolled")

    class Meta:
        model = User
        fields = [
            *("id", "username", "first_name", "last_name", "email", "role", "coordinators", "is_active"),
            *("has_password", "has_second_factor", "sso_identity", "last_login"),
        ]


class _Names(serializers.Serializer[Any]):
    first_name = serializers.CharField(max_length=150, allow_blank=True, required=False)
    last_name = serializers.CharField(max_length=150, allow_blank=True, required=False)
    email = serializers.EmailField(max_length=254, allow_blank=True, required=False)


class NewAccountSerializer(_Names):
    username = serializers.CharField(max_length=150)
    role = serializers.ChoiceField(Role.choices)
    coordinators = _coordinators(required=False)


class AccountChangeSerializer(_Names):
    username = serializers.CharField(max_length=150, required=False)
    sso_identity = serializers.CharField(max_length=600, allow_blank=True, required=False)


class DeactivationSerializer(serializers.Serializer[Any]):
    hand_over_to = _successor(
        allow_null=True,
        required=False,
        help_text="The username of who takes the open cases, or `null` for nobody yet. Required if there are any.",
    )


class RoleChangeSerializer(DeactivationSerializer):
    role = serializers.ChoiceField(Role.choices)
    coordinators = _coordinators(required=False)


class ReactivationSerializer(serializers.Serializer[Any]):
    coordinators = _coordinators(required=False)


class HandOverSerializer(serializers.Serializer[Any]):
    hand_over_to = _successor()


class AssignedCaseSerializer(serializers.Serializer[Any]):
    reference = serializers.CharField()
    due = serializers.DateField(source="next_due", allow_null=True)


class PasswordLinkSerializer(serializers.Serializer[Any]):
    mail = StatedBoolean(default=True, write_only=True, help_text=_MAIL)
    link = serializers.CharField(read_only=True, allow_null=True)


class RoleSerializer(serializers.Serializer[Any]):
    role = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    duties = serializers.CharField()
    active_users = serializers.IntegerField()


class RoleInvitationSerializer(serializers.ModelSerializer[Invitation]):
    role = serializers.ChoiceField(Role.choices)
    coordinator = serializers.SlugRelatedField(
        "code", queryset=Coordinator.objects.all(), allow_null=True, required=False
    )
    invited_by = serializers.CharField(read_only=True)
    mail = StatedBoolean(default=True, write_only=True, help_text=_MAIL)
    link = serializers.CharField(read_only=True, allow_null=True, help_text="Given once, and only if it is not mailed.")

    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "coordinator", "invited_by", "invited_at", "expires_at", "mail", "link"]
        read_only_fields = ["invited_at", "expires_at"]
