"""An administrator looks after the accounts. Each change is logged with what it was before."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from compliance import locks
from compliance.accounts import sso
from compliance.accounts.access import require_role
from compliance.accounts.models import Invitation, Role, User
from compliance.accounts.services import passwords, second_factor, tokens, users
from compliance.ledger.services import Topic, changes_between, log
from compliance.registry.models import Coordinator
from rules.errors import InputError
from rules.files.source import PlacedError

DETAILS = ("username", "first_name", "last_name", "email", "sso_identity")


def take_turn() -> None:
    """Wait for any other change to who has access. Take this before any other lock."""
    locks.take_turn("accounts")


def begin(by: User, *, to: str) -> None:
    """Take the lock, and check that `by` is still an administrator after the wait."""
    require_role(by, Role.ADMINISTRATOR, to=to)
    take_turn()
    if not User.objects.filter(pk=by.pk, is_active=True, role=Role.ADMINISTRATOR).exists():
        raise InputError("You are no longer an administrator.")


def able_to_sign_in() -> QuerySet[User]:
    """Return the active users who have a way to sign in, which a program's account has not."""
    active = User.objects.filter(is_active=True)
    without = active.filter(password__startswith=UNUSABLE_PASSWORD_PREFIX)
    if sso.provider_name():
        without = without.filter(email="", sso_identity="")
    return active.exclude(pk__in=without)


def is_last_administrator(user: User) -> bool:
    """Tell whether the user is stored as an active administrator, and no other can sign in."""
    administrators = User.objects.filter(is_active=True, role=Role.ADMINISTRATOR)
    others = able_to_sign_in().filter(role=Role.ADMINISTRATOR).exclude(pk=user.pk)
    return administrators.filter(pk=user.pk).exists() and not others.exists()


def check_not_last_administrator(user: User) -> None:
    """Raise InputError if nobody else could look after the accounts. The caller holds the lock."""
    if is_last_administrator(user):
        raise InputError(f"{user} is the last administrator. Invite another, and wait until they have accepted.")


def check_address_is_free(email: str) -> None:
    """Raise InputError if an account has the address.

    The rules keep a drafter from countersigning, and a decider from recording ADR, by account. So a person who changes
    roles must keep theirs.
    """
    if email and (holder := User.objects.filter(email__iexact=email).first()):
        remedy = "Change that account" if holder.is_active else "Reactivate that account"
        raise PlacedError(("email",), f"{email} is the address of the account {holder.username}. {remedy} instead.")


@transaction.atomic
def add_user(
    *,
    username: str,
    role: str,
    email: str = "",
    coordinators: Sequence[Coordinator] = (),
    first_name: str = "",
    last_name: str = "",
    by: User,
) -> User:
    """Create an account with no password, for single sign-on or a program."""
    begin(by, to="add a user")
    check_address_is_free(email)
    return users.create_user(
        username,
        role=role,
        password=None,
        email=email,
        coordinators=coordinators,
        first_name=first_name,
        last_name=last_name,
        by=by,
    )


@transaction.atomic
def change_details(user: User, details: Mapping[str, str], *, by: User, now: datetime) -> User:
    """Change any of `DETAILS`."""
    user = _locked(user, by, to="change a user")
    if details.get("email", user.email).lower() != user.email.lower():
        check_address_is_free(details["email"])
        second_factor.record_change(user, "Changed the email address", by=by, now=now)  # mails the old address
    before = _described(user)
    for name in DETAILS:
        setattr(user, name, details.get(name, getattr(user, name)))
    try:
        user.full_clean(exclude=["password"])
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from error
    user.save(update_fields=DETAILS)
    _log_changes(user, before, by, now)
    return user


@transaction.atomic
def change_role(user: User, *, role: str, coordinators: Sequence[Coordinator] = (), by: User, now: datetime) -> User:
    """Set the user's role, and the coordinators that they act for."""
    user = _locked(user, by, to="change a role")
    users.check_membership(role, coordinators)
    before = _described(user)
    if role != user.role:
        check_not_last_administrator(user)
        end_grants(user, by=by, now=now)
        user.role = role
        user.save(update_fields=["role"])
    left = user.coordinators.exclude(pk__in=[each.pk for each in coordinators])
    Invitation.objects.filter(invited_by=user, coordinator__in=left, closed_at=None).update(closed_at=now)
    user.coordinators.set(coordinators)
    _log_changes(user, before, by, now)
    return user


@transaction.atomic
def deactivate(user: User, *, by: User, now: datetime) -> User:
    """Close an account. What its user did stays on record."""
    user = _locked(user, by, to="deactivate a user")
    if not user.is_active:
        raise InputError(f"{user} is already deactivated.")
    check_not_last_administrator(user)
    before = _described(user)
    end_grants(user, by=by, now=now)
    user.is_active = False
    user.save(update_fields=["is_active"])
    _log_changes(user, before, by, now)
    return user


@transaction.atomic
def reactivate(user: User, *, coordinators: Sequence[Coordinator] | None = None, by: User, now: datetime) -> User:
    """Reopen an account. Give `coordinators` for one that was closed because it acted for none."""
    user = _locked(user, by, to="reactivate a user")
    if user.is_active:
        raise InputError(f"{user} is already active.")
    before = _described(user)
    if coordinators is not None:
        user.coordinators.set(coordinators)
    users.check_membership(user.role, list(user.coordinators.all()))
    user.is_active = True
    user.save(update_fields=["is_active"])
    _log_changes(user, before, by, now)
    return user


def end_grants(user: User, *, by: User, now: datetime) -> None:
    """End the user's tokens and open invitations.

    One that was made under one role must not gain another's rights, nor come back when an account reopens.
    """
    Invitation.objects.filter(invited_by=user, closed_at=None).update(closed_at=now)
    tokens.revoke(tokens.tokens_of(user), by=by)


@transaction.atomic
def offer_password(user: User, *, mail: bool, by: User, now: datetime) -> str | None:
    """Make a link at which the user chooses a password. Mail it, or else return its path to pass on."""
    user = _locked(user, by, to="make a password link")
    if user == by:  # or a stolen session could replace the password without knowing it
        raise InputError("Change your own password under Your account.")
    if not user.is_active:
        raise InputError(f"{user} is deactivated. Reactivate the account first.")
    if not mail:
        second_factor.record_change(user, "Made a link to set the password", by=by, now=now)
        return passwords.link_for(user)
    if not user.email:
        raise InputError(f"{user} has no email address. Pass the link on instead.")
    passwords.mail_link(user, asker=str(by), now=now)
    log(Topic.ACCESS, f"Mailed a link to set the password of {user.username}", by=by, now=now)
    return None


@transaction.atomic
def remove_password(user: User, *, by: User, now: datetime) -> None:
    """Stop the password from working, which also signs the user out."""
    user = _locked(user, by, to="remove a password")
    if not user.has_usable_password():
        raise InputError(f"{user} has no password.")
    check_not_last_administrator(user)
    user.set_unusable_password()
    user.save(update_fields=["password"])
    second_factor.record_change(user, "Removed the password", by=by, now=now)


def _locked(user: User, by: User, *, to: str) -> User:
    begin(by, to=to)
    return User.objects.select_for_update(no_key=True).get(pk=user.pk)


def _described(user: User) -> dict[str, Any]:
    return {
        **{str(getattr(User, name).field.verbose_name): getattr(user, name) for name in DETAILS},
        "role": user.get_role_display(),
        "coordinators": ", ".join(map(str, user.coordinators.all())),
        "active": "yes" if user.is_active else "no",
    }


def _log_changes(user: User, before: Mapping[str, Any], by: User, now: datetime) -> None:
    if said := changes_between(before, _described(user)):
        log(Topic.ACCESS, f"Changed the user {user.username}: {said}", by=by, now=now)
