import re

import pytest
from django.core import mail
from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from compliance.accounts.models import Invitation, User
from compliance.accounts.services import teams
from compliance.accounts.services.users import issue_token
from compliance.notices.services import deliver_due
from compliance.registry.selectors import notice_addresses

API = "/api/v1/coordinators/SC1"
NEW = {
    "first_name": "Négociant",
    "username": "new",
    "password": "a long passphrase",
    "password_again": "a long passphrase",
}


def invited(world, email="new@example.com", by=None):
    """The path in the mail."""
    assert world.browser(by or world.trader).post("/team/SC1/invite/", {"email": email}).status_code == 302
    deliver_due(timezone.now())
    assert mail.outbox[-1].to == [email]
    return re.search(r"/invitations/[\w-]+/", mail.outbox[-1].body)[0]


def test_an_invitation_makes_one_account_of_the_coordinator_role(world):
    link, visitor = invited(world), Client()
    assert link.split("/")[2] not in str(Invitation.objects.values().get())
    assert "Act for Example SC1" in visitor.get(link).text
    assert "too short" in visitor.post(link, NEW | {"password": "short", "password_again": "short"}).text
    assert "passwords differ" in visitor.post(link, NEW | {"password_again": "another"}).text
    assert "You now act for" in visitor.post(link, NEW | {"role": "audit_lead"}, follow=True).text
    user = User.objects.get(username="new")
    assert (user.role, user.email, list(user.coordinators.all())) == ("coordinator", "new@example.com", [world.sc1])
    assert "has been used" in Client().post(link, NEW | {"username": "second"}).text
    assert not User.objects.filter(username="second").exists()


def test_one_person_comes_to_act_for_two_coordinators(world):
    link, rival = invited(world, "RIVAL@example.com"), world.browser(world.rival)
    assert "Add it to my account" in rival.get(link).text
    assert rival.post(link).status_code == 302
    assert list(world.rival.coordinators.all()) == [world.sc1, world.sc2]
    assert rival.get("/team/").text.count("Invite a user") == 2


@pytest.mark.parametrize(("email", "who"), [("auditor@example.com", "auditor"), ("new@example.com", "rival")])
def test_staff_and_other_addresses_cannot_accept(world, email, who):
    link, user = invited(world, email), getattr(world, who)
    assert "Sign out" in world.browser(user).post(link).context["problem"].args[0]
    assert world.api(user).post("/api/v1/invitations/accept/", {"token": link.split("/")[2]}).status_code == 403
    assert list(world.sc1.users.all()) == [world.trader]


def test_nothing_says_whether_an_address_has_an_account(world, clock):
    clock("2026-01-05 09:00")
    User.objects.filter(pk=world.rival.pk).update(username="rival@example.com")
    seen = set()
    for email in ("rival@example.com", "auditor@example.com", "nobody@example.com"):
        answer = world.api(world.trader).post(f"{API}/invitations/", {"email": email})
        assert answer.status_code == 201
        link = invited(world, email)
        probe = Client().post(
            link, NEW | {"username": "rival@example.com" if "rival" not in email else "x@example.com"}
        )
        told = [answer.json() | {"id": 0}, mail.outbox[-1].body.replace(link, ""), probe.context["problem"]]
        seen.add(str(told).replace(email, ""))
    assert len(seen) == 1


def test_a_link_ends_when_it_expires_is_replaced_or_is_revoked(world, clock):
    clock("2026-01-05 09:00")
    replaced, link = invited(world), invited(world)
    revoked = invited(world, "other@example.com")
    assert world.browser(world.trader).post(f"/team/SC1/invitations/{Invitation.objects.first().pk}/revoke/").url
    clock("2026-01-12 08:59")
    assert [Client().get(each).status_code for each in (replaced, revoked, link)] == [400, 400, 200]
    clock("2026-01-12 09:00")
    assert Client().get(link).status_code == 400


def test_invitations_are_limited_by_the_day(world, monkeypatch):
    monkeypatch.setattr(teams, "MOST_INVITATIONS_A_DAY", 1)
    invited(world)
    assert "a day" in world.api(world.trader).post(f"{API}/invitations/", {"email": "b@example.com"}).text


def test_a_removed_user_keeps_no_way_in(world):
    leaver = world.user("leaver", "coordinator", world.sc1)
    link, browser = invited(world, by=leaver), world.browser(leaver)
    program = APIClient(headers={"Authorization": f"Token {issue_token(leaver)}"})
    assert program.get(f"{API}/").status_code == 200
    assert world.browser(world.trader).post(f"/team/SC1/users/{leaver.pk}/remove/").status_code == 302
    assert browser.get("/team/").status_code == 302
    assert program.get(f"{API}/").status_code == 401
    assert Client().get(link).status_code == 400
    assert "last user" in world.api(world.trader).delete(f"{API}/users/{world.trader.pk}/").text


def test_removal_from_one_coordinator_leaves_the_other(world):
    both = world.user("both", "coordinator", world.sc1, world.sc2)
    assert world.api(world.trader).delete(f"{API}/users/{both.pk}/").status_code == 204
    both.refresh_from_db()
    assert (both.is_active, list(both.coordinators.all())) == (True, [world.sc2])


def test_contacts_receive_notices(world):
    api = world.api(world.trader)
    assert world.browser(world.trader).post("/team/SC1/contacts/add/", {"email": "legal@example.com"}).url == "/team/"
    assert notice_addresses(world.sc1) == ["sc1@example.com", "legal@example.com"]
    for email in ("LEGAL@example.com", "sc1@example.com", "a@example.com\nBcc: b@example.com"):
        assert api.post(f"{API}/contacts/", {"email": email}).json()["errors"][0]["attr"] == "email"
    (contact,) = api.get(f"{API}/contacts/").json()["results"]
    assert api.delete(f"{API}/contacts/{contact['id']}/").status_code == 204
    assert notice_addresses(world.sc1) == ["sc1@example.com"]


def test_a_team_is_its_own_coordinators_alone(world):
    invited(world)
    contact = world.sc1.contacts.create(email="legal@example.com")
    rows = {"users": world.trader.pk, "invitations": Invitation.objects.get().pk, "contacts": contact.pk}
    for user, status in ((world.rival, 404), (world.lead, 403), (world.administrator, 403)):
        assert world.browser(user).post("/team/SC1/invite/", {"email": "a@example.com"}).status_code == status
        for kind, pk in rows.items():
            assert world.api(user).get(f"{API}/{kind}/").status_code == status
            assert world.api(user).delete(f"{API}/{kind}/{pk}/").status_code == status
            assert world.api(user).delete(f"/api/v1/coordinators/SC2/{kind}/{pk}/").status_code == status
    assert "SC1" not in world.browser(world.rival).get("/team/").text


def test_a_token_has_a_name_and_can_be_revoked(world):
    trader = world.browser(world.trader)
    assert "Give the token a name" in trader.post("/accounts/", {"name": " "}).text
    token = re.search(
        r"Token (\w+)</code>", trader.post("/accounts/", {"name": "Bidding <system>", "scope": "read", "days": 9}).text
    )[1]
    page, program = trader.get("/accounts/").text, APIClient(headers={"Authorization": f"Token {token}"})
    assert "Bidding &lt;system&gt;" in page
    assert token not in page
    revoke = {"revoke": re.search(r'name="revoke" value="(\w+)"', page)[1]}
    world.browser(world.rival).post("/accounts/", revoke)
    assert program.get(f"{API}/").status_code == 200
    trader.post("/accounts/", revoke)
    assert program.get(f"{API}/").status_code == 401
