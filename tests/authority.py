"""A timestamp authority on loopback. `openssl ts` makes its replies, so they owe nothing to the code under test."""

import shutil
import subprocess
import threading
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from django.utils import timezone

OPENSSL = shutil.which("openssl")
PEM = serialization.Encoding.PEM
CONFIGURATION = """
[tsa]
default_tsa = ours
[ours]
serial = serial
signer_cert = signer.pem
signer_key = key.pem
certs = chain.pem
signer_digest = sha256
default_policy = 1.2.3.4
digests = {digests}
ess_cert_id_alg = sha256
"""


class Authority:
    """It has a root, an intermediate and a signing certificate. `answer` turns a query into a status and a body."""

    def __init__(self, folder, name, kind):
        self.folder, self.name, self.root, self.queries = folder, name, folder / "root.pem", []
        self.answer = lambda query: (200, self.reply(query))
        folder.mkdir()
        self.keys = {role: ec.generate_private_key(ec.SECP256R1()) for role in ("root", "intermediate", "signer")}
        if kind == "rsa":
            self.keys["signer"] = rsa.generate_private_key(65537, 2048)
        key = self.keys["signer"].private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        (folder / "key.pem").write_bytes(key)
        self.root.write_bytes(self.certify("root", "root"))
        (folder / "chain.pem").write_bytes(self.certify("intermediate", "root"))
        self.renew()

    def renew(self, lasts=timedelta(days=1)):
        (self.folder / "signer.pem").write_bytes(self.certify("signer", "intermediate", lasts))

    def certify(self, role, issuer, lasts=timedelta(days=1)):
        names = [x509.Name.from_rfc4514_string(f"CN={self.name} {each}") for each in (issuer, role)]
        now, key = datetime.now(UTC), self.keys[role].public_key()
        builder = x509.CertificateBuilder(*names, key, x509.random_serial_number())
        builder = builder.not_valid_before(now - timedelta(days=1)).not_valid_after(now + lasts)
        builder = builder.add_extension(x509.BasicConstraints(role != "signer", None), critical=True)
        if role == "signer":
            use = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
            builder = builder.add_extension(use, critical=True)
        return builder.sign(self.keys[issuer], hashes.SHA256()).public_bytes(PEM)

    def reply(self, query, digests="sha256"):
        (self.folder / "tsa.cnf").write_text(CONFIGURATION.format(digests=digests))
        (self.folder / "query.tsq").write_bytes(query)
        return self.openssl("ts -reply -config tsa.cnf -queryfile query.tsq")

    def openssl(self, arguments):
        return subprocess.run([OPENSSL, *arguments.split()], cwd=self.folder, capture_output=True, check=True).stdout

    @contextmanager
    def serving(self):
        authority = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                authority.queries.append(query := self.rfile.read(int(self.headers["Content-Length"])))
                asked = self.headers["Content-Type"] == "application/timestamp-query"
                status, body = authority.answer(query) if asked else (415, b"")
                with suppress(ConnectionError):
                    self.send_response(status)
                    self.send_header("Location", authority.url)
                    self.end_headers()
                    self.wfile.write(body)

            def log_message(self, *arguments):
                pass

        with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
            self.url = f"http://127.0.0.1:{server.server_port}/"
            threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
            try:
                yield self
            finally:
                server.shutdown()


@pytest.fixture
def appoint(settings, tmp_path):
    """Starts an authority, and makes it the operator's."""
    if not OPENSSL:
        pytest.skip("openssl is not on PATH")
    with ExitStack() as stack:

        def appoint(name="First", kind="ec"):
            authority = stack.enter_context(Authority(tmp_path / name, name, kind).serving())
            settings.TIMESTAMP_URL, settings.TIMESTAMP_CA_FILE = authority.url, str(authority.root)
            return authority

        yield appoint


def stamp():
    """Signs and stamps, as the scheduler does, and returns the last timestamp."""
    from compliance.ledger import checkpoints  # a release is recorded with an authority, and without Django
    from compliance.ledger.models import Timestamp
    from compliance.ledger.timestamps import stamping

    checkpoints.sign_heads(timezone.now())
    stamping.stamp_or_warn()
    return Timestamp.objects.last()
