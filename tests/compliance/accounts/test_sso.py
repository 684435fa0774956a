"""Against a real OpenID Connect provider on loopback."""

import runpy
import socket

import pytest
import requests
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from oidc_provider_mock import run_server_in_thread

from compliance.accounts.models import User
from compliance.settings import access
from tests.compliance.accounts.signing import CODE, ENROL, LOGIN, enrol, is_in, logged, real_user
from tests.service import code_for


@pytest.fixture(scope="module")
def provider():
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread() as server:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        yield f"http://127.0.0.1:{server.server_port}"


@pytest.fixture
def configure(monkeypatch, settings):
    def from_the_environment(issuer):
        for name, value in {"ISSUER": issuer, "CLIENT_ID": "us", "CLIENT_SECRET": "s", "NAME": "Example ID"}.items():
            monkeypatch.setenv(f"CAISO_OIDC_{name}", value)
        settings.SOCIALACCOUNT_PROVIDERS = runpy.run_path(access.__file__)["SOCIALACCOUNT_PROVIDERS"]

    return from_the_environment


@pytest.fixture
def come_back(provider, configure):
    """Signs in at the provider, and gives the address that it sends the browser back to."""
    configure(provider)

    def at_the_provider(browser, subject, email, query="", **claims):
        claims = {"email": email, "email_verified": True, **claims}
        requests.put(f"{provider}/users/{subject}", json=claims, timeout=10).raise_for_status()
        there = browser.get(f"/accounts/sso/{query}", HTTP_HOST="localhost").url
        assert there.startswith(provider)
        assert "code_challenge=" in there
        return requests.post(there, {"sub": subject}, allow_redirects=False, timeout=10).headers["Location"]

    return at_the_provider


@pytest.fixture
def sign_on(come_back):
    def whole(*who, browser=None, **more):
        browser = browser or Client()
        return browser, browser.get(come_back(browser, *who, **more), HTTP_HOST="localhost")

    return whole


def test_a_verified_address_finds_the_account_once_and_the_identity_after_that(world, sign_on, provider):
    assert 'href="/accounts/sso/?next=/team/">Use Example ID' in Client().get(f"{LOGIN}?next=/team/").text
    browser, answer = sign_on("one", "Trader@example.com", query="?next=/team/", role="administrator")
    assert answer.url == "/team/"
    assert "trader <small>Scheduling Coordinator</small>" in browser.get("/team/").text
    assert "trader <small>" in sign_on("one", "rival@example.com")[0].get("/team/").text
    assert sign_on("heir-to-the-address", "trader@example.com")[1].status_code == 403
    assert logged("access") == [f"Tied trader to the single sign-on identity {provider}#one"]
    assert logged("sign_in")[0] == "trader signed in with single sign-on, from 127.0.0.1"


def test_nobody_is_made_and_no_doubtful_match_is_taken(world, sign_on):
    User.objects.filter(username="lead").update(is_active=False)
    User.objects.filter(username="adr").update(email="auditor@example.com")
    before = list(User.objects.values())
    for email, claims, why in [
        ("stranger@example.com", {"preferred_username": "trader"}, "no active accounts"),
        ("trader@example.com", {"email_verified": False}, "no verified address"),
        ("r\N{LATIN SMALL LETTER DOTLESS I}val@example.com", {}, "no verified address"),
        ("lead@example.com", {}, "no active accounts"),
        ("auditor@example.com", {}, "2 active accounts"),
    ]:
        browser, answer = sign_on("someone", email, **claims)
        assert answer.status_code == 403
        assert is_in(browser) is False
        assert why in logged("sign_in")[-1]
        assert why not in answer.text
    assert list(User.objects.values()) == before


def test_an_administrator_can_tie_an_identity_and_closing_the_account_ends_it(world, sign_on, provider):
    User.objects.filter(username="trader").update(sso_identity=f"{provider}#tied")
    assert is_in(sign_on("tied", "", email_verified=False)[0])
    User.objects.filter(username="trader").update(is_active=False)
    assert sign_on("tied", "")[1].status_code == 403


def test_staff_still_need_their_second_factor(world, sign_on):
    user = real_user(world)
    browser, _ = sign_on("staff", user.email)
    assert browser.get("/").url == ENROL
    key, _ = enrol(browser)
    browser, answer = sign_on("staff", user.email)
    assert answer.url == CODE
    assert is_in(browser) is False
    browser.post(CODE, {"code": code_for(key)})
    assert is_in(browser)


def test_an_answer_serves_only_the_browser_that_asked_and_cannot_join_accounts(world, come_back, sign_on):
    victim = Client()
    assert victim.get(come_back(Client(), "two", "rival@example.com"), HTTP_HOST="localhost").status_code == 400
    assert not is_in(victim)
    browser, _ = sign_on("two", "rival@example.com", query="?process=connect", browser=world.browser(world.trader))
    assert "rival (" in browser.get("/team/").text
    assert User.objects.get(username="trader").sso_identity == ""


def test_a_provider_that_is_down_or_absent_or_not_on_https_is_explained(db, configure):
    assert Client().get("/accounts/sso/").status_code == 404
    with socket.socket() as unanswering:
        unanswering.bind(("127.0.0.1", 0))
        configure(f"http://127.0.0.1:{unanswering.getsockname()[1]}")
        assert "did not answer" in Client().get("/accounts/sso/").text
    with pytest.raises(ImproperlyConfigured, match="must start with https"):
        configure("http://id.example.com")
