import struct
import zipfile
from email.message import EmailMessage

import openpyxl
import pytest
import xlsxwriter
from django.core.files.base import ContentFile
from PIL import Image

from compliance.evidence import content
from compliance.web import pdf
from rules.errors import InputError
from tests.compliance.evidence.files import written

TABLE = "Hub;Prix €\r\nCafé;3,50\r\n"
PROGRAM = b"MZ\x90\0\x03\0\0\0\x04\0\0\0\xff\xff\0\0" + bytes(200)


def image(format):
    return written(lambda file: Image.new("RGB", (8, 8)).save(file, format))


def package(*names):
    def write(file):
        with zipfile.ZipFile(file, "w") as archive:
            for name in names:
                archive.writestr(name, "<part/>")

    return written(write)


def compound(*names):
    """An OLE file's header, then its directory."""
    entries = (f"{name}\0".encode("utf-16-le") for name in ("Root Entry", *names))
    directory = b"".join(struct.pack("<64sH62x", entry, len(entry)) for entry in entries)
    return b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".ljust(512, b"\0") + bytes(512 * 200) + directory


def mail():
    message = EmailMessage()
    message["X-Mozilla-Status"], message["From"], message["Subject"] = "0001", "desk@example.com", "Café"
    message.set_content("3.50")
    message.add_attachment(PDF, "application", "pdf", filename="quote.pdf")
    return message.as_bytes()


PDF = pdf.render(pdf.text("3.50"), title="Quote", author="Desk", footer="")
XLSX = written(openpyxl.Workbook().save)
DOCX = package("[Content_Types].xml", "word/document.xml")
ACCEPTED = {
    "quote.PDF": PDF,
    "after a printer's header.pdf": b"\x1b%-12345X@PJL\r\n" + PDF,
    **{f"screen.{format.lower()}": image(format) for format in ("PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP")},
    "saved by a browser.jpg": image("WEBP"),
    "phone.heic": b"\0\0\0\x18ftypheic\0\0\0\0mif1heic",
    "one.xlsx": XLSX,
    "another.xlsx": written(lambda file: xlsxwriter.Workbook(file).close()),
    "old.xls": compound("Workbook"),
    "kept and flagged.xlsx": compound("EncryptedPackage"),
    "older.xls": compound("Book"),
    "export as html.xls": b"<html><body><TABLE><tr><td>3.50</td></tr></TABLE></body></html>",
    "export as xml.xls": b'<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>',
    "export with tabs.xls": "Hub\tPrice\n".encode("utf-16"),
    **{
        f"{encoding}.csv": TABLE.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman")
    },
    "shift-jis.txt": "見積 3.50".encode("shift-jis"),
    "mainframe.txt": b"PRICE 3.50\x0c\r\n\x1a\0\0\0",
    "starts like a bitmap.csv": b"BM Energy,Henry Hub,3.50,2025-11-18\n",
    "speaks of a pdf.txt": b"The file starts with %PDF-1.7",
    "chat.txt": b"<trader> 3.50?\n<broker> done",
    "letter.docx": DOCX,
    "mail.eml": mail(),
    "mbox.eml": b"From - Mon Nov 17 09:00:00 2025\r\n" + mail(),
    "marked.eml": b"\xef\xbb\xbf" + mail(),
    "outlook.msg": compound("__properties_version1.0"),
    "with a workbook attached.msg": compound("__properties_version1.0", "Workbook", "_VBA_PROJECT_CUR"),
    "no end to its name": PDF,
}
REFUSED = {
    "empty.pdf": (b"", "is empty"),
    "setup.exe": (PROGRAM, "Send PDF, an image"),
    "program.pdf": (PROGRAM, "is not a PDF"),
    "program.txt": (PROGRAM, "is not plain text"),
    "program": (PROGRAM, "not accepted"),
    "run.bat": (b"echo", "not accepted"),
    "run.bat.": (b"echo", "not accepted"),
    "quote.pdf.js": (PDF, "not accepted"),
    "drawing.svg": (b"<svg/>", "Print it to PDF"),
    "drawing.png": (b'<?xml version="1.0"?>\n<svg/>', "holds a web page"),
    "sign-in page.csv": (b"\n<!DOCTYPE html><html>", "Download it again"),
    "scripted.xls": (b"<html><script></script><table>", "holds a web page"),
    "all.zip": (package("a.pdf"), "Unpack it"),
    "zip.docx": (package("a.pdf"), "is not a Word document"),
    "text.pdf": (b"3.50", "holds plain text. Change the end of its name to .txt"),
    "photo.pdf": (image("JPEG"), "to .jpg"),
    "pdf.csv": (PDF, "holds a PDF"),
    "book.csv": (XLSX, "to .xlsx"),
    "letter.xlsx": (DOCX, "to .docx"),
    "cut short.xlsx": (XLSX[:900], "damaged"),
    "book.msg": (compound("Workbook"), "to .xls,"),
    "word.xls": (compound("WordDocument"), "is not an Excel"),
    "locked.xls": (compound("EncryptedPackage"), "password"),
    "macros.xlsx": (package("[Content_Types].xml", "xl/workbook.xml", "xl/vbaProject.bin"), "macros"),
    "macros.xls": (compound("Workbook", "_VBA_PROJECT_CUR"), "macros"),
    "note.eml": (b"Price: 3.50", "holds plain text"),
}


def problem(name, given):
    try:
        content.check(ContentFile(given, name))
    except InputError as error:
        return str(error)
    return None


def test_what_traders_hold_is_accepted():
    assert [said for name, given in ACCEPTED.items() if (said := problem(name, given))] == []


@pytest.mark.parametrize("name", REFUSED)
def test_the_rest_is_refused_with_advice(name):
    given, advice = REFUSED[name]
    assert problem(name, given).startswith(name)
    assert advice in problem(name, given)


def test_every_way_in_checks_the_content(desk):
    lodged = desk.api.post("/api/v1/locker/", {"file": ContentFile(b"3.50", "quote.pdf")}, "multipart")
    for answer in (
        desk.by_api(name="quote.pdf"),
        desk.by_page(b"3", "quote.pdf"),
        desk.ahead(name="quote.pdf"),
        lodged,
    ):
        assert answer.status_code == 400
        assert "holds plain text" in answer.text
