"""The one-time address at which the first administrator is made.

It is signed and not stored, so every web process takes the address that any of them printed. No user is ever deleted,
so all such addresses end for good when the first account is made.
"""

from datetime import datetime, timedelta

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.http import base36_to_int, int_to_base36

from compliance.accounts.models import Role, User
from compliance.accounts.services import administering, users
from rules.errors import InputError

LINK_HOURS = 24
_ANOTHER = "Start `serve` or `web` again, and it prints a new one."


def is_needed() -> bool:
    """Tell whether the service has no user yet."""
    return not User.objects.exists()


def link(now: datetime) -> str:
    """Return the path of a new set-up address."""
    return reverse("first-administrator", args=[_token(int_to_base36(int(now.timestamp())))])


def check_link(token: str, now: datetime) -> None:
    """Raise InputError, saying what to do next, unless the token can still make the first administrator."""
    if not is_needed():
        raise InputError(
            "This set-up address has been used: the service already has an account. Sign in, or ask an administrator "
            "to invite you. Whoever runs the server can add an administrator with the command `create_user`."
        )
    made = token.partition("-")[0]
    if not constant_time_compare(token, _token(made)):
        raise InputError(f"This is not a set-up address of this service. Check that you copied all of it. {_ANOTHER}")
    if now.timestamp() - base36_to_int(made) >= timedelta(hours=LINK_HOURS).total_seconds():
        raise InputError(f"This set-up address expired after {LINK_HOURS} hours. {_ANOTHER}")


@transaction.atomic
def create(
    token: str, *, username: str, password: str, email: str, first_name: str, last_name: str, now: datetime
) -> User:
    """Make the first administrator. Of two who race, the second is told that the address has been used."""
    administering.take_turn()
    check_link(token, now)
    return users.create_user(
        username, role=Role.ADMINISTRATOR, password=password, email=email, first_name=first_name, last_name=last_name
    )


def _token(made: str) -> str:
    return f"{made}-{salted_hmac(__name__, made, algorithm='sha256').hexdigest()[:32]}"
