"""A production deployment: separate processes on PostgreSQL, S3 and SMTP, reached as through a TLS proxy."""

import itertools
import json
import os
import re
import secrets
import subprocess
import sys
import uuid
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import boto3
import psycopg
import requests
from requests.adapters import HTTPAdapter

from tests.drill.receivers import MailServer
from tests.service import MANAGE, code_for, submit, wait_for

SITE = "https://compliance.example.com"


class Proxy(HTTPAdapter):
    """Sends each request for SITE to the next web server on loopback."""

    def __init__(self, urls):
        super().__init__()
        self.urls = itertools.cycle(urls)

    def send(self, request, **options):
        passed = request.copy()
        passed.url = next(self.urls) + request.path_url
        passed.headers.update({"Host": urlsplit(SITE).netloc, "X-Forwarded-Proto": "https", "Origin": SITE})
        passed.headers["X-Forwarded-For"] = "127.0.0.1"
        response = super().send(passed, **options)
        response.url, response.request = request.url, request
        return response


class Deployment:
    def __init__(self, stack, folder, server):
        self.folder, self.name, self.logs, self.urls = folder, f"caiso_{uuid.uuid4().hex}", [], []
        self.role, self.mail = f"{self.name}_service", stack.enter_context(closing(MailServer()))
        self.admin = stack.enter_context(psycopg.connect(server, autocommit=True))
        self.owner_url, self.service_url = (self._add_role(stack, server, role) for role in (self.name, self.role))
        self.admin.execute(f"CREATE DATABASE {self.name} OWNER {self.name}")
        stack.callback(self.admin.execute, f"DROP DATABASE {self.name} WITH (FORCE)")
        self.environment = {name: os.environ[name] for name in ("PATH", "HOME", "LANG") if name in os.environ} | {
            "CAISO_PRODUCTION": "true",
            "CAISO_BASE_URL": SITE,
            "CAISO_SECRET_KEY": secrets.token_urlsafe(50),
            "CAISO_METRICS_TOKEN": secrets.token_urlsafe(32),
            "CAISO_DATA_DIR": str(folder / "data"),
            "CAISO_KEY_DIR": str(folder / "keys"),
            "CAISO_SWEEP_SECONDS": "0.5",
            "CAISO_CHECKPOINT_SECONDS": "0.5",
            "CAISO_QUEUE": self.name,
            "DATABASE_URL": self.service_url,
            "CELERY_BROKER_URL": "redis+socket:///unused",  # only workers and the scheduler reach it
            "EMAIL_URL": self.mail.url,
            "CAISO_EVIDENCE_URL": self._add_bucket(stack),
            "AWS_ACCESS_KEY_ID": "test",
            "AWS_SECRET_ACCESS_KEY": "test",
            "AWS_EC2_METADATA_DISABLED": "true",
        }

    def run(self, *arguments, status=0, **changed):
        command = [sys.executable, MANAGE, *map(str, arguments)]
        done = subprocess.run(command, env=self.environment | changed, capture_output=True, text=True, timeout=300)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stderr if status else done.stdout

    @contextmanager
    def running(self, *commands, **changed):
        """Yields their logs. Each must end cleanly when it is terminated."""
        processes, logs = [], []
        try:
            for command in commands:
                logs.append(self.folder / f"{len(self.logs)}.log")
                self.logs.append(logs[-1])
                with logs[-1].open("w") as log:
                    arguments, environment = [sys.executable, MANAGE, *command.split()], self.environment | changed
                    processes.append(subprocess.Popen(arguments, env=environment, stderr=log))
            wait_for(lambda: all(log.read_text() for log in logs), 120)
            yield logs
        finally:
            for process in processes:
                process.terminate()
            statuses = [process.wait(60) for process in processes]
            print(*(log.read_text()[-3000:] for log in logs))  # shown if the test fails
        assert set(statuses) <= {0, 143}

    def session(self, token=None, urls=None):
        session = requests.Session()
        session.trust_env = False
        session.mount("https://", Proxy(urls or self.urls))
        session.headers.update({"Authorization": f"Token {token}"} if token else {})
        return session

    def add_user(self, name, role, *more):
        account = json.loads(self.run("create_user", name, "--role", role, "--json", *more))
        if role != "coordinator":
            browser = self.session()
            page = submit(browser, browser.get(f"{SITE}/accounts/login/"), username=name, password=account["password"])
            key = re.search(r"<code>(\w+)</code>", page.text)[1]
            assert "recovery codes" in submit(browser, page, code=code_for(key)).text
        return self.session(account["token"])

    def metrics(self, server=0):
        headers = {"Authorization": f"Bearer {self.environment['CAISO_METRICS_TOKEN']}"}
        lines = requests.get(f"{self.urls[server]}/metrics", headers=headers, timeout=60).text.splitlines()
        return {name: float(value) for name, value in (line.rsplit(" ", 1) for line in lines if line[0] != "#")}

    def _add_role(self, stack, server, role):
        password, url = secrets.token_hex(), urlsplit(server)
        self.admin.execute(f"CREATE ROLE {role} LOGIN PASSWORD '{password}'")
        stack.callback(self.admin.execute, f"DROP ROLE {role}")
        return url._replace(netloc=f"{role}:{password}@{url.netloc.rpartition('@')[2]}", path=f"/{self.name}").geturl()

    def _add_bucket(self, stack):
        from moto.server import ThreadedMotoServer  # slow to import

        server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
        server.start()
        stack.callback(server.stop)
        endpoint, bucket = f"http://127.0.0.1:{server.get_host_and_port()[1]}", self.name.replace("_", "-")
        keys = {"aws_access_key_id": "test", "aws_secret_access_key": "test"}
        boto3.client("s3", "us-east-1", endpoint_url=endpoint, **keys).create_bucket(Bucket=bucket)
        return f"s3://{bucket}/office?endpoint={endpoint}&region=us-east-1"
