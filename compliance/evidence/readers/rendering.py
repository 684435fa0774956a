"""Reads the document on standard input. Run as a program, because a bad file may crash its reader.

The arguments are a task, the file's name and a place as JSON. Each reader is imported only when it is needed.
"""

import io
import json
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from itertools import islice
from typing import TypeVar

from defusedxml import DefusedXmlException

from compliance.evidence.readers import grids, markup, shown
from compliance.evidence.readers.shown import CELL, DEPTH, LISTED, ROWS, Link, Locked, Opened, Place, Preview
from compliance.evidence.readers.shown import PAGES as PAGES

NO_SUCH_PLACE = 3  # an exit status
LOCKED = "This file is locked with a password or a key, so it cannot be shown. The sender should send an open copy."
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
IMAGE = re.compile(
    rb"\x89PNG\r\n\x1a\n|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II[*+]\0|MM\0[*+]|BM.{12}[\x0c-\x7c]\0\0\0"
    rb"|....ftyp(hei[cxms]|hev[cx]|m[is]f1|avif)",
    re.DOTALL,
)
_TEXTS = {"csv", "tsv", "txt", "eml", "xls", "htm", "html", "ics", "xml", "json"}
_MAIL = re.compile(rb"(?ims)\A(\xef\xbb\xbf)?\s*(From |[!-9;-~]+:).*^(date|subject|mime-version):")
_LARGEST_ATTACHMENT = 100 * 2**20
_T = TypeVar("_T")


def open_file(name: str, content: bytes) -> Opened:
    """The content chooses the reader. The name only tells one kind of text from another."""
    suffix = name.rpartition(".")[2].lower() if "." in name else ""
    if content.startswith(OLE):
        return _open_compound(content)
    if content.startswith(b"PK\x03\x04"):
        from compliance.evidence.readers import packages, word, xlsx

        package = packages.Package(content)
        is_workbook = package.related(package.main, "worksheet", "chartsheet")
        return xlsx.open_xlsx(package) if is_workbook else word.open_docx(package)
    if IMAGE.match(content):
        from compliance.evidence.readers.pages import open_image

        return open_image(content)
    if content.startswith(b"%PDF-") or (b"%PDF-" in content[:1024] and suffix not in _TEXTS):
        from compliance.evidence.readers.pages import open_pdf

        return open_pdf(content)
    if suffix == "eml" or (not suffix and _MAIL.match(content[:8192])):
        from compliance.evidence.readers.mail import open_eml

        return open_eml(content)
    if suffix and suffix not in _TEXTS:
        raise shown.NoReader(name)
    return _open_text(suffix, content)


def _open_compound(content: bytes) -> Opened:
    import olefile

    from compliance.evidence.readers import mail, xls

    streams = olefile.OleFileIO(io.BytesIO(content))
    if streams.exists("EncryptedPackage"):
        raise Locked
    return mail.open_msg(content) if streams.exists("__properties_version1.0") else xls.open_xls(content)


def _open_text(suffix: str, content: bytes) -> Opened:
    whole = _decoded(content)
    start = whole[: 2**16].lower()
    if suffix == "xls" and re.search(r"<(\w+:)?workbook\b", start) and "<html" not in start:
        from compliance.evidence.readers.xls import open_xml

        return open_xml(content)
    if suffix in ("htm", "html") or (suffix == "xls" and "<table" in start):
        page = markup.read(whole)
        if suffix == "xls":
            return grids.of_rows(page.rows, page.notes)
        return shown.of_text(page.text, page.notes, shown.Prose(page.lines()))
    return grids.of_rows(grids.split(whole)) if suffix in ("csv", "tsv", "xls") else shown.of_text(whole)


def _decoded(content: bytes) -> str:
    encoding = "utf-8-sig"
    if b"\0" in content[:8] or content.startswith((b"\xff\xfe", b"\xfe\xff")):
        from rules.files.source import marked_encoding

        encoding = marked_encoding(content[:16]) or encoding
    try:
        whole = content.decode(encoding)
    except UnicodeDecodeError as error:
        is_8_bit = encoding == "utf-8-sig" and error.reason != "unexpected end of data"
        whole = content.decode("cp1252" if is_8_bit else encoding, "replace")
    return whole.lstrip("\ufeff").replace("\0", "")


def reach(name: str, content: bytes, attachment: str) -> tuple[str, bytes]:
    """The name and the content of an attachment, or of the file itself."""
    for number in map(int, filter(None, attachment.split("."))):
        try:
            found = open_file(name, content).attached[number - 1]
        except (IndexError, Locked) as error:
            raise shown.NoSuchPlace from error
        name, content = re.sub(r"[\x00-\x1f\x7f/\\]", " ", found.name)[-CELL:], found.read()
    return name, content


def preview(name: str, content: bytes, place: Place) -> tuple[Preview, bytes]:
    name, content = reach(name, content, place.attachment)
    found, png = Preview(), b""
    try:
        opened, (found, png) = using(name, content, lambda opened: (opened, opened.show(place)))
        listed = opened.attached[:LISTED] if place.attachment.count(".") < DEPTH - 1 else []
        found.attachments = [Link(shown.cut(a.name, CELL), place.inside(n).query) for n, a in enumerate(listed, 1)]
        if rest := len(opened.attached) - len(listed):
            found.notes.insert(0, f"Attachments that are not listed here: {rest:,}. Download the file to open them.")
    except Locked:
        found.notes.append(LOCKED)
    except shown.NoSuchPlace:
        raise
    except Exception:
        if not place.attachment:  # an attachment still has a name to give
            raise
    notes = shown.bounded(found.notes)
    return replace(found, name=name if place.attachment else "", query=place.query, notes=notes), png


def using(name: str, content: bytes, use: Callable[[Opened], _T]) -> _T:
    """Open a file and use it. If a workbook proves too irregular for that, use its bare values."""
    try:
        return use(open_file(name, content))
    except (Locked, shown.NoSuchPlace, DefusedXmlException, MemoryError):
        raise
    except Exception:
        if not content.startswith((OLE, b"PK")):
            raise
    from compliance.evidence.readers.xls import open_values

    return use(open_values(content))


def lock_of(name: str, content: bytes, depth: int = 0) -> str:
    """A value of `models.Lock`."""
    try:
        attached = open_file(name, content).attached
    except Locked:
        return "locked"
    for each in attached[:LISTED] if depth < DEPTH else ():
        with suppress(Exception):  # one that cannot be read is not thereby locked
            held = each.read()
            is_locked_zip = held.startswith(b"PK\x03\x04") and held[6] & 1
            if is_locked_zip or (not IMAGE.match(held) and lock_of(each.name, held, depth + 1) != "open"):
                return "holds_locked"
    return "open"


def picture(content: bytes) -> bytes:
    """The first pages of a PDF or an image, as a PNG."""
    return preview("", content, Place())[1]


def workbook(content: bytes) -> list[list[str]]:
    """The first rows of the first visible sheet that has any."""
    return next((table.rows for table in preview(".xls", content, Place())[0].tables if table.rows), [])


def text(content: bytes) -> str:
    """The start of a text file."""
    return _decoded(content)[: shown.CHARACTERS]


def delimited(start: str) -> list[list[str]]:
    """The first rows of delimited text."""
    return [row[: shown.COLUMNS] for row in islice(grids.split(start), ROWS)]


def _answer(task: str, name: str, content: bytes, place: Place) -> tuple[object, bytes]:
    if task == "lock":
        return lock_of(name, content), b""
    if task == "attachment":
        name, held = reach(name, content, place.attachment)
        if len(held) > max(len(content), _LARGEST_ATTACHMENT):
            raise ValueError("The attachment expands too far to be handed to a web process.")
        return name, held
    found, png = preview(name, content, place)
    return asdict(found), png


if __name__ == "__main__":
    try:
        said, data = _answer(sys.argv[1], sys.argv[2], sys.stdin.buffer.read(), Place(**json.loads(sys.argv[3])))
    except shown.NoSuchPlace:
        sys.exit(NO_SUCH_PLACE)
    sys.stdout.buffer.write(json.dumps(said, ensure_ascii=False).encode("utf-8", "replace") + b"\n" + data)
