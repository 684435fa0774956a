"""The running product: `serve` in a process of its own, reached over HTTP."""

import base64
import email
import email.policy
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest
import requests
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP

MANAGE = str(Path(__file__).parent.parent / "manage.py")


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(0.1)
    return result


def code_for(key):
    """What an authenticator app shows now."""
    return TOTP(base64.b32decode(key), 6, SHA1(), 30).generate(time.time()).decode()  # noqa: S303 (as RFC 6238 says)


class Service:
    def __init__(self, folder, **environment):
        self.folder = folder
        inherited = {k: v for k, v in os.environ.items() if k not in ("DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL")}
        self.environment = {**inherited, "CAISO_SWEEP_SECONDS": "0.5", **environment}
        self.log = folder.parent / "serve.log"

    def run(self, *arguments, status=0):
        command = [sys.executable, MANAGE, *map(str, arguments), "--data-dir", str(self.folder)]
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=120)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr * bool(status)

    @contextmanager
    def serving(self, *arguments):
        command = [sys.executable, MANAGE, "serve", "--port", "0", "--data-dir", str(self.folder), *arguments]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
        try:
            self.url = wait_for(self._address, 300)
            yield self
        finally:
            self.process.terminate()
            self.process.wait(60)

    def _address(self):
        assert self.process.poll() is None, self.log.read_text()
        found = re.search(r"Ready at (\S+)/", self.log.read_text())
        return found and found[1]

    def processes(self):
        """All that runs on this data folder, the embedded database included."""
        database = psutil.Process(int((self.folder / "postgres" / "postmaster.pid").read_text().split()[0]))
        return [*psutil.Process(self.process.pid).children(recursive=True), database]

    def accounts(self):
        return {
            account["username"]: account for account in json.loads((self.folder / "demo-accounts.json").read_text())
        }

    def add_user(self, name, role, *more):
        """The account that `create_user` prints. Staff also set up their second factor, so it must be serving."""
        account = json.loads(self.run("create_user", name, "--role", role, "--json", *more))
        if role != "coordinator":
            with requests.Session() as browser:
                page = browser.get(f"{self.url}/accounts/login/", timeout=60)
                page = submit(browser, page, username=name, password=account["password"])
                account["key"] = re.search(r"<code>(\w+)</code>", page.text)[1]
                assert "recovery codes" in submit(browser, page, code=code_for(account["key"])).text
        return account

    def api(self, token):
        return Api(self.url, token)

    def mail(self):
        paths = (self.folder / "mail").glob("*.eml")
        return [email.message_from_bytes(path.read_bytes(), policy=email.policy.default) for path in paths]


def submit(browser, page, **fields):
    return browser.post(page.url, {"csrfmiddlewaretoken": browser.cookies["csrftoken"], **fields}, timeout=60)


class Api:
    def __init__(self, url, token):
        self.url, self.headers = f"{url}/api/v1", {"Authorization": f"Token {token}"}

    def get(self, path, **params):
        return self._checked(requests.get(self.url + path, params, headers=self.headers, timeout=60), 200)

    def post(self, path, body=None, status=201, **options):
        return self._checked(
            requests.post(self.url + path, json=body, headers=self.headers, timeout=60, **options), status
        )

    def _checked(self, response, status):
        assert response.status_code == status, response.text
        return response.json() if "json" in response.headers["Content-Type"] else response.content


@contextmanager
def scratch_folder():
    """Not under pytest's own folders: run as root, the embedded database needs to pass through every parent."""
    parent = Path(tempfile.mkdtemp(prefix="caiso-test-"))
    try:
        yield parent / "Application Support é"
    finally:
        shutil.rmtree(parent, ignore_errors=True)


@pytest.fixture
def data_folder():
    with scratch_folder() as folder:
        yield folder
