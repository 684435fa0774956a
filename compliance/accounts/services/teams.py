"""A coordinator's own users look after who acts for it."""

import hashlib
import secrets
from datetime import datetime, timedelta

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F, QuerySet
from django.urls import reverse

from compliance.accounts.access import require_acting_for
from compliance.accounts.models import Invitation, Role, User
from compliance.accounts.services import tokens, users
from compliance.ledger.services import Topic, log
from compliance.notices.services import notify
from compliance.registry.models import Coordinator
from rules import words
from rules.errors import InputError
from rules.files.source import PlacedError

INVITATION_LIFE = timedelta(days=7)
MOST_INVITATIONS_A_DAY = 50


def members(coordinator: Coordinator) -> QuerySet[User]:
    """Return the active users who act for the coordinator."""
    return coordinator.users.filter(is_active=True)


def open_invitations(now: datetime) -> QuerySet[Invitation]:
    """Return the invitations that can still be accepted.

    One lapses when its sender leaves, so that nobody can keep a way back in.
    """
    return Invitation.objects.filter(
        closed_at=None, expires_at__gt=now, invited_by__is_active=True, invited_by__coordinators=F("coordinator")
    ).select_related("coordinator", "invited_by")


def invitation_with(token: str, now: datetime) -> Invitation:
    """Return the open invitation whose link holds the token, or raise InputError."""
    if found := open_invitations(now).filter(digest=_digest(token)).first():
        return found
    raise InputError("This invitation has been used, was revoked or has expired. Ask its sender for a new one.")


@transaction.atomic
def invite(coordinator: Coordinator, *, email: str, by: User, now: datetime) -> Invitation:
    """Mail an invitation, in place of any earlier one to the address.

    It goes alike whether or not the address has an account.
    """
    _begin(coordinator, by, to="invite a user")
    if members(coordinator).filter(email__iexact=email).exists():
        raise PlacedError(("email",), f"{email} already acts for {coordinator.code}.")
    if coordinator.invitations.filter(invited_at__gt=now - timedelta(days=1)).count() >= MOST_INVITATIONS_A_DAY:
        raise InputError(f"A coordinator may send {MOST_INVITATIONS_A_DAY} invitations a day. Try again tomorrow.")
    coordinator.invitations.filter(email__iexact=email, closed_at=None).update(closed_at=now)
    token = secrets.token_urlsafe(32)
    invitation = coordinator.invitations.create(
        email=email, digest=_digest(token), invited_by=by, invited_at=now, expires_at=now + INVITATION_LIFE
    )
    notify(
        [],
        [email],
        subject=f"You are invited to act for {coordinator}",
        body=f"{by} invites you to act for {coordinator}. The link works once, until "
        f"{words.instant(invitation.expires_at)}. If you did not expect this, ignore it.",
        path=reverse("invitation", args=[token]),
        now=now,
    )
    log(Topic.ACCESS, f"Invited {email} to act for {coordinator.code}", by=by, now=now)
    return invitation


@transaction.atomic
def revoke(invitation: Invitation, *, by: User, now: datetime) -> None:
    """Close an open invitation, so that its link stops working."""
    _begin(invitation.coordinator, by, to="revoke an invitation")
    if not Invitation.objects.filter(pk=invitation.pk, closed_at=None).update(closed_at=now):
        raise InputError(f"The invitation to {invitation} has already been accepted or revoked.")
    log(Topic.ACCESS, f"Revoked the invitation of {invitation} to {invitation.coordinator.code}", by=by, now=now)


def check_may_accept(invitation: Invitation, user: User) -> None:
    """Raise PermissionDenied unless the user is a coordinator's and has the invited address."""
    if not user.is_coordinator:
        raise PermissionDenied("A staff account cannot act for a Scheduling Coordinator. Sign out, then open the link.")
    if user.email.lower() != invitation.email.lower():
        raise PermissionDenied(
            "The invitation is for another address than your account's. Sign out, then open the link."
        )


@transaction.atomic
def accept(token: str, *, by: User, now: datetime) -> Coordinator:
    """Add the coordinator to those that a user already acts for."""
    invitation = _claim(token, now)
    check_may_accept(invitation, by)
    by.coordinators.add(invitation.coordinator)
    _close(invitation, by, now)
    return invitation.coordinator


@transaction.atomic
def accept_as_new_user(
    token: str, *, username: str, password: str, first_name: str = "", last_name: str = "", now: datetime
) -> User:
    """Create an account for the invited address, acting for the invitation's coordinator."""
    invitation = _claim(token, now)
    if "@" in User.normalize_username(username) and username.lower() != invitation.email.lower():
        # Or "that username is taken" would say whose address has an account.
        raise PlacedError(("username",), "Choose a username without @, or use your own address.")
    user = users.create_user(
        username,
        role=Role.COORDINATOR,
        password=password,
        email=invitation.email,
        coordinators=[invitation.coordinator],
    )
    user.first_name, user.last_name = first_name, last_name
    user.save(update_fields=["first_name", "last_name"])
    _close(invitation, user, now)
    return user


@transaction.atomic
def remove_member(coordinator: Coordinator, user: User, *, by: User, now: datetime) -> None:
    """Stop a user from acting for the coordinator.

    What they did stays on record. An account that then acts for nobody is closed.
    """
    _begin(coordinator, by, to="remove a user")
    if not members(coordinator).exclude(pk=user.pk).exists():
        raise InputError(f"{user} is the last user of {coordinator.code}. Invite another first.")
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    user.coordinators.remove(coordinator)
    coordinator.invitations.filter(invited_by=user, closed_at=None).update(closed_at=now)
    text = f"Removed {user.username} from the users of {coordinator.code}"
    if not user.coordinators.exists():
        User.objects.filter(pk=user.pk).update(is_active=False)
        tokens.revoke(tokens.tokens_of(user), by=by)
        text += ", which closed the account"
    log(Topic.ACCESS, text, by=by, now=now)


def _begin(coordinator: Coordinator, by: User, *, to: str) -> None:
    """Lock first, so that two users cannot remove each other at once."""
    _lock(coordinator)
    require_acting_for(by, coordinator, to=to)


def _claim(token: str, now: datetime) -> Invitation:
    _lock(invitation_with(token, now).coordinator)
    return invitation_with(token, now)


def _lock(coordinator: Coordinator) -> None:
    Coordinator.objects.select_for_update(no_key=True).get(pk=coordinator.pk)


def _close(invitation: Invitation, user: User, now: datetime) -> None:
    invitation.closed_at, invitation.accepted_by = now, user
    invitation.save(update_fields=["closed_at", "accepted_by"])
    subject = f"{user} now acts for {invitation.coordinator}"
    body = f"The invitation that you sent to {invitation.email} was accepted."
    notify([invitation.invited_by], [], subject=subject, body=body, path=reverse("team"), now=now)
    text = f"{user.username} accepted the invitation of {invitation} to {invitation.coordinator.code}"
    log(Topic.ACCESS, text, by=user, now=now)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
