import re

import pytest
from django.core import mail
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from audits.cases.models import Case
from compliance.accounts.models import ApiToken, User
from compliance.accounts.services.users import issue_token
from compliance.notices.models import Notice
from compliance.notices.services import deliver_due
from compliance.registry.models import Coordinator
from tests.compliance.accounts.signing import ENROL, PASSWORD, enrol, is_in, logged, real_user, signed_in
from tests.world import refusal

NEW = {"first_name": "New", "username": "new", "password": PASSWORD, "password_again": PASSWORD}


@pytest.fixture
def browser(world):
    return world.browser(world.administrator)


@pytest.fixture
def api(world):
    return world.api(world.administrator)


def link_in(text):
    return re.search(r"/(invitations|accounts/password/reset)/[\w-]{2,}/([\w-]+/)?(?=<|\n|\")", text)[0]


def invited(browser, role="auditor", email="new@example.com", **more):
    return link_in(browser.post("/people/invite/", {"email": email, "role": role, "mail": "no", **more}).text)


@pytest.mark.parametrize("role", ["auditor", "audit_lead", "adr_administrator", "administrator"])
def test_staff_join_by_a_link_and_choose_their_password(world, browser, role):
    link = invited(browser, role)
    assert not Notice.objects.exists()
    assert "Sign out" in browser.get(link).text
    assert Client().post(link, NEW | {"role": "coordinator"}, follow=True).redirect_chain[-1][0] == ENROL
    user = User.objects.get(username="new")
    assert (user.role, user.email, user.check_password(PASSWORD)) == (role, "new@example.com", True)
    assert "has been used" in Client().get(link).text
    assert world.administrator.notices.get().path == "/people/"


def test_a_coordinator_is_added_and_its_first_user_invited_by_mail(world, browser):
    added = browser.post("/people/coordinators/add/", {"code": "new1", "name": "New", "email": "desk@example.com"})
    coordinator = Coordinator.objects.get(code="NEW1")
    assert f'value="{coordinator.pk}" selected' in browser.get(added.url).text
    again = browser.post("/people/coordinators/add/", {"code": "NEW1", "name": "Other", "email": "a@example.com"})
    assert "already has this ID" in again.text
    invitation = {"email": "new@example.com", "role": "coordinator", "mail": "yes"}
    assert "Name a coordinator" in browser.post("/people/invite/", invitation).text
    assert browser.post("/people/invite/", invitation | {"coordinator": coordinator.pk}).url == "/people/"
    deliver_due(timezone.now())
    Client().post(link_in(mail.outbox[-1].body), NEW)
    assert coordinator.users.get().username == "new"
    browser.post("/people/coordinators/NEW1/change/", {"name": "New", "email": "x@example.com"})
    assert logged("reference")[-1].endswith("New (NEW1): email from desk@example.com to x@example.com")


def test_an_ended_link_says_why_and_whom_to_ask(world, browser, api, clock):
    clock("2026-01-05 09:00")
    browser = world.browser(world.administrator)
    replaced, expiring, revoked = invited(browser), invited(browser), invited(browser, email="b@example.com")
    api.delete(f"/api/v1/invitations/{api.get('/api/v1/invitations/').json()['results'][0]['id']}/")
    clock("2026-01-12 09:00")
    assert re.search("expired on Jan 12, 2026.*Ask administrator for a new one", Client().get(expiring).text)
    for link in (replaced, revoked):
        assert "revoked or replaced" in Client().post(link, NEW).text
    assert "copied all" in Client().get(f"{expiring[:-2]}/").text


def test_an_invitation_ends_with_its_senders_role(world, api):
    other = world.user("other", "administrator")
    link = invited(world.browser(other), "administrator")
    for role in ("auditor", "administrator"):
        assert api.post(f"/api/v1/users/{other.pk}/role/", {"role": role}).status_code == 200
        assert Client().get(link).status_code == 400


def test_a_person_keeps_one_account_so_a_decider_cannot_record_adr(world, browser, api):
    case, again = world.disputed(), {"email": "LEAD@example.com", "role": "adr_administrator"}
    assert "address of the account lead" in api.post("/api/v1/invitations/", again).text
    assert "address of the account lead" in api.post("/api/v1/users/", again | {"username": "lead2"}).text
    issue_token(world.lead)
    assert browser.post(f"/people/{world.lead.pk}/role/", {"role": "adr_administrator"}).status_code == 302
    world.lead.refresh_from_db()
    answer = world.api(world.lead).post(f"/api/v1/cases/{case.pk}/adr-outcome/", {"outcome": "upheld"})
    assert refusal(answer) == (409, "decider-cannot-record-adr")
    assert logged("access")[-1] == "Changed the user lead: role from Audit lead to ADR administrator"
    assert not ApiToken.objects.exists()


def test_deactivating_shows_the_open_cases_and_hands_them_over(world, browser):
    cases, address = [world.opened(), world.responded(world.rival_unit)], f"/people/{world.auditor.pk}/deactivate/"
    theirs, page = world.browser(world.auditor), browser.get(address).text
    assert all(case.reference in page for case in cases)
    assert not re.search("SC1|UNIT 1|RIVAL", page)
    assert "Choose who takes over" in browser.post(address).text
    assert browser.post(address, {"hand_over_to": world.adr.pk}).status_code == 400
    assert is_in(theirs)
    done = browser.post(address, {"hand_over_to": world.lead.pk}, follow=True)
    assert f"The account is deactivated. {world.lead} now has RLA-" in done.text
    assert not is_in(theirs)
    for case in cases:
        event = case.events.get(type="assigned")
        assert (event.actor, event.internal) == (world.administrator, True)
        assert world.browser(world.lead).get(case.get_absolute_url()).status_code == 200
    assert world.lead.notices.filter(body__contains="now assigned to you").count() == 2
    assert logged("access")[-1] == "Changed the user auditor: active from yes to no"
    call_command("verify")
    call_command("rebuild")
    assert set(Case.objects.values_list("assignee", flat=True)) == {world.lead.pk}


def test_cases_left_with_nobody_are_pointed_out_until_they_are_handed_over(world, browser, api):
    case, user = world.opened(), f"/api/v1/users/{world.auditor.pk}"
    assert api.get(f"{user}/open-cases/").json() == [{"reference": case.reference, "due": "2025-12-02"}]
    assert api.post(f"{user}/deactivate/", {}, format="json").json()["errors"][0]["attr"] == "hand_over_to"
    assert api.post(f"{user}/deactivate/", {"hand_over_to": None}, format="json").json()["is_active"] is False
    assert "still has open cases" in browser.get("/people/").text
    assert api.post(f"{user}/hand-over/", {"hand_over_to": "auditor"}).status_code == 400
    assert api.post(f"{user}/hand-over/", {"hand_over_to": "lead"}).status_code == 200
    assert "still has open cases" not in browser.get("/people/").text


def test_a_role_change_and_its_hand_over_happen_together_or_not_at_all(world, api):
    case, address = world.opened(), f"/api/v1/users/{world.auditor.pk}/role/"
    assert api.post(address, {"role": "audit_lead"}).status_code == 200
    assert api.post(address, {"role": "administrator"}).status_code == 400
    assert "at least one" in api.post(address, {"role": "coordinator", "hand_over_to": "lead"}).text
    assert Case.objects.get().assignee == world.auditor
    assert api.post(address, {"role": "administrator", "hand_over_to": "lead"}).status_code == 200
    assert (Case.objects.get().assignee, case.events.filter(type="assigned").count()) == (world.lead, 1)


def test_the_last_administrator_stays_by_every_road(world, browser, api):
    pk = world.administrator.pk
    api.post("/api/v1/users/", {"username": "program", "role": "administrator"})  # it cannot sign in
    same = {"username": "administrator", "role": "administrator", "is_active": "on"}
    for answer in (
        browser.post(f"/people/{pk}/deactivate/"),
        browser.post(f"/people/{pk}/role/", {"role": "auditor"}),
        browser.post(f"/people/{pk}/password/remove/"),
        api.post(f"/api/v1/users/{pk}/deactivate/"),
        browser.post(f"/admin/accounts/user/{pk}/change/", same | {"role": "auditor"}),
        browser.post(f"/admin/accounts/user/{pk}/change/", same | {"is_active": ""}),
        browser.post(f"/admin/accounts/user/{pk}/password/", {"usable_password": "false", "unset-password": "1"}),
    ):
        assert "last administrator" in answer.text
    world.user("other", "administrator")
    assert browser.post(f"/people/{pk}/deactivate/", follow=True).redirect_chain[-1][0].startswith("/accounts/login/")


def test_a_lost_password_and_second_factor_are_replaced_by_their_owner(world, browser):
    user = real_user(world)
    enrol(signed_in(user))
    assert browser.post(f"/people/{user.pk}/second-factor/").status_code == 302
    assert browser.post(f"/people/{user.pk}/password/remove/").status_code == 302
    link, visitor = link_in(browser.post(f"/people/{user.pk}/password-link/", {"mail": "no"}).text), Client()
    visitor.post(visitor.get(link).url, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert signed_in(user).get("/").url == ENROL
    assert "no longer works" in Client().get(link).text
    assert "Made a link to set the password of real" in logged("access")
    own = browser.post(f"/people/{world.administrator.pk}/password-link/", {"mail": "no"})
    assert "your own password" in own.text


def test_details_are_checked_and_logged(world, api):
    address = f"/api/v1/users/{world.trader.pk}/"
    assert "already exists" in api.patch(address, {"username": "rival"}).text
    assert "account rival" in api.patch(address, {"email": "rival@example.com"}).text
    assert api.patch(address, {"role": "auditor"}).status_code == 400
    assert api.patch(address, {"email": "t@example.com"}).json()["coordinators"] == ["SC1"]
    assert logged("access")[-1] == "Changed the user trader: email address from trader@example.com to t@example.com"
    assert Notice.objects.get().address == "trader@example.com"


def test_a_user_whom_their_team_removed_is_reactivated_for_a_coordinator(world, browser):
    gone = world.user("gone", "coordinator", world.sc1)
    world.browser(world.trader).post(f"/team/SC1/users/{gone.pk}/remove/")
    assert "last user of Example SC1" in browser.get(f"/people/{world.trader.pk}/deactivate/").text
    assert "at least one" in browser.post(f"/people/{gone.pk}/reactivate/").text
    browser.post(f"/people/{gone.pk}/reactivate/", {"coordinators": [world.sc2.pk]})
    assert world.sc2.users.filter(pk=gone.pk, is_active=True).exists()


def test_no_page_shows_any_part_of_a_password_hash(world, browser):
    user = real_user(world)
    algorithm, *_, salt, digest = user.password.split("$")
    for path in ("/admin/accounts/user/{}/change/", "/people/{}/", "/api/v1/users/{}/"):
        page = browser.get(path.format(user.pk))
        assert page.status_code == 200
        assert not [part for part in (algorithm, salt[:6], digest[:6]) if part in page.text]
