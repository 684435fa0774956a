"""Real servers that a test starts on loopback, with certificates from an authority of its own."""

import configparser
import os
import re
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from compliance.runtime.database.postgres import SHORT_FOLDER
from tests.service import wait_for

DOCS = Path(__file__).parents[1] / "docs"
_USER = "nobody" if os.geteuid() == 0 else None  # PostgreSQL and PgBouncer refuse to run as root


def documented(page, containing):
    """The one block of code on that page of the manual which holds the text."""
    blocks = re.findall(r"^```\w*\n(.*?)^```", (DOCS / page).read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    (block,) = (block for block in blocks if containing in block)
    return block


def program(name, variable):
    """Skips the test if it is not installed, unless the variable names it."""
    if not (path := os.environ.get(variable) or shutil.which(name)):
        pytest.skip(f"{name} is not on PATH, and {variable} does not name it")
    return Path(path)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Servers:
    """`server.pem` is for `localhost` only, so 127.0.0.1 is the same server under a wrong name."""

    def __init__(self, stack):
        # Not in TMPDIR: the tests write these paths, unquoted, in addresses and configuration files.
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="caiso-servers-", dir=SHORT_FOLDER)))
        if _USER:
            shutil.chown(self.folder, _USER)
        self._certify("server", self._certify("authority"))
        self._certify("stranger")
        self.authority, self.stranger = self.folder / "authority.pem", self.folder / "stranger.pem"
        self.certificate, self.key = self.folder / "server.pem", self.folder / "server.key"

    def context(self):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.certificate, self.key)
        context.load_verify_locations(self.authority)
        return context

    @contextmanager
    def redis(self, client_certificates="no", password=""):
        port = free_port()
        options = {"port": 0, "bind": "127.0.0.1", "save": "", "tls-port": port, "tls-ca-cert-file": self.authority}
        options |= {"tls-cert-file": self.certificate, "tls-key-file": self.key}
        options |= {"tls-auth-clients": client_certificates, "requirepass": password}
        arguments = [part for name, value in options.items() for part in (f"--{name}", value)]
        with self._running([program("redis-server", "CAISO_TEST_REDIS_SERVER"), *arguments], "Ready to accept"):
            yield port

    @contextmanager
    def postgres(self, port=None):
        """It takes only TLS, and only the user `caiso_service` with the password `word`."""
        postgres, data = program("postgres", "CAISO_TEST_POSTGRES").resolve(), self.folder / "pg"
        port = port or free_port()
        if not data.exists():
            options = ["--no-sync", "--no-locale", "--encoding=UTF8", "--username=caiso_service"]
            password = f"--pwfile={self._write('password', 'word')}"
            initdb = [postgres.with_name("initdb"), *options, "--auth=scram-sha-256", password, data]
            subprocess.run(initdb, user=_USER, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)
            self._write("pg/pg_hba.conf", "hostssl all all 127.0.0.1/32 scram-sha-256")
        settings = {"port": port, "listen_addresses": "127.0.0.1", "unix_socket_directories": "", "fsync": "off"}
        settings |= {"jit": "on", "ssl": "on", "ssl_cert_file": self.certificate, "ssl_key_file": self.key}
        command = [postgres, "-D", data, *(f"--{name}={value}" for name, value in settings.items())]
        with self._running(command, "ready to accept", _USER, signal.SIGINT):
            yield port

    @contextmanager
    def pgbouncer(self, port, database, user, password, **changed):
        """Configured as the manual shows."""
        config = configparser.ConfigParser(interpolation=None)
        config.read_string(
            documented("operations/connections.md", "[pgbouncer]").replace("/etc/caiso", str(self.folder))
        )
        config["databases"]["caiso"] = database
        config["pgbouncer"].update(listen_port=str(port), unix_socket_dir="", **changed)
        self._write("users.txt", f'"{user}" "{password}"\n')
        with self._write("pgbouncer.ini", "").open("w") as file:
            config.write(file)
        command = [program("pgbouncer", "CAISO_TEST_PGBOUNCER"), file.name]
        with self._running(command, "process up", _USER, signal.SIGKILL):
            yield

    @contextmanager
    def _running(self, command, ready, user=None, stop=signal.SIGTERM):
        with tempfile.NamedTemporaryFile(dir=self.folder) as log:
            process = subprocess.Popen(list(map(str, command)), user=user, cwd=self.folder, stdout=log, stderr=log)
            try:
                wait_for(lambda: process.poll() is not None or ready in Path(log.name).read_text())
                assert process.poll() is None, Path(log.name).read_text()
                yield
            finally:
                process.send_signal(stop)
                process.wait(60)

    def _write(self, name, text):
        (path := self.folder / name).write_text(text)
        path.chmod(0o600)
        if _USER:
            shutil.chown(path, _USER)
        return path

    def _certify(self, name, issuer=None):
        """With no issuer, it is an authority."""
        key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
        subject = x509.Name.from_rfc4514_string(f"CN={name}")
        signer, signing_key = issuer or (subject, key)
        day, serial = timedelta(days=1), x509.random_serial_number()
        draft = x509.CertificateBuilder(signer, subject, key.public_key(), serial, now - day, now + day)
        for extension, critical in (
            (x509.BasicConstraints(ca=not issuer, path_length=None), True),
            (x509.KeyUsage(True, False, False, False, False, not issuer, False, False, False), True),
            (x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False),
            (x509.AuthorityKeyIdentifier.from_issuer_public_key(signing_key.public_key()), False),
            (x509.SubjectAlternativeName([x509.DNSName("localhost")]), False),
        ):
            draft = draft.add_extension(extension, critical)
        pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
        self._write(f"{name}.pem", draft.sign(signing_key, hashes.SHA256()).public_bytes(pem).decode())
        self._write(f"{name}.key", key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain).decode())
        return subject, key
