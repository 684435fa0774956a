import secrets
from argparse import ArgumentParser
from typing import Any

from compliance.accounts import services
from compliance.accounts.models import Role
from compliance.registry.selectors import coordinator_coded
from compliance.runtime.commands import DataCommand


class Command(DataCommand):
    help = "Create a user with a random password and an API token. Use it for the first administrator."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--role", choices=Role.values, required=True)
        parser.add_argument("--email", default="")
        parser.add_argument("--coordinator", action="append", default=[], metavar="CODE", help="may be repeated")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, username: str, role: str, email: str, coordinator: list[str], **options: Any) -> None:
        self.migrate()
        password = secrets.token_urlsafe(12)
        coordinators = [coordinator_coded(code) for code in coordinator]
        user = services.create_user(username, role=role, password=password, email=email, coordinators=coordinators)
        account = {"username": username, "password": password, "token": services.issue_token(user)}
        if options["json"]:
            self.print_json(account)
        else:
            self.stdout.write("\n".join(f"{name}: {value}" for name, value in account.items()))
