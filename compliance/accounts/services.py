from collections.abc import Sequence
from datetime import timedelta

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction

from compliance.accounts.models import ApiToken, Role, User
from compliance.registry.models import Coordinator
from rules.errors import InputError

TOKEN_LIFE = timedelta(days=365)


@transaction.atomic
def create_user(
    username: str, *, role: str, password: str, email: str = "", coordinators: Sequence[Coordinator] = ()
) -> User:
    check_membership(role, coordinators)
    user = User(username=username, role=role, email=email)
    user.set_password(password)
    try:
        user.full_clean()
        validate_password(password, user)
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from error
    user.save()
    user.coordinators.set(coordinators)
    return user


def check_membership(role: str, coordinators: Sequence[Coordinator]) -> None:
    if (role == Role.COORDINATOR) != bool(coordinators):
        raise InputError("A coordinator's user acts for at least one Scheduling Coordinator; other roles act for none.")


def issue_token(user: User, name: str = "First token") -> str:
    """The token is stored hashed, so this is the only time that it can be read."""
    token: str = ApiToken.objects.create(user, expiry=TOKEN_LIFE, name=name)[1]
    return token


def revoke_token(user: User, token_key: str) -> None:
    ApiToken.objects.filter(user=user, token_key=token_key).delete()
