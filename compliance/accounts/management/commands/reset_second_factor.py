from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from compliance.accounts.models import User
from compliance.accounts.services import second_factor
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Remove a user's lost second factor and their API tokens. Staff set up a new one at their next sign-in."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        self.require_migrated()
        if not (user := User.objects.filter(username=username).first()):
            raise CommandError(f"There is no user named {username}.")
        second_factor.reset(user, by=None, now=timezone.now())
        self.stdout.write(f"The second factor of {username} is reset, and their tokens are revoked.")
