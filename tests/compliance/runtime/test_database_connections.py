"""From DATABASE_URL to a query, on a PostgreSQL and a PgBouncer that take only TLS."""

import runpy
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest
from django.db import OperationalError
from django.db.utils import ConnectionHandler

from compliance.runtime.database import pooling
from compliance.runtime.db_backend import base
from compliance.web.outages import outage_behind
from tests.servers import Servers, documented, free_port
from tests.service import wait_for

pytestmark = [pytest.mark.filterwarnings("ignore:'compliance.settings"), pytest.mark.xdist_group("database-tls")]
STATE = "SELECT ssl, current_setting('jit') FROM pg_stat_ssl WHERE pid = pg_backend_pid()"


@pytest.fixture(scope="module")
def servers():
    with ExitStack() as stack:
        servers = Servers(stack)
        servers.port = stack.enter_context(servers.postgres())
        yield servers


@pytest.fixture
def databases(servers, monkeypatch, tmp_path, django_db_blocker):
    def configured(url):
        monkeypatch.setenv("DATABASE_URL", url.format_map(vars(servers)))
        return ConnectionHandler(runpy.run_module("compliance.settings.database")["DATABASES"])

    monkeypatch.setenv("HOME", str(tmp_path))
    with django_db_blocker.unblock():
        yield configured


def address(options, host="localhost"):
    return f"postgres://caiso_service:word@{host}:{{port}}/postgres?{options}"


def ask(connection, query=STATE):
    with closing(connection), connection.cursor() as cursor:
        cursor.execute(query)
        return cursor.fetchone()


@pytest.mark.parametrize(
    ("page", "holding"), [("operations/connections.md", "sslmode=verify-full&"), ("operations/running.md", "export")]
)
def test_the_documented_address_connects_to_its_host_alone(databases, servers, page, holding):
    shown = documented(page, holding).partition("postgres://")[2].split()[0].rstrip("'")
    url = f"postgres://{shown}".replace("…", "word").replace("/etc/caiso", "{folder}")
    assert ask(databases(url.replace("db.example.com/caiso", "localhost:{port}/postgres"))["default"]) == (True, "off")
    with pytest.raises(OperationalError, match="does not match host name"):
        ask(databases(url.replace("db.example.com/caiso", "127.0.0.1:{port}/postgres"))["default"])


def test_the_first_authority_that_is_named_counts_and_the_systems_come_last(databases, servers, monkeypatch, tmp_path):
    def connects(options="sslmode=verify-full"):
        try:
            return ask(databases(address(options))["default"])[0]
        except OperationalError as error:
            if "certificate verify failed" not in str(error):
                raise
            return False

    monkeypatch.setenv("SSL_CERT_FILE", str(servers.stranger))
    assert (connects(), connects("sslrootcert=system"), connects("sslmode=require")) == (False, False, True)
    monkeypatch.setenv("SSL_CERT_FILE", str(servers.authority))
    assert connects()
    (tmp_path / ".postgresql").mkdir()
    (tmp_path / ".postgresql" / "root.crt").symlink_to(servers.stranger)
    assert (connects(), connects("sslrootcert=system")) == (False, True)
    monkeypatch.setenv("PGSSLROOTCERT", str(servers.authority))
    assert (connects(), connects("sslmode=verify-full&sslrootcert={stranger}")) == (True, False)


@pytest.mark.parametrize(("options", "jit"), [("-c%20jit%3Don", "on"), ("-c%20work_mem%3D8MB", "off")])
def test_only_a_choice_of_jit_in_the_address_turns_it_on(databases, options, jit):
    assert ask(databases(address(f"options={options}"))["default"]) == (True, jit)


@pytest.mark.parametrize("release_locks", [False, True])
def test_a_pool_behind_pgbouncer_keeps_jit_off_and_outlives_it(databases, servers, monkeypatch, release_locks):
    port = free_port()
    bouncer = (port, f"host=localhost port={servers.port} dbname=postgres", "caiso_service", "word")
    url = f"postgres://caiso_service:word@localhost:{port}/caiso?sslmode=verify-full&sslrootcert={{authority}}"
    monkeypatch.setattr(base.DatabaseWrapper, "_connection_pools", {})
    monkeypatch.setattr(base, "WAIT_SECONDS_IN_AN_OUTAGE", 0.1)
    monkeypatch.setattr(pooling, "connections", connections := databases(url))
    with ExitStack() as stack:
        with servers.pgbouncer(*bouncer):
            assert ask(connections["default"]) == (True, "off")
            pooling.use_pool(8, release_locks=release_locks)
            stack.callback(connections["default"].close_pool)
            with ExitStack() as held:
                for _ in range(8):
                    held.enter_context(closing(connections.create_connection("default"))).ensure_connection()
        with servers.pgbouncer(*bouncer):  # the pool now holds eight dead connections
            assert ask(connections["default"]) == (True, "off")
            for number in range(3):  # the pool keeps a statement prepared from one request to the next
                with closing(connections["default"]) as client:
                    assert client.execute_prepared("SELECT %s + 1", [number]) == [(number + 1,)]

        monkeypatch.setattr(base, "WAIT_SECONDS", 0.5)
        connections["default"].pool.timeout = 0.5
        for _ in range(2):
            with pytest.raises(OperationalError, match="couldn't get a connection") as refused:
                ask(connections["default"])
            assert outage_behind(refused.value)
        assert "after 0.10 sec" in str(refused.value)


def test_only_one_thread_waits_on_pgbouncer_once_an_outage_is_known(databases, monkeypatch):
    def outcome(_=None):
        try:
            return ask(connections.create_connection("default"), "SELECT 'up'")[0]
        except OperationalError as error:
            return outage_behind(error) and ("turned away" if "another thread" in str(error) else "waited")

    with ExitStack() as stack:
        own, port = Servers(stack), free_port()  # its PostgreSQL is stopped, so it cannot be the module's
        monkeypatch.setattr(base.DatabaseWrapper, "_connection_pools", {})
        url = f"postgres://caiso_service:word@localhost:{port}/caiso"
        monkeypatch.setattr(pooling, "connections", connections := databases(url))
        with own.postgres() as behind:
            database = f"host=localhost port={behind} dbname=postgres"
            waits = {"query_wait_timeout": "1", "server_login_retry": "1"}
            stack.enter_context(own.pgbouncer(port, database, "caiso_service", "word", **waits))
            pooling.use_pool(8)
            stack.callback(connections["default"].close_pool)
            assert outcome() == "up"
        monkeypatch.setattr(base, "WAIT_SECONDS", 2)
        assert outcome() == "waited"
        with ThreadPoolExecutor(8) as threads:
            assert Counter(threads.map(outcome, range(20))) == {"waited": 1, "turned away": 19}
            with own.postgres(behind):
                wait_for(lambda: outcome() == "up")
                assert set(threads.map(outcome, range(20))) == {"up"}
