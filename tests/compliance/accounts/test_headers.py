import os
import runpy
import subprocess
import sys

from django.test import Client

from compliance.settings import access, environment
from tests.compliance.accounts.signing import LOGIN, PASSWORD, real_user
from tests.service import MANAGE

BASE_URL = "https://compliance.example.com"


def test_check_deploy_is_clean_under_an_https_address(tmp_path):
    command = [sys.executable, MANAGE, "check", "--deploy", "--fail-level", "DEBUG", "--data-dir", tmp_path]
    done = subprocess.run(command, env={**os.environ, "CAISO_BASE_URL": BASE_URL}, capture_output=True, text=True)
    assert done.stdout + done.stderr == "System check identified no issues (0 silenced).\n"


def test_an_https_address_secures_cookies_and_trusts_the_proxy(world, settings, monkeypatch):
    monkeypatch.setattr(environment, "BASE_URL", BASE_URL)
    for name, value in runpy.run_path(access.__file__).items():
        if name.startswith(("SECURE_", "SESSION_", "CSRF_")):
            setattr(settings, name, value)
    real_user(world)
    assert Client().get(LOGIN).url == BASE_URL + LOGIN
    assert Client().get("/healthz").status_code == 200
    answer = Client(headers={"X-Forwarded-Proto": "https"}).post(LOGIN, {"username": "real", "password": PASSWORD})
    assert answer["Strict-Transport-Security"].startswith("max-age=31536000")
    assert all(answer.cookies[name][flag] for name in ("sessionid", "csrftoken") for flag in ("secure", "httponly"))


def test_pages_run_nothing_inline_or_foreign_and_are_not_cached(world):
    browser = world.browser(world.administrator)
    for path in ("/", "/admin/", "/api/v1/docs/", "/api/v1/resources/", "/no-such-page/"):
        answer = browser.get(path)
        policy = {name: rest for name, *rest in map(str.split, answer["Content-Security-Policy"].split(";"))}
        assert policy.pop("img-src") == ["'self'", "data:"]
        assert policy["default-src"] == policy["frame-ancestors"] == ["'none'"]
        assert {source for sources in policy.values() for source in sources} == {"'self'", "'none'"}
        assert "no-store" in answer["Cache-Control"]
    assert "no-store" not in browser.get("/static/web/site.css")["Cache-Control"]
