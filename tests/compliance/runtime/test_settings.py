import os
import re
import runpy
import secrets
import subprocess
import sys

import pytest
from django.core.exceptions import ImproperlyConfigured

from compliance.runtime import production
from compliance.runtime.database import roles
from rules.errors import InputError
from tests.servers import DOCS
from tests.service import MANAGE


def refusal(folder, *arguments, **variables):
    environment = {"PATH": os.environ["PATH"], "CAISO_DATA_DIR": str(folder / "data"), **variables}
    done = subprocess.run([sys.executable, MANAGE, *arguments], env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    return done.stderr


def test_production_names_every_unsafe_setting_and_starts_nothing(tmp_path):
    weak = {"CAISO_SECRET_KEY": "ab" * 40, "CAISO_PREVIOUS_SECRET_KEY": "old", "CAISO_METRICS_TOKEN": "short"}
    said = refusal(tmp_path, "serve", "--demo", CAISO_PRODUCTION="true", EMAIL_URL="consolemail://", **weak)
    for name in (
        "demo",
        "CAISO_BASE_URL",
        "DATABASE_URL",
        "CELERY_BROKER_URL",
        "EMAIL_URL",
        "CAISO_EVIDENCE_URL",
        *weak,
    ):
        assert name in said
    assert not (tmp_path / "data").exists()


def test_a_malformed_variable_ends_a_command_with_a_message(tmp_path):
    said = refusal(tmp_path, "assess", "cases.yaml", CAISO_MAX_UPLOAD_MB="lots")
    assert said == "CAISO_MAX_UPLOAD_MB must be a whole number, 1 or more.\n"


@pytest.mark.filterwarnings("ignore:'compliance.settings")
@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        ("environment", "CAISO_PRODUCTION", "ture"),
        ("environment", "CAISO_BASE_URL", "example.com"),
        ("environment", "CAISO_BASE_URL", "https://example.com:port"),
        ("environment", "CAISO_BASE_URL", "https://example.com/under"),
        ("environment", "CAISO_RULE_PARAMETERS", "adr_clock"),
        ("database", "DATABASE_URL", "mysql://user:hush@host/name"),
        ("database", "DATABASE_URL", "postgres://user:hush@host"),
        ("database", "DATABASE_URL", "postgres://user:hush@host:port/name"),
        ("background", "CELERY_BROKER_URL", "memory://"),
        ("background", "CELERY_BROKER_URL", "redis://host;memory://"),
        ("background", "CELERY_BROKER_URL", "rediss://:hush@host?ssl_cert_reqs=maybe"),
        ("background", "CELERY_BROKER_URL", "amqps://user:hush@host?ssl_verify=false"),
        ("background", "CAISO_BROKER_CA_FILE", "no-such-file.pem"),
        ("background", "CAISO_BROKER_CA_FILE", MANAGE),
        ("environment", "CAISO_KEEP_ALIVE_SECONDS", "-1"),
        ("background", "EMAIL_URL", "pigeon://user:hush@host"),
        ("background", "CAISO_SWEEP_SECONDS", "nan"),
        ("background", "CAISO_OASIS_URL", "https://user:hush@prices.example.com/SingleZip"),
        ("background", "CAISO_PRICE_GRACE_DAYS", "-1"),
        ("background", "CAISO_TIMESTAMP_URL", "https://user:hush@tsa.example.com/"),
        ("background", "CAISO_TIMESTAMP_URL", "https://tsa.example.com/"),  # with no certificate to trust
        ("background", "CAISO_TIMESTAMP_CA_FILE", MANAGE),
        ("background", "CAISO_VERIFY_DAYS", "0"),
        ("background", "CAISO_VERIFY_HOUR", "24"),
        ("access", "CAISO_SESSION_HOURS", "0"),
        ("logs", "CAISO_LOG_FORMAT", "xml"),
    ],
)
def test_a_malformed_variable_is_named_and_not_quoted(monkeypatch, module, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=f"^{name} must be") as refused:
        runpy.run_module(f"compliance.settings.{module}")
    assert "hush" not in str(refused.value)


# Other tests set these in Django, and show what they do.
@pytest.mark.filterwarnings("ignore:'compliance.settings")
@pytest.mark.parametrize(
    ("module", "name", "value", "setting", "expected"),
    [
        ("access", "CAISO_PROXY_COUNT", "2", "ALLAUTH_TRUSTED_PROXY_COUNT", 2),
        ("access", "CAISO_SESSION_HOURS", "2", "SESSION_COOKIE_AGE", 7200),
        ("background", "CAISO_ISSUING_OFFICE", "Audit Desk", "ISSUING_OFFICE", "Audit Desk"),
        ("background", "CAISO_WEBHOOK_ALLOW_PRIVATE", "true", "WEBHOOK_ALLOW_PRIVATE", True),
        ("background", "CAISO_MAIL_FROM", "desk@example.com", "DEFAULT_FROM_EMAIL", "desk@example.com"),
        ("background", "CAISO_PRICE_FOLDER", "/srv/prices", "PRICE_FOLDER", "/srv/prices"),
        ("background", "CAISO_PRICE_FOLDER_SETTLE_SECONDS", "5", "PRICE_FOLDER_SETTLE_SECONDS", 5),
        ("background", "CAISO_OASIS_URL", "https://example.com/Zip", "OASIS_URL", "https://example.com/Zip"),
        ("background", "CAISO_OASIS_NODES", "north, SOUTH", "OASIS_NODES", ["NORTH", "SOUTH"]),
        ("background", "CAISO_PRICE_GRACE_DAYS", "2", "PRICE_GRACE_DAYS", 2),
        ("background", "CAISO_VERIFY_DAYS", "7", "VERIFY_DAYS", 7),
        ("background", "CAISO_VERIFY_HOUR", "0", "VERIFY_HOUR", 0),
        ("background", "CAISO_MARKET_MEMORY_MB", "512", "MARKET_MEMORY_MB", 512),
        ("environment", "CAISO_KEEP_ALIVE_SECONDS", "0", "KEEP_ALIVE_SECONDS", 0),
        ("environment", "CAISO_PREVIOUS_SECRET_KEY", "old", "SECRET_KEY_FALLBACKS", ["old"]),
        ("environment", "CAISO_RULE_PARAMETERS", "a=b,c=d", "RULE_PARAMETERS", {"a": "b", "c": "d"}),
        ("files", "CAISO_CLAMD_URL", "tcp://host:3310", "CLAMD_URL", "tcp://host:3310"),
        ("files", "CAISO_CLAMD_MAX_MB", "100", "CLAMD_MAX_BYTES", 100 * 2**20),
        ("files", "CAISO_MAX_UPLOAD_MB", "3", "MAX_UPLOAD_BYTES", 3 * 2**20),
        ("files", "CAISO_MAX_BODY_MB", "2", "DATA_UPLOAD_MAX_MEMORY_SIZE", 2 * 2**20),
        ("files", "CAISO_ANONYMOUS_REQUESTS_A_MINUTE", "7", "ANONYMOUS_REQUESTS_A_MINUTE", 7),
        ("files", "CAISO_REQUESTS_A_MINUTE", "0", "REQUESTS_A_MINUTE", 0),
    ],
)
def test_a_variable_reaches_its_setting(monkeypatch, module, name, value, setting, expected):
    monkeypatch.setenv(name, value)
    assert runpy.run_module(f"compliance.settings.{module}")[setting] == expected


@pytest.mark.filterwarnings("ignore:'compliance.settings")
def test_the_variables_of_single_sign_on_reach_its_provider(monkeypatch):
    monkeypatch.setenv("CAISO_OIDC_ISSUER", "https://id.example.com/")
    monkeypatch.setenv("CAISO_OIDC_NAME", "Office sign-on")
    monkeypatch.setenv("CAISO_OIDC_CLIENT_ID", "ours")
    monkeypatch.setenv("CAISO_OIDC_CLIENT_SECRET", "hush")
    (provider,) = runpy.run_module("compliance.settings.access")["SOCIALACCOUNT_PROVIDERS"]["openid_connect"]["APPS"]
    assert provider["settings"]["server_url"] == "https://id.example.com"
    assert provider.items() >= {"name": "Office sign-on", "client_id": "ours", "secret": "hush"}.items()


def test_some_test_sets_each_variable_that_the_manual_lists():
    listed = re.findall(
        r"^\| `([A-Z_]{8,})", (DOCS / "reference/settings.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    tests = "".join(path.read_text(encoding="utf-8") for path in DOCS.with_name("tests").rglob("*.py"))
    assert len(listed) > 20
    assert [name for name in listed if name not in tests] == []


def test_a_sign_in_outlives_a_change_of_secret_key_only_while_the_old_one_is_kept(world, settings):
    kept, dropped = world.browser(world.trader), world.browser(world.trader)
    settings.SECRET_KEY_FALLBACKS, settings.SECRET_KEY = [settings.SECRET_KEY], secrets.token_urlsafe(50)
    assert kept.get("/accounts/").status_code == 200
    settings.SECRET_KEY_FALLBACKS = []
    assert kept.get("/accounts/").status_code == 200
    assert dropped.get("/accounts/").status_code == 302


def test_production_refuses_a_superuser_and_the_demos_accounts(world):
    assert "is a superuser" in roles.fault()
    world.user("shown", "auditor", is_demo=True)
    assert "demo's accounts" in next(production.demo_accounts())
    with pytest.raises(InputError, match="no database role named nobody_at_all"):
        roles.grant("nobody_at_all")
