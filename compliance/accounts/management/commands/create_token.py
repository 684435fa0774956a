from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from compliance.accounts.models import Scope, User
from compliance.accounts.services import tokens, users
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Print a new API token for a user. It renews the token of a program, which cannot sign in to make one."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--scope", choices=Scope.values, required=True)
        parser.add_argument("--days", type=int, default=tokens.LONGEST_DAYS, help=f"default {tokens.LONGEST_DAYS}")

    def handle(self, *args: Any, username: str, scope: str, days: int, **options: Any) -> None:
        self.require_migrated()
        if not (user := User.objects.filter(username=username, is_active=True).first()):
            raise CommandError(f"There is no active user named {username}.")
        self.stdout.write(users.issue_token(user, "From the operator", scope=scope, days=days))
