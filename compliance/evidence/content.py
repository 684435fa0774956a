"""The types of file that are accepted, and the check that a file is what its name says."""

import re
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.files import File

from compliance.evidence.readers.rendering import IMAGE, OLE
from compliance.imports.tables import archives
from compliance.imports.tables.report import Unreadable
from rules.errors import InputError
from rules.files.source import marked_encoding

ACCEPTED = "PDF, an image, xlsx, xls, CSV, text, docx, eml or msg"
_START = 2**16
_OLE_ENTRY = 128
_OLE_STREAMS = ("Workbook", "Book", "__properties_version1.0", "EncryptedPackage", "_VBA_PROJECT_CUR")
_CONTROL = re.compile("[\0-\x08\x10-\x19]")
_MARKUP = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype\s+(html|svg)|html|svg)\b", re.IGNORECASE)
_MAIL_START = re.compile(r"\s*(From |[!-9;-~]+:)")
_MAIL_HEADER = re.compile(r"^(from|date|subject|received|message-id|mime-version):", re.IGNORECASE | re.MULTILINE)


class _Content:
    """What can be told of a file without unpacking it."""

    def __init__(self, file: "File[Any]") -> None:
        self.file = file
        file.seek(0)
        self.start: bytes = file.read(_START)

    @cached_property
    def parts(self) -> set[str]:
        """The names inside an Office file, new or old."""
        if self.start.startswith(OLE):
            entries = {f"{name}\0".encode("utf-16-le"): name for name in _OLE_STREAMS}
            pattern = re.compile(b"|".join(map(re.escape, entries)))
            found = (match for chunk in self.file.chunks(_START) for match in pattern.finditer(chunk))
            return {entries[match[0]] for match in found if match.start() % _OLE_ENTRY == 0}
        if self.start.startswith(b"PK"):
            with suppress(Unreadable), archives.open_zip(self.file, counted=False) as archive:
                return {name.replace("\\", "/").lower() for name in archive.namelist()}
        return set()

    @cached_property
    def declared(self) -> bytes:
        """The types that an Office file declares for its parts, whose names and folders are free."""
        if "[content_types].xml" not in self.parts:
            return b""
        try:
            with archives.open_zip(self.file, counted=False) as archive:
                (listing,) = (each for each in archive.infolist() if each.filename.lower() == "[content_types].xml")
                if listing.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others have no bound
                    return b""
                with archive.open(listing) as part:
                    return part.read(16 * _START).lower()
        except (Unreadable, zipfile.BadZipFile, zlib.error, ValueError, RuntimeError, EOFError, OSError):
            return b""

    @cached_property
    def characters(self) -> str:
        """Any 8-bit encoding will do here, since only the control characters matter."""
        encoding = marked_encoding(self.start)
        return self.start.decode(encoding or "latin-1", "replace").lstrip("\ufeff").rstrip("\0")

    def is_pdf(self) -> bool:
        return b"%PDF-" in self.start[:1024]

    def is_image(self) -> bool:
        return bool(IMAGE.match(self.start))

    def is_xlsx(self) -> bool:
        return self._is_package("xl/", b"spreadsheetml.sheet.main+xml") and "xl/workbook.bin" not in self.parts

    def is_docx(self) -> bool:
        return self._is_package("word/", b"wordprocessingml.document.main+xml")

    def is_xls(self) -> bool:
        return bool(self.parts & {"Workbook", "Book"})

    def is_exported_table(self) -> bool:
        """Many trading systems write HTML, XML or tabbed text under the name .xls, and Excel opens it."""
        text = self.characters.lower()
        return self._is_readable() and "<script" not in text and any(m in text for m in ("<table", "<workbook", "\t"))

    def is_msg(self) -> bool:
        return "__properties_version1.0" in self.parts

    def is_eml(self) -> bool:
        return bool(_MAIL_START.match(self.characters) and _MAIL_HEADER.search(self.characters))

    def is_text(self) -> bool:
        return self._is_readable() and not _MARKUP.match(self.characters)

    def _is_readable(self) -> bool:
        text = self.characters
        if self.start.startswith((b"%PDF-", b"{\\rtf", b"PK\x03\x04", OLE)) or self.is_image():
            return False
        return bool(text) and len(_CONTROL.findall(text)) <= len(text) // 200  # a stray one is no reason to refuse

    def _is_package(self, folder: str, main_type: bytes) -> bool:
        in_usual_place = "[content_types].xml" in self.parts and any(name.startswith(folder) for name in self.parts)
        return in_usual_place or main_type in self.declared

    def is_encrypted_package(self) -> bool:
        return "EncryptedPackage" in self.parts and not self.is_msg()


@dataclass(frozen=True)
class _Type:
    label: str
    suffixes: tuple[str, ...]
    fits: Callable[[_Content], bool]


# Phones and browsers often save one image format under the name of another, so images are one type.
IMAGES = (".png", ".jpg", ".jpeg", ".jfif", ".gif", ".webp", ".tif", ".tiff", ".bmp", ".heic", ".heif", ".avif")
_TYPES = (
    _Type("an image", IMAGES, _Content.is_image),
    _Type("an Excel workbook", (".xlsx",), _Content.is_xlsx),
    _Type("a Word document", (".docx",), _Content.is_docx),
    _Type("an Outlook message", (".msg",), _Content.is_msg),
    _Type("an Excel 97-2003 workbook", (".xls",), _Content.is_xls),
    _Type("a PDF", (".pdf",), _Content.is_pdf),
    _Type("an email", (".eml",), _Content.is_eml),
    _Type("plain text", (".txt", ".csv", ".tsv"), _Content.is_text),
)
_ARCHIVES = (".zip", ".7z", ".rar", ".gz", ".tar")
_INSTEAD = {
    **dict.fromkeys(_ARCHIVES, "Unpack it, and send the files in it."),
    **dict.fromkeys((".xlsm", ".xlsb", ".ods", ".numbers"), "Save it as xlsx."),
    **dict.fromkeys((".doc", ".docm", ".rtf", ".odt", ".pages"), "Save it as docx or PDF."),
    **dict.fromkeys((".htm", ".html", ".mht", ".mhtml", ".svg"), "Print it to PDF."),
}


def suffix_of(name: str) -> str:
    """Return the end of a file's name in lower case, such as ".pdf", or "" if it has none."""
    return f".{name.rpartition('.')[2].lower()}" if "." in name else ""


def is_archive(file: "File[Any]") -> bool:
    """Tell whether a file is an archive, by its name or its content.

    An Office or OpenDocument file is a zip too, but it is no archive.
    """
    content = _Content(file)
    is_zip = (
        content.start.startswith(b"PK") and content.parts and not content.parts & {"[content_types].xml", "mimetype"}
    )
    return bool(is_zip) or suffix_of(file.name or "") in _ARCHIVES


def is_encrypted_package(file: "File[Any]") -> bool:
    """Tell whether this is an xlsx or docx file under a password or a label."""
    return _Content(file).is_encrypted_package()


def may_be_locked(file: "File[Any]") -> bool:
    """Tell whether a file could need a password.

    Only opening it can tell. Most encrypted PDFs, for one, restrict printing and open with no password.
    """
    content, tail = _Content(file), b""
    if content.start.startswith(OLE) or content.is_eml():
        return True
    for chunk in file.chunks(_START) if content.is_pdf() else ():
        if b"/Encrypt" in tail + chunk or b"/EmbeddedFile" in tail + chunk:
            return True
        tail = chunk[-16:]
    return False


def check(file: "File[Any]") -> None:
    """Raise InputError unless the file is of an accepted type, is what its name says and holds no macros."""
    name, content = file.name or "", _Content(file)
    suffix = suffix_of(name)
    if not content.start:
        raise InputError(f"{name} is empty. Save it again, then send it.")
    claimed = next((type for type in _TYPES if suffix in type.suffixes), None)
    if claimed is None and suffix in _INSTEAD:
        raise InputError(f"{name} is of a type that is not accepted. {_INSTEAD[suffix]}")
    if suffix in (".xlsx", ".docx") and content.is_encrypted_package():
        return  # it is kept, and flagged as locked
    if suffix != ".msg" or not content.is_msg():  # a message holds whatever was attached to it
        _refuse_closed_or_active(name, content)
    if (claimed and claimed.fits(content)) or (suffix == ".xls" and content.is_exported_table()):
        return
    actual = next((type for type in _TYPES if type.fits(content)), None)
    if actual and not suffix:
        return
    if claimed is None:
        raise InputError(f"{name} is of a type that is not accepted. Send {ACCEPTED}, with the usual end to its name.")
    if actual:
        raise InputError(
            f"{name} is named as {claimed.label}, but it holds {actual.label}. "
            f"Change the end of its name to {_usual_suffix(actual, content)}, or save it again as {claimed.label}."
        )
    if _MARKUP.match(content.characters):
        raise InputError(f"{name} holds a web page, and not {claimed.label}. Download it again, or print it to PDF.")
    raise InputError(f"{name} is not {claimed.label}, or it is damaged. Open it, and save it again or print it to PDF.")


def _refuse_closed_or_active(name: str, content: _Content) -> None:
    if "EncryptedPackage" in content.parts:
        raise InputError(f"{name} is protected by a password or a label. Save a copy without that, and send the copy.")
    if any(part == "_VBA_PROJECT_CUR" or part.endswith("vbaproject.bin") for part in content.parts) or (
        b"vbaproject" in content.declared and b"macroenabled.main" in content.declared
    ):
        raise InputError(f"{name} holds macros. Save it as xlsx or docx, which leaves them out.")


def _usual_suffix(type: _Type, content: _Content) -> str:
    return ".jpg" if content.start.startswith(b"\xff\xd8") else type.suffixes[0]
