import email
import email.policy
import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from aiosmtpd.controller import Controller
from django.db import connection

from compliance.notices.models import Notice
from compliance.notices.services import deliver_due, notify
from tests.world import pt

NOW = pt("2026-01-05 09:00")


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if mail["To"] == "filtered@example.com":
            return f"554 Blocked link {mail.get_content().split()[-1]}"
        self.append(mail)
        return "250 OK"


@pytest.fixture
def smtp(settings):
    """A mail server that is configured, and not yet started."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", port
    server = Controller(Inbox(), "127.0.0.1", port)
    yield server
    server.stop(no_assert=True)


def test_mail_waits_for_the_server_and_is_then_sent_once(db, smtp):
    notify(
        [], ["desk@example.com"], subject="UNIT\r\nBcc: spy@example.com", body="Due soon.", path="/cases/1/", now=NOW
    )
    assert (deliver_due(NOW), deliver_due(NOW)) == (1, 0)
    assert "refused" in Notice.objects.get().last_error

    smtp.start()
    assert [deliver_due(NOW + timedelta(minutes=minutes)) for minutes in (1, 60)] == [1, 0]
    (mail,) = smtp.handler
    assert (mail["To"], mail["Bcc"]) == ("desk@example.com", None)
    assert "/cases/1/" in mail.get_payload()


def test_one_refused_mail_holds_up_no_other_and_its_error_keeps_the_link_secret(db, smtp):
    smtp.start()
    addresses = ["filtered@example.com", "desk@example.com", "DESK@example.com"]
    subject, body = "Żółć Nguyễn owes $12", "At $3.21 a unit, -$1,234.50."
    notify([], addresses, subject=subject, body=body, path="/invitations/a-long-and-secret-token/", now=NOW)
    assert deliver_due(NOW) == 2
    (mail,) = smtp.handler
    assert mail["Subject"] == "Żółć Nguyễn owes [amount withheld]"
    assert mail.get_content().startswith("At [amount withheld] a unit, [amount withheld].")
    error = Notice.objects.get(sent_at=None).last_error
    assert "554 Blocked link" in error
    assert "secret" not in error


def test_a_silent_server_takes_one_thread_and_one_connection(transactional_db, smtp, settings):
    def worker():
        try:
            return deliver_due(NOW)
        finally:
            connection.close()

    notify([], ["a@example.com", "b@example.com"], subject="Due", body="Soon.", path="/", now=NOW)
    with socket.create_server(("127.0.0.1", settings.EMAIL_PORT)) as silent, ThreadPoolExecutor() as pool:
        silent.settimeout(10)
        stuck = pool.submit(worker)
        with silent.accept()[0]:
            assert deliver_due(NOW) == 0
            assert stuck.done() is False
        assert stuck.result(10) == 2
    assert [notice.attempts for notice in Notice.objects.exclude(last_error="")] == [1, 1]
