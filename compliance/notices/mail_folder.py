"""Mail as .eml files, for when no SMTP server is configured."""

from collections.abc import Sequence
from pathlib import Path

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils.text import slugify


class EmailBackend(BaseEmailBackend):
    """Django's own file backend names files by the time, so a repeated message would be kept twice."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder = Path(settings.EMAIL_FILE_PATH)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for email in email_messages:
            message = email.message()
            partial = folder / f"{slugify(message['Message-ID'].partition('@')[0])}.partial"
            partial.write_bytes(message.as_bytes())
            partial.replace(partial.with_suffix(".eml"))
        return len(email_messages)
