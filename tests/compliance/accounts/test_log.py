"""Changes to who may do what reach the ledger. Sign-ins and tokens are tested beside their own behaviour."""

from django.utils import timezone

from audits.correspondence.webhooks import services as webhooks
from compliance.accounts.models import ApiToken
from compliance.accounts.services import teams
from compliance.accounts.services.users import issue_token
from compliance.ledger.models import Action, Link
from compliance.notices.models import Notice
from tests.compliance.accounts.signing import PASSWORD, logged

PASSWORDS = {"usable_password": "true", "password1": PASSWORD, "password2": PASSWORD}


def test_the_admin_logs_what_changed_from_what(world):
    admin, trader = world.browser(world.administrator), f"/admin/accounts/user/{world.trader.pk}"
    token = issue_token(world.trader)
    admin.post("/admin/accounts/user/add/", {"username": "new", "role": "audit_lead", **PASSWORDS})
    admin.post(f"{trader}/change/", {"username": "trader", "email": "trader@example.com", "role": "auditor"})
    admin.post(f"{trader}/password/", PASSWORDS | {"password2": "differs"})
    admin.post(f"{trader}/password/", PASSWORDS)
    admin.post(f"/admin/registry/coordinator/{world.sc1.pk}/change/", {"name": "Example SC1", "email": "x@example.com"})
    assert logged("access")[1:] == [
        "Added the user new: username new; role Audit lead",
        f"Revoked the token “First token” ({token[:8]}) of trader",
        f"Changed the user trader: role from Scheduling Coordinator to Auditor; coordinators from {world.sc1} to none; "
        "active from yes to no",
        "Set the password of trader",
    ]
    assert logged("reference")[-1].endswith("from sc1@example.com to x@example.com")
    assert not ApiToken.objects.exists()
    assert Action.objects.first().actor == world.administrator
    assert Link.objects.filter(table="ledger_action").count() == Action.objects.count()


def test_a_team_logs_its_invitations_and_removals(world):
    by = {"by": world.trader, "now": timezone.now()}
    teams.revoke(teams.invite(world.sc1, email="a@example.com", **by), **by)
    teams.invite(world.sc1, email="b@example.com", **by)
    token = Notice.objects.get(address="b@example.com").path.split("/")[2]
    teams.remove_member(
        world.sc1, teams.accept_as_new_user(token, username="b", password=PASSWORD, now=by["now"]), **by
    )
    assert logged("access") == [
        "Invited a@example.com to act for SC1",
        "Revoked the invitation of a@example.com to SC1",
        "Invited b@example.com to act for SC1",
        "Added the user b as Scheduling Coordinator, acting for SC1",
        "b accepted the invitation of b@example.com to SC1",
        "Removed b from the users of SC1, which closed the account",
    ]


def test_a_webhook_is_logged_without_the_secret_part_of_its_address(world, settings):
    settings.WEBHOOK_ALLOW_PRIVATE = True
    by, url = {"by": world.administrator, "now": timezone.now()}, "https://127.0.0.1/secret"  # never called
    webhook = webhooks.add(name="Bids", url=url, **by)
    webhooks.change(webhook, name="Bids", url=url, paused=True, **by)
    webhooks.replace_secret(webhook, by=world.administrator)
    webhooks.remove(webhook, **by)
    assert logged("access") == [
        "Added the webhook “Bids” (127.0.0.1)",
        "Changed the webhook “Bids” (127.0.0.1) to “Bids” (127.0.0.1, paused)",
        "Replaced the secret of the webhook “Bids” (127.0.0.1, paused)",
        "Removed the webhook “Bids” (127.0.0.1, paused)",
    ]
