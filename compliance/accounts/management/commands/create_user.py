import secrets
from argparse import ArgumentParser
from typing import Any

from django.db import transaction

from compliance.accounts.models import Role, Scope
from compliance.accounts.services import users
from compliance.accounts.services.tokens import LONGEST_DAYS
from compliance.registry.selectors import coordinator_coded
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Create a user with a random password and an API token. It is for programs, and for recovery."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--role", choices=Role.values, required=True)
        parser.add_argument("--email", default="")
        parser.add_argument("--coordinator", action="append", default=[], metavar="CODE", help="may be repeated")
        parser.add_argument("--scope", choices=Scope.values, default=Scope.WRITE, help="of the token; default write")
        parser.add_argument("--days", type=int, default=LONGEST_DAYS, help=f"of the token; default {LONGEST_DAYS}")
        parser.add_argument("--no-password", action="store_true", help="for a program, or single sign-on alone")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, username: str, role: str, email: str, coordinator: list[str], **options: Any) -> None:
        self.migrate()
        password = None if options["no_password"] else secrets.token_urlsafe(12)
        coordinators = [coordinator_coded(code) for code in coordinator]
        with transaction.atomic():
            user = users.create_user(username, role=role, password=password, email=email, coordinators=coordinators)
            token = users.issue_token(user, scope=options["scope"], days=options["days"])
        account = {"username": username, "password": password, "token": token}
        if options["json"]:
            self.print_json(account)
            return
        self.stdout.write("\n".join(f"{name}: {value}" for name, value in account.items() if value))
        if user.needs_second_factor and options["scope"] != Scope.ELIGIBILITY:
            self.stdout.write("The token works once this user has signed in and set up a second factor.")
