"""Run by the launcher: migrates, adds users and so many coordinators, and writes their tokens."""

import json
import sys
from datetime import date, timedelta

from django.conf import settings
from django.core.management import call_command
from django.utils import timezone

from compliance.accounts.models import ApiToken, User
from compliance.accounts.services.users import issue_token
from compliance.registry.models import Resource
from compliance.registry.services import add_coordinator, assign


def main(coordinators):
    call_command("migrate", verbosity=0)
    tokens = {}

    def add_user(name, role, *acts_for):
        """As in the demo, staff need no second factor."""
        user = User.objects.create(username=name, role=role, email=f"{name}@example.com", is_demo=True)
        user.coordinators.set(acts_for)
        tokens[name] = issue_token(user)
        return user

    administrator = add_user("administrator", "administrator")
    for role in ("auditor", "audit_lead", "adr_administrator"):
        add_user(role, role)
    for code in (f"SC{number}" for number in range(coordinators)):
        coordinator = add_coordinator(code=code, name=f"Example {code}", email="desk@example.com", by=administrator)
        add_user(code, "coordinator", coordinator)
        assign(Resource.objects.create(resource_id=code), coordinator, starts=date(2020, 1, 1), by=administrator)
    ApiToken.objects.update(expiry=timezone.now() + timedelta(days=36_500))  # the skips add up to years
    (settings.DATA_DIR / "tokens.json").write_text(json.dumps(tokens))


if __name__ == "__main__":
    main(int(sys.argv[1]))
