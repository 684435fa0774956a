from concurrent.futures import ThreadPoolExecutor

from django.core.cache import cache
from django.db import connection
from django.test import Client

from compliance.accounts.models import CacheEntry
from compliance.notices.models import Notice
from tests.compliance.accounts.signing import CODE, LOGIN, PASSWORD, enrol, is_in, logged, real_user, signed_in

NEW = dict.fromkeys(["new_password1", "new_password2"], "another long passphrase")
RESET = "/accounts/password/reset/"


def attempt(username="real", password="wrong", **more):  # noqa: S107
    return Client().post(LOGIN, {"username": username, "password": password}, **more)


def test_five_failures_pause_an_account_whatever_the_host_or_the_address(world, clock):
    clock("2026-01-05 09:00")
    real_user(world)
    for number in range(5):
        assert "is wrong" in attempt(HTTP_HOST=f"localhost:{number + 1}", REMOTE_ADDR=f"192.0.2.{number}").text
    paused = attempt(password=PASSWORD)
    assert paused.status_code == 429
    assert "Wait 15 minutes" in paused.text
    assert CacheEntry.objects.exists()  # where every process sees it
    clock("2026-01-05 09:16")
    assert attempt(password=PASSWORD).status_code == 302


def test_one_address_cannot_try_many_accounts(db, settings):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1
    claimed = [attempt(f"user{n}", HTTP_X_FORWARDED_FOR=f"198.51.100.{n}, 192.0.2.1").status_code for n in range(51)]
    assert claimed == [200] * 50 + [429]
    assert attempt(HTTP_X_FORWARDED_FOR="192.0.2.2").status_code == 200


def test_guesses_sent_at_once_are_all_counted(transactional_db):
    def guess(_):
        try:
            return attempt().status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        statuses = list(pool.map(guess, range(12)))
    assert 1 <= statuses.count(200) <= 5
    assert set(statuses) == {200, 429}


def test_the_cache_holds_only_json_and_forgets_on_time(db, clock):
    clock("2026-01-05 09:00")
    assert [cache.add("key", [value], 60) for value in (1.5, 2)] == [True, False]
    assert CacheEntry.objects.get().value == cache.get("key") == [1.5]
    clock("2026-01-05 09:01")
    assert (cache.get("key"), cache.add("key", 3)) == (None, True)


def test_a_failure_tells_the_visitor_nothing_and_logs_no_typed_secret(world):
    user = real_user(world)
    user.is_active = False
    user.save()
    for name in ("real", PASSWORD):
        assert "The username or the password is wrong" in attempt(name, PASSWORD).text
    assert logged("sign_in") == [
        "A password was refused for real, whose account is closed, from 127.0.0.1",
        "A password was refused for an unknown username, from 127.0.0.1",
    ]


def test_signing_in_leads_to_no_other_host(world):
    real_user(world)
    assert Client().post(LOGIN, {"username": "real", "password": PASSWORD, "next": "//example.com/"}).url == "/"


def test_changing_a_password_ends_the_other_sign_ins(world):
    user = real_user(world, "real", "coordinator", world.sc1)
    here, there = signed_in(user), signed_in(user)
    assert here.post("/accounts/password/", {"old_password": PASSWORD, **NEW}).url == "/accounts/"
    assert (is_in(here), is_in(there)) == (True, False)
    assert logged("access") == ["Changed the password of real"]
    guesses = [here.post("/accounts/password/", {"old_password": "wrong", **NEW}).status_code for _ in range(10)]
    assert guesses == [200] * 9 + [400]


def test_a_mailed_link_works_once_and_leaves_the_second_factor_in_place(world):
    enrol(signed_in(real_user(world)))
    browser = Client()
    answers = [
        browser.post(RESET, {"email": to}, follow=True).text for to in ("nobody@example.com", "REAL@example.com")
    ]
    assert all("a link is on its way" in answer for answer in answers)
    mail = Notice.objects.get(subject="Reset your password")
    assert (mail.address, mail.user) == ("real@example.com", None)
    assert browser.post(browser.get(mail.path).url, NEW).url == LOGIN
    assert "no longer works" in Client().get(mail.path).text
    assert attempt(password=NEW["new_password1"]).url == CODE
    assert [browser.post(RESET, {"email": "real@example.com"}).status_code for _ in range(3)] == [302, 302, 400]
