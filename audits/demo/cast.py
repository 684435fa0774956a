"""The demo's fictional companies, resources and accounts."""

import secrets
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from compliance.accounts.models import Role, User
from compliance.accounts.services.users import create_user, issue_token
from compliance.registry.models import Coordinator, Resource
from compliance.registry.services import add_coordinator, assign

COMPANIES = {
    "EXMP": ("Example Power Marketing", ["EXAMPLE_1_CT1", "EXAMPLE_1_CT2", "EXAMPLE_2_CC1", "EXAMPLE_3_PEAKER"]),
    "FICT": ("Fictional Energy Trading", ["FICTION_1_UNIT 1", "FICTION_1_UNIT 2", "FICTION_2_CC1", "FICTION_3_CT1"]),
    "SMPL": ("Sample Generation Services", ["SAMPLE_1_CT1", "SAMPLE_2_STEAM", "SAMPLE_3_CC1", "SAMPLE_4_NEW"]),
}


@dataclass
class Cast:
    users: dict[str, User] = field(default_factory=dict)
    resources: dict[str, tuple[Resource, Coordinator, User]] = field(default_factory=dict)
    accounts: list[dict[str, str | None]] = field(default_factory=list)

    def add_user(self, username: str, role: str, coordinator: Coordinator | None = None) -> User:
        password = secrets.token_urlsafe(12)
        user = self.users[username] = create_user(
            username,
            role=role,
            password=password,
            email=f"{username}@example.com",
            coordinators=[coordinator] if coordinator else [],
            is_demo=True,
        )
        code = coordinator.code if coordinator else None
        self.accounts.append(
            {"username": username, "password": password, "token": issue_token(user), "role": role, "coordinator": code}
        )
        return user


def make_cast(since: date) -> Cast:
    """Create the staff, and each company with its user and its resources, assigned from `since`."""
    cast = Cast()
    cast.add_user("auditor", Role.AUDITOR)
    cast.add_user("audit-lead", Role.AUDIT_LEAD)
    cast.add_user("second-audit-lead", Role.AUDIT_LEAD)
    cast.add_user("adr-administrator", Role.ADR_ADMINISTRATOR)
    administrator = cast.add_user("administrator", Role.ADMINISTRATOR)
    for code, (name, resource_ids) in COMPANIES.items():
        short = name.split()[0].lower()
        coordinator = add_coordinator(code=code, name=name, email=f"{short}-desk@example.com", by=administrator)
        user = cast.add_user(f"{short}-coordinator", Role.COORDINATOR, coordinator)
        for number, resource_id in enumerate(resource_ids, 1):
            resource = Resource.objects.create(
                resource_id=resource_id,
                name=f"{short.title()} Plant unit {number}",
                owner=name,
                energy_source="NATURAL GAS",
                unit_type="COMBINED CYCLE" if "CC" in resource_id else "COMBUSTION TURBINE",
                net_dependable_mw=Decimal(50),
            )
            assign(resource, coordinator, starts=since, by=administrator)
            cast.resources[resource_id] = resource, coordinator, user
    return cast
