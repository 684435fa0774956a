"""A mail as its reader saw it: who, when, the decoded body and the attachments."""

import codecs
import email
import email.policy
import mimetypes
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from email.message import Message
from functools import partial
from itertools import chain
from typing import Any

from compliance.evidence.readers import markup
from compliance.evidence.readers.shown import Attached, Locked, Opened, Prose, lines_of, of_text

_HEADERS = ("From", "To", "Cc", "Bcc", "Date", "Subject")
_BODIES = ("text/plain", "text/html")
_SEALED = ".rpmsg"  # what a rights-managed mail holds in place of its body


@dataclass
class _Mail:
    headers: list[str] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    lines: list[Iterable[list[str]]] = field(default_factory=list)  # of each text
    notes: list[str] = field(default_factory=list)
    beyond_reach: list[str] = field(default_factory=list)
    attached: list[Attached] = field(default_factory=list)

    def add_body(self, text: str, *, is_html: bool) -> None:
        if is_html:
            page = markup.read(text)
            text = page.text
            self.notes += page.notes
        self.lines.append(page.lines() if is_html else lines_of(text))
        self.texts.append(text.replace("\r\n", "\n").strip())

    def opened(self) -> Opened:
        text = "\n\n".join(filter(None, self.texts))
        sealed = any(each.name.lower().endswith(_SEALED) for each in self.attached)
        if sealed or text.startswith("-----BEGIN PGP MESSAGE-----"):
            raise Locked
        notes = self.notes if text else ["The mail has no text that can be shown here.", *self.notes]
        opened = of_text(text, [*notes, *self.beyond_reach], Prose(chain.from_iterable(self.lines), self.headers))
        return replace(opened, attached=self.attached, beyond_reach=self.beyond_reach)


def open_eml(content: bytes) -> Opened:
    """Open a MIME mail for preview."""
    message = email.message_from_bytes(content.removeprefix(codecs.BOM_UTF8).lstrip(), policy=email.policy.default)
    mail = _Mail(list(_headers(message)))
    _add(mail, message)
    return mail.opened()


def _headers(message: Message) -> Iterator[str]:
    for wanted in _HEADERS:
        for name, raw in message.raw_items():
            if name.lower() == wanted.lower():
                # Read as a subject is, so that a malformed address or date is shown and not dropped.
                text = _decoded(raw.encode("utf-8", "surrogateescape"), None)
                yield f"{wanted}: {email.policy.default.header_factory('Subject', ' '.join(text.split()))}"


def _add(mail: _Mail, part: Any) -> None:
    kind = part.get_content_type()
    if kind == "multipart/encrypted" or (
        kind.endswith("pkcs7-mime") and "enveloped" in str(part["Content-Type"]).lower()
    ):
        raise Locked
    if kind.startswith("multipart/") and part.is_multipart():
        parts = part.get_payload()
        if kind == "multipart/alternative" and (readable := list(filter(_is_readable, parts))):
            _add(mail, readable[-1])  # the last is the sender's first choice
            mail.attached += [_other_version(each) for each in parts if each is not readable[-1]]
        else:
            for each in parts:
                _add(mail, each)
    elif kind.startswith("multipart/") or (kind in _BODIES and not (part.is_attachment() or part.get_filename())):
        mail.add_body(_body(part), is_html=kind == "text/html")
    else:
        mail.attached.append(_attachment(part))


def _is_readable(part: Any) -> bool:
    return bool(part.is_multipart() or (part.get_content_type() in _BODIES and _body(part).strip()))


def _other_version(part: Any) -> Attached:
    if part.get_content_type() == "text/plain":
        return Attached("The plain-text version of the mail.txt", lambda: _body(part).encode(), repeats_body=True)
    if part.is_multipart():
        return Attached("Another version of the mail.eml", part.as_bytes, repeats_body=True)
    return replace(_attachment(part), repeats_body=part.get_content_maintype() == "text")


def _attachment(part: Any) -> Attached:
    if part.get_content_type() == "message/rfc822" and part.is_multipart():
        inner = part.get_payload(0)
        name = part.get_filename() or str(inner.get("Subject", "A forwarded mail"))
        as_sent = partial(inner.as_bytes, policy=email.policy.default.clone(refold_source="none"))
        return Attached(f"{name.removesuffix('.eml')}.eml", as_sent)
    name = part.get_filename() or f"unnamed{mimetypes.guess_extension(part.get_content_type()) or ''}"
    return Attached(name, lambda: part.get_payload(decode=True) or b"")


def _body(part: Any) -> str:
    text = _decoded(part.get_payload(decode=True) or b"", part.get_content_charset())
    if str(part.get_param("format")).lower() == "flowed":
        return re.sub(r" \r?\n", "" if str(part.get_param("delsp")).lower() == "yes" else " ", text)
    return text


def _decoded(content: bytes, charset: str | None) -> str:
    """Mail programs often name the wrong character set, and read Latin-1 as Windows does."""
    for encoding in ("cp1252" if charset == "iso-8859-1" else charset or "utf-8", "utf-8"):
        with suppress(LookupError, ValueError):
            return content.decode(encoding)
    return content.decode("cp1252", "replace")


def open_msg(content: bytes) -> Opened:
    """Open an Outlook message for preview."""
    import oxmsg

    message = oxmsg.Message.load(content)
    as_sent = next((value for name, value in message.message_headers.items() if name.lower() == "date"), None)
    sent = as_sent or (message.sent_date and f"{message.sent_date:%a, %d %b %Y %H:%M:%S} UTC")
    recipients = ", ".join(f"{each.name} <{each.email_address}>" for each in message.recipients)
    said = {"From": message.sender, "Recipients": recipients, "Date": sent}
    mail = _Mail([f"{name}: {value}" for name, value in {**said, "Subject": message.subject}.items() if value])
    html = None
    with suppress(ValueError, LookupError):  # the plain body is there too
        html = message.html_body
    mail.add_body(html or message.body or "", is_html=bool(html))
    if message.message_class.rstrip("\0").lower() == "ipm.note.smime" and not any(mail.texts):
        mail.beyond_reach.append("It is signed or encrypted with S/MIME. Open it in Outlook.")
    for each in message.attachments:
        name = (each.file_name or "unnamed").rstrip("\0")
        if held := each.file_bytes:
            mail.attached.append(Attached(name, partial(bytes, held)))
        else:
            mail.beyond_reach.append(f"An attached item, “{name}”, cannot be shown here. Open the mail in Outlook.")
    return mail.opened()
