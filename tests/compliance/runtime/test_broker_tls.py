"""From the variables to a handshake: with a real Redis, and with a server that only listens for AMQP's greeting."""

import runpy
import socket
import ssl
import threading
from contextlib import ExitStack, contextmanager, suppress

import pytest
from celery import Celery

import compliance.celery  # noqa: F401 (it registers our transports)
from tests.servers import Servers

pytestmark = [pytest.mark.filterwarnings("ignore:'compliance.settings"), pytest.mark.xdist_group("broker-tls")]
UNKNOWN, MISNAMED = "signed certificate in certificate chain", "IP address mismatch"
# The host, the address's options, CAISO_BROKER_CA_FILE, and why the server is refused.
CASES = [
    ("localhost", "", "", UNKNOWN),
    ("localhost", "", "{stranger}", UNKNOWN),
    ("localhost", "", "{authority}", None),
    ("127.0.0.1", "", "{authority}", MISNAMED),
    ("localhost", "ssl_cert_reqs=required", "{authority}", None),
    ("localhost", "ssl_ca_certs={authority}", "{stranger}", None),
    ("127.0.0.1", "ssl_ca_certs={authority}", "", MISNAMED),
    ("127.0.0.1", "ssl_check_hostname=false", "{authority}", None),
    ("127.0.0.1", "ssl_check_hostname=false", "", UNKNOWN),
    ("127.0.0.1", "ssl_cert_reqs=none", "{stranger}", None),
    ("127.0.0.1", "ssl_cert_reqs=CERT_NONE", "", None),
]


@pytest.fixture(scope="module")
def servers():
    with ExitStack() as stack:
        yield Servers(stack)


@pytest.fixture(scope="module")
def redis_port(servers):
    with servers.redis() as port:
        yield port


@pytest.fixture
def broker(servers, monkeypatch):
    def connection(url, authority=""):
        monkeypatch.setenv("CELERY_BROKER_URL", url.format_map(vars(servers)))
        monkeypatch.setenv("CAISO_BROKER_CA_FILE", authority.format_map(vars(servers)))
        app = Celery(set_as_current=False, fixups=[])
        app.config_from_object(runpy.run_module("compliance.settings.background"), namespace="CELERY")
        assert app.conf.broker_read_url == app.conf.broker_write_url
        return app.connection_for_write().clone()  # as Celery's pool does

    return connection


@contextmanager
def amqp_listener(context):
    """Yields its port, and a list that gets what a client sends if it accepts the certificate."""
    heard = []

    def listen():
        with suppress(OSError), context.wrap_socket(listener.accept()[0], server_side=True) as client:
            heard.append(client.recv(4))

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(30)
        (thread := threading.Thread(target=listen)).start()
        yield listener.getsockname()[1], heard
        thread.join()


def failure(connection):
    try:
        connection.transport.establish_connection().close()
    except Exception as error:  # each client has its own
        return str(error)
    return None


@pytest.mark.parametrize(("host", "options", "authority", "refusal"), CASES)
def test_redis_is_verified_unless_the_address_says_otherwise(broker, redis_port, host, options, authority, refusal):
    with broker(f"rediss://{host}:{redis_port}/0?{options}", authority) as connection:
        if refusal:
            assert refusal in failure(connection)
        else:
            assert connection.default_channel.client.ping()


@pytest.mark.parametrize(("host", "options", "authority", "refusal"), CASES)
def test_amqp_is_verified_unless_the_address_says_otherwise(broker, servers, host, options, authority, refusal):
    with amqp_listener(servers.context()) as (port, heard):
        said = failure(broker(f"amqps://user:word@{host}:{port}//?{options}", authority))
    assert heard == ([] if refusal else [b"AMQP"])
    assert (refusal in said) if refusal else ("certificate" not in said)


@pytest.mark.parametrize("url", ["amqp://127.0.0.1:{}//?ssl=1", "pyamqp://127.0.0.1:{}//?ssl_cert_reqs=required"])
def test_an_option_that_turns_tls_on_turns_the_checks_on(broker, servers, url):
    with amqp_listener(servers.context()) as (port, _):
        assert MISNAMED in failure(broker(url.format(port), "{authority}"))


def test_each_of_several_addresses_is_checked_by_its_own_name(broker, servers):
    with amqp_listener(servers.context()) as (first, heard), amqp_listener(servers.context()) as (second, _):
        connection = broker(f"amqps://localhost:{first}//;amqps://127.0.0.1:{second}//", "{authority}")
        failure(connection)
        connection.maybe_switch_next()
        assert MISNAMED in failure(connection)
    assert heard == [b"AMQP"]


def test_the_systems_authorities_are_the_default(broker, servers, redis_port, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(servers.authority))
    with amqp_listener(servers.context()) as (port, heard):
        failure(broker(f"amqps://localhost:{port}//"))
    assert heard == [b"AMQP"]
    # redis-py keeps a context for each set of options, so these differ from those of the other tests.
    with broker(f"rediss://localhost:{redis_port}?ssl_ciphers=HIGH") as connection:
        assert connection.default_channel.client.ping()


def test_a_client_certificate_is_presented(broker, servers):
    own, context = "ssl_certfile={certificate}&ssl_keyfile={key}", servers.context()
    context.verify_mode = ssl.CERT_REQUIRED
    for options, expected in (("", []), (own, [b"AMQP"])):
        with amqp_listener(context) as (port, heard):
            failure(broker(f"amqps://localhost:{port}//?{options}", "{authority}"))
        assert heard == expected
    with servers.redis(client_certificates="yes") as port:
        assert failure(broker(f"rediss://localhost:{port}", "{authority}"))
        with broker(f"rediss://localhost:{port}?{own}", "{authority}") as connection:
            assert connection.default_channel.client.ping()


def test_kombu_has_nothing_to_warn_of(broker, caplog):
    for url in ("filesystem://", "rediss://localhost"):
        broker(url).as_uri()
    assert caplog.messages == []
