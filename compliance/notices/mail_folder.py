"""Mail as .eml files, for when no SMTP server is configured."""

from collections.abc import Sequence
from pathlib import Path

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils.text import slugify

from compliance.disk import make_folder, write_whole


class EmailBackend(BaseEmailBackend):
    """Django's own file backend names files by the time, so a repeated message would be kept twice."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder = Path(settings.EMAIL_FILE_PATH)
        make_folder(folder)
        for email in email_messages:
            message = email.message()
            write_whole(folder / f"{slugify(message['Message-ID'].partition('@')[0])}.eml", message.as_bytes())
        return len(email_messages)
