"""A notice as mail."""

import re
from contextlib import suppress
from email.utils import parseaddr
from smtplib import SMTPRecipientsRefused, SMTPResponseException

from django.conf import settings
from django.core.mail import EmailMessage, get_connection

from compliance.notices.models import Notice
from compliance.notices.outbox import SendError, UnreachableError

_NUMBER = r"\.?\d+(?:[,.]\d+)*"
_AMOUNT = re.compile(
    rf"-?(?:\$|\bUSD)\s*{_NUMBER}|(?<![\d,.]){_NUMBER}(?=\s*(?:USD\b|dollars\b|(?:/|per\b)\s*(?:MMBtu|MWh?|Dth)\b))",
    re.I,
)


def send(notice: Notice) -> None:
    """Mail a notice, or raise SendError."""
    server = get_connection()
    try:
        try:
            server.open()
        except OSError as error:  # SMTP errors are OSErrors
            raise UnreachableError(f"Could not connect to the mail server: {_cause(error, notice)}") from error
        try:
            server.send_messages([_message(notice)])
        except (OSError, ValueError) as error:  # a bad address is a ValueError
            raise SendError(f"The mail was not accepted: {_cause(error, notice)}") from error
    finally:
        with suppress(OSError):
            server.close()


def _message(notice: Notice) -> EmailMessage:
    # A crash between sending and committing repeats the mail. A fixed Message-ID lets the reader drop the copy.
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    return EmailMessage(
        _without_amounts(notice.subject),
        f"{_without_amounts(notice.mail_body or notice.body)}\n\n{settings.BASE_URL}{notice.path}\n",
        to=[notice.address],
        headers={"Message-ID": f"<{notice.message_id}@{domain}>", "Auto-Submitted": "auto-generated"},
    )


def _without_amounts(text: str) -> str:
    """The last guard, whoever wrote the notice."""
    return _AMOUNT.sub("[amount withheld]", text)


def _cause(error: Exception, notice: Notice) -> str:
    match error:
        case SMTPRecipientsRefused():
            said = "; ".join(_reply(*reply) for reply in error.recipients.values())
        case SMTPResponseException():
            said = _reply(error.smtp_code, error.smtp_error)
        case _:
            said = getattr(error, "strerror", None) or str(error) or type(error).__name__
    # A spam filter may quote the link, and staff must not read the secret in an invitation's.
    for part in re.findall(r"[^/?&=]{16,}", notice.path):
        said = said.replace(part, "…")
    return said


def _reply(code: int, text: bytes | str) -> str:
    return f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}"
