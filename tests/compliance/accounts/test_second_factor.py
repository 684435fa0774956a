import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from rest_framework.test import APIClient

from compliance.accounts.models import ApiToken
from compliance.accounts.services.users import issue_token
from compliance.notices.models import Notice
from tests.compliance.accounts.signing import CODE, ENROL, LOGIN, PASSWORD, enrol, is_in, logged, real_user, signed_in
from tests.service import code_for

REMOVE = "/accounts/second-factor/remove/"


@pytest.mark.parametrize("role", ["auditor", "audit_lead", "adr_administrator", "administrator"])
def test_staff_can_only_enrol_until_they_have(world, role):
    user = real_user(world, role=role)
    browser, program = signed_in(user), APIClient(headers={"Authorization": f"Token {issue_token(user)}"})
    assert [browser.get(path).url for path in ("/", "/accounts/", "/admin/")] == [ENROL] * 3
    for caller in (browser, program):
        assert caller.get("/api/v1/resources/").json()["errors"][0]["code"] == "second_factor_required"
    assert len(enrol(browser)[1]) == 10
    assert is_in(browser)
    assert [caller.get("/api/v1/resources/").status_code for caller in (browser, program)] == [200, 200]


def test_a_coordinator_may_choose_and_is_then_held_to_it(world):
    user = real_user(world, "real", "coordinator", world.sc1)
    browser = signed_in(user)
    assert is_in(browser)
    enrol(browser)
    assert not is_in(signed_in(user))
    browser.post(REMOVE)
    assert is_in(browser)
    assert is_in(signed_in(user))
    assert logged("access") == ["Set up the second factor of real", "Removed the second factor of real"]
    assert Notice.objects.filter(address=user.email).count() == 2


def test_a_code_and_a_recovery_code_each_work_once(world, clock):
    clock("2026-01-05 09:00")
    user = real_user(world)
    key, recovery = enrol(signed_in(user))
    for code in (code_for(key), recovery[0]):
        assert [is_in(signed_in(user, code)) for _ in range(2)] == [True, False]
    old = code_for(key)
    clock("2026-01-05 09:02")
    assert not is_in(signed_in(user, old))
    assert logged("sign_in")[1:4] == [
        "real signed in with a password and an authenticator code, from 127.0.0.1",
        "A second-factor code was refused for real, from 127.0.0.1",
        "real signed in with a password and a recovery code, from 127.0.0.1",
    ]


def test_the_page_asked_for_survives_both_steps_even_over_anothers_sign_in(world):
    user, browser = real_user(world), world.browser(world.trader)
    key, _ = enrol(signed_in(user))
    assert browser.post(LOGIN, {"username": "real", "password": PASSWORD, "next": "/queue/"}).url == CODE
    assert browser.post(CODE, {}).status_code == 200
    assert browser.post(CODE, {"code": code_for(key)}).url == "/queue/"
    assert browser.get("/queue/").status_code == 200


def test_guessing_codes_is_throttled_however_often_the_password_is_given(world):
    user = real_user(world)
    key, _ = enrol(signed_in(user))
    for _ in range(5):
        signed_in(user, "1234")
    assert "too many attempts" in signed_in(user).post(CODE, {"code": code_for(key)}).text


def test_a_session_with_only_the_password_gains_nothing_when_its_owner_enrols(world):
    user = real_user(world)
    thief = signed_in(user)
    enrol(signed_in(user))
    assert thief.get("/api/v1/cases/").status_code == 401
    assert thief.get(REMOVE).url.startswith(LOGIN)


def test_a_later_change_takes_a_fresh_code_and_the_codes_are_shown_once(world, clock):
    clock("2026-01-05 09:00")
    user = real_user(world)
    key, old = enrol(browser := signed_in(user))
    assert old[0] not in browser.get("/accounts/second-factor/codes/").text
    clock("2026-01-05 10:00")
    replace = "/accounts/second-factor/codes/replace/"
    assert browser.post(REMOVE).url.startswith("/accounts/second-factor/confirm/")
    assert browser.post(browser.get(replace).url, {"code": code_for(key)}).url == replace
    assert browser.post(replace, follow=True).text.count("<li><code>") == 10
    assert not is_in(signed_in(user, old[0]))
    browser.post(REMOVE)
    assert browser.get("/").url == ENROL


def test_an_administrator_or_the_operator_resets_a_lost_one(world):
    user, administrator = real_user(world), world.browser(world.administrator)
    address = f"/admin/accounts/user/{user.pk}/second-factor/"
    for reset in (lambda: administrator.post(address), lambda: call_command("reset_second_factor", "real")):
        enrol(lost_phone := signed_in(user))
        issue_token(user)
        assert address in administrator.get(f"/admin/accounts/user/{user.pk}/change/").text
        reset()
        assert lost_phone.get(ENROL).url.startswith(LOGIN)
        assert not ApiToken.objects.exists()
        assert signed_in(user).get("/").url == ENROL
    assert logged("access").count("Reset the second factor of real") == 2
    with pytest.raises(CommandError, match="real has no second factor"):
        call_command("reset_second_factor", "real")


def test_an_administrator_cannot_reset_their_own(world):
    user = real_user(world, role="administrator")
    enrol(browser := signed_in(user))
    assert browser.post(f"/admin/accounts/user/{user.pk}/second-factor/").status_code == 403


def test_the_admin_has_no_sign_in_of_its_own(world):
    real_user(world, role="administrator")
    browser = Client()
    assert browser.post("/admin/login/", {"username": "real", "password": PASSWORD}).url.startswith(LOGIN)
    assert "sessionid" not in browser.cookies
    assert browser.get("/admin/", follow=True).redirect_chain[-1][0] == f"{LOGIN}?next=/admin/"
    assert world.browser(world.administrator).get("/admin/login/").url == "/admin/"
