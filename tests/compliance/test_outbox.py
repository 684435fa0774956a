import email
import socket
from datetime import timedelta

import pytest
from aiosmtpd.controller import Controller

from compliance.notices.models import Notice
from compliance.notices.services import deliver_due, notify
from tests.world import pt

NOW = pt("2026-01-05 09:00")


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(email.message_from_bytes(envelope.content))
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
