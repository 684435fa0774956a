"""The steps of docs/operations/running.md, on real parts. The tests share one database and its web servers."""

import json
import os
import re
import shlex
import socket
import time
from contextlib import ExitStack, closing
from datetime import UTC, datetime, timedelta

import kombu
import psycopg
import pytest
import requests
from aiosmtpd.smtp import AuthResult
from psycopg.conninfo import conninfo_to_dict

from tests.drill.receivers import MailServer
from tests.end_to_end.deployment import SITE, Deployment
from tests.servers import Servers, documented, free_port
from tests.service import wait_for

pytestmark = pytest.mark.xdist_group("production")
API = f"{SITE}/api/v1"
MAIL_AGE = 'caiso_outbox_age_seconds{outbox="mail"}'
PROBES = ("/livez", "/healthz", "/metrics")
PRICE, AMOUNT = "14.8137", "160677.53"


def post(session, path, body=None, **options):
    response = session.post(API + path, json=body, timeout=60, **options)
    assert response.status_code == 201, response.text
    return response.json()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if not (server := os.environ.get("CAISO_TEST_DATABASE_URL")):
        pytest.skip("CAISO_TEST_DATABASE_URL is not set")
    with ExitStack() as stack:
        site = Deployment(stack, tmp_path_factory.mktemp("production"), server)
        site.run("grant_role", site.role, DATABASE_URL=site.owner_url)
        site.first_refusal = site.run("web", "--port", "0", status=1, DATABASE_URL=site.owner_url)
        site.run("signing_key")
        (prices := site.folder / "prices.csv").write_text("node,date,hour,price\nN1,2025-11-03,1,50\n")
        site.run("import_data", "lmps", prices)  # which needs temporary tables
        (resources := site.folder / "resources.csv").write_text("resource_id,name\nUNIT_1,Unit 1\n")
        site.run("import_data", "resources", resources)
        logs = stack.enter_context(site.running("web --port 0 --threads 2", "web --port 0 --processes 1"))
        site.urls += [f"http://127.0.0.1:{re.search(r'on port ([0-9]+)', log.read_text())[1]}" for log in logs]
        administrator = site.add_user("administrator", "administrator")
        post(administrator, "/coordinators/", {"code": "EXMP", "name": "Example Power", "email": "desk@example.com"})
        unit = administrator.get(f"{API}/resources/", timeout=60).json()["results"][0]["id"]
        post(administrator, f"/resources/{unit}/assignments/", {"coordinator": "EXMP", "starts": "2020-01-01"})
        site.auditor = site.add_user("auditor", "auditor")
        yield site


@pytest.mark.parametrize(("broker", "market"), [("CAISO_TEST_REDIS_URL", "DAM"), ("CAISO_TEST_AMQP_URL", "RTM")])
def test_two_workers_catch_up_once_and_the_metrics_show_it(site, broker, market):
    if not (url := os.environ.get(broker)):
        pytest.skip(f"{broker} is not set")
    terms = {"resource": "UNIT_1", "market": market, "trading_day": "2024-01-13", "bid_type": "minimum_load"}
    terms |= {"requested_amount": AMOUNT, "fuel_price": PRICE, "submitted_at": "2024-01-12T09:30:00-08:00"}
    case = post(site.auditor, "/audits/", {"requests": [post(site.auditor, "/requests/", terms)["id"]]})
    with psycopg.connect(site.service_url) as database:  # as if an alarm had been due for an hour
        hour_ago = datetime.now(UTC) - timedelta(hours=1)
        database.execute("UPDATE cases_case SET next_alarm_at = %s WHERE id = %s", [hour_ago, case["id"]])
    for before in (site.metrics(0), site.metrics(1)):
        assert 3600 < before["caiso_sweep_lag_seconds"] < 3700
        assert before[MAIL_AGE] > 0
        assert before["caiso_unsigned_chains"] > 0
    try:
        with site.running("worker", "worker", "scheduler", CELERY_BROKER_URL=url):
            backlog = ("caiso_sweep_lag_seconds", MAIL_AGE, "caiso_unsigned_chains")
            wait_for(lambda: not any(map(site.metrics().__getitem__, backlog)), 120)
    finally:
        with kombu.Connection(url) as connection:
            connection.default_channel.queue_delete(site.name)
            connection.default_channel.exchange_delete(site.name)
    mails = [(to, subject) for copies in site.mail.copies.values() for to, subject, _ in copies]
    assert mails.count(("desk@example.com", f"{case['reference']} UNIT_1: Audit opened")) == 1


def test_the_owner_and_a_missing_key_are_refused(site):
    assert "owns the database" in site.first_refusal
    assert "no signing key" in site.first_refusal


def test_the_services_role_cannot_get_past_the_triggers_and_can_use_later_tables(site):
    with psycopg.connect(site.owner_url) as owner:
        owner.execute("CREATE TABLE later (id serial)")
    with psycopg.connect(site.service_url, autocommit=True) as service:
        assert service.execute("INSERT INTO later DEFAULT VALUES RETURNING id").fetchone() == (1,)
        for statement in (
            "DROP TRIGGER append_only ON ledger_link",
            "ALTER TABLE ledger_link DISABLE TRIGGER append_only",
            "CREATE OR REPLACE TRIGGER append_only AFTER INSERT ON ledger_link EXECUTE FUNCTION ledger_refuse()",
            "DROP FUNCTION ledger_refuse CASCADE",
            "SET session_replication_role = replica",
            "DROP TABLE ledger_link",
            "TRUNCATE ledger_head",
            "DELETE FROM django_migrations",
        ):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                service.execute(statement)
        with pytest.raises(psycopg.IntegrityError, match="the record only grows"):
            service.execute("DELETE FROM ledger_link")
    with psycopg.connect(site.owner_url) as owner:
        owner.execute("DROP TABLE later")


def test_the_pool_is_reused_and_outlives_its_connections(site):
    def backends():
        return set(site.admin.execute("SELECT pid FROM pg_stat_activity WHERE usename = %s", [site.role]))

    def ask():
        return {site.auditor.get(f"{API}/cases/", timeout=60).status_code for _ in range(12)}

    assert ask() == {200}
    assert 0 < len(first := backends()) <= 2 * 2 + 8
    assert ask() == {200}
    assert first & backends()
    site.admin.execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = %s", [site.role])
    assert ask() == {200}


def test_requests_are_counted_across_processes_and_logged_without_secrets(site):
    session = site.session()
    for number in range(20):
        session.get(f"{SITE}/invitations/hush{number}/?price={PRICE}", headers={"X-Request-ID": f"request-{number}"})
    assert session.post(f"{SITE}/accounts/password/reset/MQ/hush/").status_code == 403
    for server, url in enumerate(site.urls):
        for _ in range(3):  # whichever process answers
            assert site.metrics(server)['caiso_request_seconds_count{route="/invitations/<token>/"}'] == 10
        probed = [requests.get(url + path, headers={"Host": "10.1.2.3"}, timeout=60) for path in PROBES]
        assert [response.status_code for response in probed] == [200, 200, 401]
    text = "".join(log.read_text() for log in site.logs)
    lines = [json.loads(line) for line in text.splitlines()]
    assert [line["route"] for line in lines if line.get("request_id") == "request-7"] == ["/invitations/<token>/"]
    assert not [line for line in lines if line["level"] in ("error", "critical")]
    assert not re.search("|".join(map(re.escape, ("hush", PRICE, AMOUNT))), text)


def test_the_services_role_backs_up_and_verifies(site):
    site.run("backup", site.folder / "backup.zip")
    assert json.loads(site.run("verify", "--json"))["ok"]


def as_documented(site, servers, stack, database_port):
    """The manual's environment, with our servers for its hosts. Returns it, and the mail server."""
    password = conninfo_to_dict(site.service_url)["password"]

    def sign_in(server, session, envelope, mechanism, given):
        return AuthResult(success=(given.login, given.password) == (b"user", password.encode()))

    options = {"require_starttls": True, "auth_required": True, "authenticator": sign_in}
    mail = stack.enter_context(closing(MailServer(tls_context=servers.context(), **options)))
    block = documented("operations/running.md", "export")
    for shown, ours in {
        "…": password,
        "caiso_service": site.role,
        "/etc/caiso": servers.folder,
        "db.example.com": f"localhost:{database_port}",
        "broker.example.com:6379": f"localhost:{stack.enter_context(servers.redis(password=password))}",
        "mail.example.com:587": f"localhost:{mail.url.rpartition(':')[2]}",
        "s3://records/compliance?region=us-west-2": site.environment["CAISO_EVIDENCE_URL"],
        "/srv/keys": site.environment["CAISO_KEY_DIR"],
    }.items():
        assert shown in block
        block = block.replace(shown, str(ours))
    variables = dict(word.split("=", 1) for word in shlex.split(block, comments=True) if word != "export")
    return variables | {"SSL_CERT_FILE": str(servers.authority)}, mail


def stays_open(port, seconds):
    with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
        connection.sendall(b"GET /livez HTTP/1.1\r\nHost: localhost\r\n\r\n")
        until = None
        try:
            while connection.recv(4096):
                until = until or time.monotonic() + seconds
                connection.settimeout(max(until - time.monotonic(), 0.01))
        except TimeoutError:
            return True
        return False


def test_the_documented_environment_works_over_tls_and_pgbouncer_and_rides_out_an_outage(site):
    """It comes last, since it puts errors in the logs."""
    real, port, copies = conninfo_to_dict(site.service_url), free_port(), site.folder / "checkpoints"
    database = " ".join(f"{name}={real[name]}" for name in ("host", "port", "dbname") if name in real)
    with ExitStack() as stack:
        servers = Servers(stack)
        variables, mail = as_documented(site, servers, stack, port)
        variables |= {"CAISO_CHECKPOINT_URL": str(copies), "CAISO_LOG_LEVEL": "info"}

        def pgbouncer():
            return servers.pgbouncer(port, database, site.role, real["password"], server_tls_sslmode="prefer")

        def ask():
            return site.session(site.auditor.headers["Authorization"].split()[1], [url]).get(f"{API}/cases/")

        bouncing = stack.enter_context(ExitStack())
        bouncing.enter_context(pgbouncer())
        log, *_ = stack.enter_context(site.running("web --port 0 --processes 1", "worker", "scheduler", **variables))
        web_port = int(re.search(r"on port ([0-9]+)", log.read_text())[1])
        url = f"http://127.0.0.1:{web_port}"
        assert ask().status_code == 200
        assert stays_open(web_port, 3.5)  # gunicorn's own default is 2 seconds

        bouncing.close()
        down = ask()
        assert (down.status_code, down.headers["Retry-After"]) == (503, "10")
        assert down.json()["errors"][0]["code"] == "database_unavailable"

        bouncing.enter_context(pgbouncer())
        terms = {"resource": "UNIT_1", "market": "DAM", "trading_day": "2024-02-13", "bid_type": "minimum_load"}
        terms |= {"requested_amount": AMOUNT, "fuel_price": PRICE, "submitted_at": "2024-02-12T09:30:00-08:00"}
        case = post(site.auditor, "/audits/", {"requests": [post(site.auditor, "/requests/", terms)["id"]]})
        opened = f"{case['reference']} UNIT_1: Audit opened"
        wait_for(lambda: opened in [subject for sent in list(mail.copies.values()) for _, subject, _ in sent])
        wait_for(lambda: ask().status_code == 200 and any(copies.rglob("*.json")))
