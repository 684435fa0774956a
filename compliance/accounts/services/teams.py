"""Invitations, and a coordinator's team. Its own users look after who acts for it."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import cast

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from compliance.accounts.access import require_acting_for
from compliance.accounts.models import Invitation, Role, User
from compliance.accounts.services import administering, tokens, users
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
    acts = Exists(User.objects.filter(pk=OuterRef("invited_by"), coordinators=OuterRef("coordinator")))
    return Invitation.objects.filter(
        Q(invited_by__role=Role.ADMINISTRATOR) | acts, closed_at=None, expires_at__gt=now, invited_by__is_active=True
    ).select_related("coordinator", "invited_by")


def invitation_with(token: str, now: datetime) -> Invitation:
    """Return the open invitation whose link holds the token, or raise an InputError that says how to get another."""
    if found := open_invitations(now).filter(digest=_digest(token)).first():
        return found
    if not (ended := Invitation.objects.filter(digest=_digest(token)).first()):
        raise InputError("There is no such invitation. Check that you copied all of the link, or ask for a new one.")
    whom = ended.invited_by if ended.invited_by.is_active else "an administrator"
    if ended.accepted_by_id:
        raise InputError(f"This invitation has been used. If that was you, sign in. If not, ask {whom} for a new one.")
    if ended.closed_at is None and ended.expires_at <= now:
        raise InputError(f"This invitation expired on {words.instant(ended.expires_at)}. Ask {whom} for a new one.")
    raise InputError(f"This invitation was revoked or replaced. Use a later link, or ask {whom} for a new one.")


@transaction.atomic
def invite(coordinator: Coordinator, *, email: str, by: User, now: datetime) -> Invitation:
    """Mail an invitation from one of a coordinator's users, in place of any earlier one to the address.

    It goes alike whether or not the address has an account.
    """
    _begin(coordinator, by, to="invite a user")
    if coordinator.invitations.filter(invited_at__gt=now - timedelta(days=1)).count() >= MOST_INVITATIONS_A_DAY:
        raise InputError(f"A coordinator may send {MOST_INVITATIONS_A_DAY} invitations a day. Try again tomorrow.")
    return _invite(email, Role.COORDINATOR, coordinator, mail=True, by=by, now=now)[0]


@transaction.atomic
def invite_to_role(
    *, email: str, role: str, coordinator: Coordinator | None = None, mail: bool = True, by: User, now: datetime
) -> tuple[Invitation, str | None]:
    """Invite someone as an administrator may, to any role. The link's path is returned only if it is not mailed."""
    administering.begin(by, to="invite someone to a role")
    if (role == Role.COORDINATOR) != bool(coordinator):
        raise PlacedError(("coordinator",), "Name a coordinator for the Scheduling Coordinator role, and for no other.")
    # One account may act for several coordinators, but staff may act for none.
    if not (coordinator and User.objects.filter(email__iexact=email, role=role, is_active=True).exists()):
        administering.check_address_is_free(email)
    return _invite(email, role, coordinator, mail=mail, by=by, now=now)


def _invite(
    email: str, role: str, coordinator: Coordinator | None, *, mail: bool, by: User, now: datetime
) -> tuple[Invitation, str | None]:
    if coordinator and members(coordinator).filter(email__iexact=email).exists():
        raise PlacedError(("email",), f"{email} already acts for {coordinator.code}.")
    Invitation.objects.filter(coordinator=coordinator, email__iexact=email, closed_at=None).update(closed_at=now)
    token = secrets.token_urlsafe(32)
    invitation = Invitation.objects.create(
        role=role,
        coordinator=coordinator,
        email=email,
        digest=_digest(token),
        invited_by=by,
        invited_at=now,
        expires_at=now + INVITATION_LIFE,
    )
    path = reverse("invitation", args=[token])
    offer = f"act for {coordinator}" if coordinator else f"join Tariff compliance as {invitation.position}"
    if mail:
        notify(
            [],
            [email],
            subject=f"You are invited to {offer}",
            body=f"{by} invites you to {offer}. The link works once, until "
            f"{words.instant(invitation.expires_at)}. If you did not expect this, ignore it.",
            path=path,
            now=now,
        )
    text = f"Invited {email} " + (f"to act for {coordinator.code}" if coordinator else f"as {invitation.position}")
    log(Topic.ACCESS, text if mail else f"{text}, by a link to pass on", by=by, now=now)
    return invitation, None if mail else path


@transaction.atomic
def revoke(invitation: Invitation, *, by: User, now: datetime) -> None:
    """Close an open invitation, so that its link stops working. An administrator may close any."""
    if invitation.coordinator and not by.is_administrator:
        _begin(invitation.coordinator, by, to="revoke an invitation")
    else:
        administering.begin(by, to="revoke an invitation")
    if not Invitation.objects.filter(pk=invitation.pk, closed_at=None).update(closed_at=now):
        raise InputError(f"The invitation to {invitation} has already been accepted or revoked.")
    log(Topic.ACCESS, f"Revoked {_described(invitation)}", by=by, now=now)


def check_may_accept(invitation: Invitation, user: User) -> None:
    """Raise PermissionDenied unless the user is a coordinator's and has the invited address."""
    if not invitation.coordinator:
        raise PermissionDenied("This invitation makes a new account. Sign out, then open the link.")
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
    by.refresh_from_db(fields=["role"])  # it may have changed during the wait
    check_may_accept(invitation, by)
    coordinator = cast(Coordinator, invitation.coordinator)
    by.coordinators.add(coordinator)
    _close(invitation, by, now)
    return coordinator


@transaction.atomic
def accept_as_new_user(
    token: str, *, username: str, password: str, first_name: str = "", last_name: str = "", now: datetime
) -> User:
    """Create an account for the invited address, in the invitation's role."""
    invitation = _claim(token, now)
    if "@" in User.normalize_username(username) and username.lower() != invitation.email.lower():
        # Or "that username is taken" would say whose address has an account.
        raise PlacedError(("username",), "Choose a username without @, or use your own address.")
    if not invitation.coordinator and User.objects.filter(email__iexact=invitation.email).exists():
        raise InputError(f"{invitation.email} already has an account. Ask an administrator to change its role.")
    user = users.create_user(
        username,
        role=invitation.role,
        password=password,
        email=invitation.email,
        coordinators=[invitation.coordinator] if invitation.coordinator else [],
        first_name=first_name,
        last_name=last_name,
    )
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
    administering.take_turn()
    require_acting_for(by, coordinator, to=to)


def _claim(token: str, now: datetime) -> Invitation:
    administering.take_turn()
    return invitation_with(token, now)


def _close(invitation: Invitation, user: User, now: datetime) -> None:
    invitation.closed_at, invitation.accepted_by = now, user
    invitation.save(update_fields=["closed_at", "accepted_by"])
    sender, coordinator = invitation.invited_by, invitation.coordinator
    subject = f"{user} now acts for {coordinator}" if coordinator else f"{user} has joined as {invitation.position}"
    body = f"The invitation that you sent to {invitation.email} was accepted at {words.instant(now)}."
    notify(
        [sender],
        [],
        subject=subject,
        body=body,
        path=reverse("team" if sender.is_coordinator else "people"),
        now=now,
        can_wait=[sender],
    )
    log(Topic.ACCESS, f"{user.username} accepted {_described(invitation)}", by=user, now=now)


def _described(invitation: Invitation) -> str:
    coordinator = invitation.coordinator
    return f"the invitation of {invitation} " + (
        f"to {coordinator.code}" if coordinator else f"as {invitation.position}"
    )


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
