"""Says what a file is, when it is not a table."""

import re

from compliance.imports.tables.report import Unreadable

_ADVICE = "Use a CSV file, an Excel workbook, OASIS's XML or a zip of them."
_SIGNATURES = {
    b"%PDF-": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def refuse(start: bytes, encoding: str | None) -> None:
    """Raise Unreadable if a file's start shows it to be something other than a table."""
    for signature, what in _SIGNATURES.items():
        if start.startswith(signature):
            raise Unreadable(f"this is {what}, not a table. {_ADVICE}")
    text = start.decode(encoding or "utf-8", "replace").lstrip("\ufeff \t\r\n")
    if len(_CONTROL.findall(text)) > len(text) // 100 + 1:  # a stray one is reported at its cell
        raise Unreadable(f"this is binary data, not a table. {_ADVICE}")
    if text.startswith("<") and "urn:schemas-microsoft-com:office:spreadsheet" in text:
        raise Unreadable("this is a workbook in Excel 2003's XML format. Open it in Excel, and save it as xlsx or CSV.")
    if re.match(r"<[?!a-zA-Z]", text):
        what = "a web page" if "<html" in text.lower() else "XML that is not from OASIS"
        raise Unreadable(f"this is {what}, not a table. {_ADVICE}")
    if re.match(r'\{\s*"|\[\s*[\[{]', text):
        raise Unreadable(f"this is JSON, not a table. {_ADVICE}")
