from collections.abc import Sequence
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction

from compliance.accounts.models import Role, User
from compliance.accounts.services import tokens
from compliance.ledger.services import Topic, log
from compliance.registry.models import Coordinator
from rules.errors import InputError


@transaction.atomic
def create_user(
    username: str,
    *,
    role: str,
    password: str | None,
    email: str = "",
    coordinators: Sequence[Coordinator] = (),
    is_demo: bool = False,
    first_name: str = "",
    last_name: str = "",
    by: User | None = None,
) -> User:
    """Create an account and log it. Without a password it is for a program, or for single sign-on alone."""
    check_membership(role, coordinators)
    user = User(username=username, role=role, email=email, is_demo=is_demo, first_name=first_name, last_name=last_name)
    user.set_password(password)
    try:
        user.full_clean()
        if password is not None:
            validate_password(password, user)
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from error
    user.save()
    user.coordinators.set(coordinators)
    acting = "".join(f", acting for {coordinator.code}" for coordinator in coordinators)
    log(Topic.ACCESS, f"Added the user {user.username} as {user.get_role_display()}{acting}", by=by)
    return user


def check_membership(role: str, coordinators: Sequence[Coordinator]) -> None:
    """Raise InputError if a coordinator's user would act for none, or a user in another role for any."""
    if (role == Role.COORDINATOR) != bool(coordinators):
        raise InputError("A coordinator's user acts for at least one Scheduling Coordinator; other roles act for none.")


def issue_token(user: User, name: str = "First token", **terms: Any) -> str:
    """Make a token in the operator's name, and return its secret."""
    return tokens.issue(user, name=name, **terms, by=None)[1]
