"""The dates that a file holds about itself. A missing or malformed one is left out."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone
from email.utils import parsedate_to_datetime

from PIL import ExifTags, Image

from compliance.evidence.readers import packages, pages, rendering
from compliance.evidence.readers.shown import Opened, Prose
from compliance.extraction.text import Happening

_Found = Iterator[tuple[Happening, datetime | None]]
_YEARS = range(1981, 2200)  # programs with no clock write 1601, 1904, 1970 or 1980
# A PDF's "D:20251117074000-08'00'" and a camera's "2025:11:17 07:40:00", with or without a zone.
_STAMP = re.compile(
    r"(?:D:)?(\d{4})[:-]?(\d\d)[:-]?(\d\d)[ T]?(\d\d)?:?(\d\d)?:?(\d\d)?(?:\.\d+)?\s*"
    r"(?:(?P<utc>Z)|(?P<sign>[+-])(?P<hours>\d\d)[':]?(?P<minutes>\d\d)?)?"
)
_OF_OFFICE: dict[str, Happening] = {"created": "created", "modified": "modified"}


def of(content: bytes, opened: Opened) -> list[tuple[Happening, datetime]]:
    """What happened to the file and when. A time has a zone only if the file gives one."""
    found = []
    with suppress(Exception):  # damaged properties must not cost the file its text
        for what, at in _found(content, opened):
            if at and at.year in _YEARS:
                found.append((what, at))
    return found


def _found(content: bytes, opened: Opened) -> _Found:
    match opened.whole:
        case Prose(headers=[*headers]):
            yield from (("sent", _read(_mailed, each[6:])) for each in headers if each.startswith("Date: "))
        case pages.Pdf(document):
            yield "created", _read(_stamped, document.get_metadata_value("CreationDate"))
            yield "modified", _read(_stamped, document.get_metadata_value("ModDate"))
        case pages.Frames():
            yield from _of_image(content)
        case _ if content.startswith(b"PK"):
            package = packages.Package(content)
            for part in package.related("", "core-properties"):
                for element in package.root(part):
                    if what := _OF_OFFICE.get(packages.tag(element)):
                        yield what, _read(_stamped, element.text or "")
        case _ if content.startswith(rendering.OLE):
            import olefile

            summary = olefile.OleFileIO(io.BytesIO(content)).get_metadata()
            yield "created", summary.create_time and summary.create_time.replace(tzinfo=UTC)
            yield "modified", summary.last_saved_time and summary.last_saved_time.replace(tzinfo=UTC)


def _of_image(content: bytes) -> _Found:
    image, tag = Image.open(io.BytesIO(content)), ExifTags.Base
    exif = image.getexif()
    tags = {**exif, **exif.get_ifd(ExifTags.IFD.Exif)}

    def at(clock: int, zone: int) -> datetime | None:
        return _read(_stamped, "".join(str(tags.get(each, "")).strip("\0 ") for each in (clock, zone)))

    yield "photographed", at(tag.DateTimeOriginal, tag.OffsetTimeOriginal)
    yield "created", at(tag.DateTimeDigitized, tag.OffsetTimeDigitized)
    yield "modified", at(tag.DateTime, tag.OffsetTime)
    if said := str(image.info.get("Creation Time", "")):  # of a PNG
        yield "created", _read(_stamped, said) or _read(_mailed, said)


def _read(reader: Callable[[str], datetime | None], said: str) -> datetime | None:
    try:
        return reader(said.strip())
    except (ValueError, OverflowError):
        return None


def _stamped(said: str) -> datetime | None:
    if not (match := _STAMP.match(said)):
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    zone = UTC if match["utc"] else None
    if match["sign"]:
        offset = timedelta(hours=int(match["hours"]), minutes=int(match["minutes"] or 0))
        zone = timezone(-offset if match["sign"] == "-" else offset)
    return datetime(year, month, day, hour, minute, second, tzinfo=zone)


def _mailed(said: str) -> datetime:
    """A zone of -0000 means UTC, from a sender that does not say where it is (RFC 5322, section 3.3)."""
    return parsedate_to_datetime(said.replace(" -0000", " +0000"))
