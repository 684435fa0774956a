import pytest
from django.test import Client

from compliance.accounts.services.tokens import issue
from compliance.web import rates


@pytest.fixture(autouse=True)
def _two_a_minute(_own_data_folder, settings, monkeypatch):
    settings.ANONYMOUS_REQUESTS_A_MINUTE = 2
    monkeypatch.setattr(rates, "_allowances", {})


def statuses(address, **headers):
    return [Client().get(address, **headers).status_code for _ in range(3)]


@pytest.mark.parametrize(
    ("address", "headers", "usual"),
    [
        ("/accounts/login/", {}, 200),
        ("/cases/", {}, 302),
        ("/api/v1/cases/", {}, 401),
        ("/api/v1/cases/", {"HTTP_AUTHORIZATION": "Token wrong"}, 401),
        ("/api/v1/cases/", {"HTTP_AUTHORIZATION": "Bearer other"}, 401),
        ("/api/v1/nothing/", {}, 404),
    ],
)
def test_a_stranger_is_told_when_to_come_back(db, address, headers, usual):
    assert statuses(address, **headers) == [usual, usual, 429]
    assert 0 < int(Client().get(address, **headers)["Retry-After"]) <= 30


def test_users_and_probes_at_the_same_address_are_still_served(world):
    assert statuses("/cases/")[-1] == 429
    token = issue(world.trader, name="A script", by=world.trader)[1]
    assert statuses("/api/v1/cases/", HTTP_AUTHORIZATION=f"Token {token}") == [200] * 3
    assert world.browser(world.trader).get("/cases/").status_code == 200
    assert statuses("/healthz") + statuses("/livez") == [200] * 6


def test_an_address_is_the_one_that_our_own_proxy_saw(db, settings):
    def status(forwarded):
        return Client().get("/cases/", HTTP_X_FORWARDED_FOR=forwarded).status_code

    assert [status(f"192.0.2.{number}") for number in range(3)] == [302, 302, 429]  # no proxy, so it is not believed
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1
    assert [status(f"192.0.2.{number}") for number in range(3)] == [302] * 3
    assert [status(f"192.0.2.{number}, 198.51.100.1") for number in range(3)] == [302, 302, 429]
    assert [status(f"2001:db8::{number}") for number in range(3)] == [302, 302, 429]
    assert status("2001:db8:0:1::1") == 302


def test_ten_times_the_callers_are_not_all_remembered(monkeypatch):
    monkeypatch.setattr(rates, "MOST_CALLERS", 100)
    for caller in range(1_000):
        rates.count(caller)
    assert list(rates._allowances) == list(range(900, 1_000))
