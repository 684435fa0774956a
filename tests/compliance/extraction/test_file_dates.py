"""The dates that a file holds about itself. These call the reader in this process, but for the last."""

import io
from datetime import UTC, datetime

import pytest
from PIL import ExifTags, Image

from compliance.evidence.readers.rendering import open_file
from compliance.extraction.readers import file_dates
from compliance.extraction.text import FileDate
from tests.compliance.evidence import files
from tests.compliance.extraction.made import read

Tag = ExifTags.Base


def dates_of(content, name=""):
    return [(what, at.isoformat()) for what, at in file_dates.of(content, open_file(name, content))]


def dated_pdf(created, modified=""):
    info = f"<</CreationDate({created})/ModDate({modified})>>"
    return files.pdf(("", ""), objects=[info]).replace(b"/Root", b"/Info 4 0 R/Root")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("D:20251117074000-08'00'", "2025-11-17T07:40:00-08:00"),
        ("D:20251117211000+05'30", "2025-11-17T21:10:00+05:30"),
        ("D:20251117154000Z00'00'", "2025-11-17T15:40:00+00:00"),
        ("D:20251117074000", "2025-11-17T07:40:00"),
        ("20251117", "2025-11-17T00:00:00"),
        ("D:20251317074000Z", None),
        ("D:20251117074000+99'00'", None),
        ("D:19700101000000Z", None),
        ("yesterday", None),
    ],
)
def test_a_pdf_has_a_zone_only_if_it_gives_one_and_a_bad_date_spoils_no_other(written, meant):
    created = [("created", meant)] if meant else []
    assert dates_of(dated_pdf(written, "D:20251201100000Z")) == [*created, ("modified", "2025-12-01T10:00:00+00:00")]


def test_a_photograph():
    exif, file = Image.Exif(), io.BytesIO()
    exif[Tag.DateTime] = "2025:11:24 09:00:00"
    taken = {Tag.DateTimeOriginal: "2025:11:17 07:40:00", Tag.OffsetTimeOriginal: "-08:00"}
    exif.get_ifd(ExifTags.IFD.Exif).update({**taken, Tag.DateTimeDigitized: "0000:00:00 00:00:00"})
    Image.new("L", (8, 8)).save(file, "JPEG", exif=exif)
    assert dates_of(file.getvalue()) == [
        ("photographed", "2025-11-17T07:40:00-08:00"),
        ("modified", "2025-11-24T09:00:00"),
    ]


def test_a_workbook():
    import xlsxwriter

    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.set_properties({"created": datetime(2025, 11, 17, 15, 40, tzinfo=UTC)})
        book.add_worksheet().write(0, 0, "Price")
    assert dates_of(file.getvalue()) == [(what, "2025-11-17T15:40:00+00:00") for what in ("created", "modified")]


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("Mon, 17 Nov 2025 07:40:00 -0800 (PST)", ["2025-11-17T07:40:00-08:00"]),
        ("Mon, 17 Nov 2025 15:40:00 -0000", ["2025-11-17T15:40:00+00:00"]),
        ("17 Nov 2025 07:40", ["2025-11-17T07:40:00"]),
        ("soon", []),
    ],
)
def test_a_mail(header, meant):
    mail = f"Date: {header}\nSubject: Offer\n\nDate: Tue, 18 Nov 2025 07:40:00 -0800\n".encode()
    assert dates_of(mail, "offer.eml") == [("sent", at) for at in meant]


def test_files_with_no_dates():
    assert dates_of(b"Date: 17 Nov 2025 07:40", "a.txt") == dates_of(files.png()) == dates_of(files.pdf(("", ""))) == []


def test_an_attachment_s_dates_carry_its_name():
    mail = files.mail("See the offer.", attached=[("offer.pdf", dated_pdf("D:20251201100000Z"))])
    assert FileDate("created", datetime(2025, 12, 1, 10, tzinfo=UTC), "offer.pdf") in read(mail, "a.eml").file_dates
