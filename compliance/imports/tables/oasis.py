"""CAISO's OASIS downloads: which report a file is, and the table in its XML."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from pathlib import PurePath
from typing import IO, Any
from xml.parsers.expat import ExpatError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from compliance.imports.tables import columns, limits
from compliance.imports.tables.headers import HeaderFinder
from compliance.imports.tables.report import LONG_ROW, Unreadable
from compliance.imports.tables.sheet import NumberedRows, Progress, Sheet, no_progress
from rules import words

_ROOT = re.compile(r"<(?:\w{1,20}:)?OASIS(?:Report|Master)\b")
_DOWNLOAD_NAME = re.compile(r"\d{8}_\d{8}_(?P<report>[A-Z0-9_]+)_[A-Z]+_\d{8}_\d\d_\d\d_\d\d_v\d+\b")
_CHUNK = 1 << 16
# These describe the report, and are no columns. INTERVAL, which is always ENDING, would pass for an interval's number.
_ENVELOPE = ("SYSTEM", "TZ", "REPORT", "UOM", "INTERVAL", "SEC_PER_INTERVAL")
_OWN_HEADINGS = {"dataitem", "xmldataitem", "lmptype", "intervalstarttimegmt", "intervalstartgmt"}
_NO_RECORDS = re.compile(r"no (?:records?|data) (?:found|returned)\b", re.IGNORECASE)
_OTHER_LAYOUT = "this XML is not laid out as OASIS's is."

Record = tuple[int, dict[str, str]]  # the line that it starts on, and its elements by name


def is_xml_report(start: str) -> bool:
    """Tell from its start whether a text is OASIS's XML."""
    return start.lstrip().startswith("<") and bool(_ROOT.search(start))


def is_its_layout(headings: Sequence[str]) -> bool:
    """Tell whether the headings are those of a download from OASIS."""
    return not _OWN_HEADINGS.isdisjoint(map(columns.spelling, headings))


def says_no_records(texts: Sequence[str]) -> bool:
    """Tell whether a row stands for an empty part of a download, such as one day of several."""
    filled = [text for text in texts if text]
    return len(filled) == 1 and bool(_NO_RECORDS.match(filled[0]))


def check_file_name(name: str, reports: Sequence[str]) -> None:
    """Refuse a CSV download of the wrong report, which only its name shows.

    A file that was renamed is judged by its columns alone.
    """
    found = _DOWNLOAD_NAME.match(PurePath(name).name)
    if found and not any(found["report"].startswith(f"{report}_") for report in reports):  # a market may follow
        _check_report(found["report"], reports)


def open_xml(open_text: Callable[[Progress], IO[str]], name: str, finder: HeaderFinder) -> Sheet:
    """Open OASIS's XML as a sheet.

    Each data item is a row. Its elements, and the market in the header above it, are the columns.
    """

    def sample() -> Iterator[Record]:
        return islice(_records(open_text(no_progress), finder.oasis_reports), limits.XML_ITEMS_TO_HEADER)

    headings = list(dict.fromkeys(heading for _, record in sample() for heading in record))
    if not headings:
        raise Unreadable("this reply from OASIS holds no data. Check the query and download it again.")
    best = finder.best(chain([headings], ([record.get(each, "") for each in headings] for _, record in sample())))
    header = replace(best, row=0) if best and best.row == 1 else finder.match(0, headings)
    finder.check(header)

    def rows(progress: Progress) -> NumberedRows:
        blank = dict.fromkeys(headings, "")
        for line, record in _records(open_text(progress), finder.oasis_reports):
            cells = blank | record
            if len(cells) > len(blank):
                if late := [each for each in record.keys() - blank.keys() if columns.spelling(each) in finder.known]:
                    raise Unreadable(f"{min(late)} first appears this far down. Download the report as CSV.", line)
                cells = {heading: cells[heading] for heading in headings}
            yield line, list(cells.values())

    return Sheet(name, header, rows, comma_separated=True)


def _check_report(report: str, reports: Sequence[str]) -> None:
    if reports and report not in reports:
        raise Unreadable(f"this is the wrong OASIS report: {report[:60]}, not {words.either(reports)}.")


def _records(text: IO[str], reports: Sequence[str]) -> Iterator[Record]:
    items = _Items(reports)
    try:
        chunk = text.read(_CHUNK).lstrip("\ufeff \t\r\n")
        unfinished = 0
        while chunk:
            yield from (done := items.feed(chunk))
            if (unfinished := 0 if done else unfinished + len(chunk)) > limits.ROW_BYTES:
                raise Unreadable(LONG_ROW)
            chunk = text.read(_CHUNK)
        yield from items.feed("", last=True)
    except ExpatError as error:
        raise Unreadable("the XML is damaged or stops short here. Download it again.", error.lineno) from error
    except DefusedXmlException as error:
        raise Unreadable("this XML declares a document type or entities, which OASIS's never does.") from error
    except UnicodeError as error:
        raise Unreadable("the XML does not fit its encoding. Download it again.") from error


class _Items:
    """Collects REPORT_DATA and ATLS_DATA elements as they pass. No tree is built, so memory stays flat."""

    def __init__(self, reports: Sequence[str]) -> None:
        self._reports = reports
        self._names: dict[str, str] = {}
        self._header: dict[str, str] = {}
        self._fields: dict[str, str] = {}
        self._text: list[str] = []
        self._done: list[Record] = []
        self._line = self._depth = 0
        self._expat: Any = DefusedXMLParser(forbid_dtd=True).parser
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append
        self._expat.DefaultHandlerExpand = None

    def feed(self, chunk: str, *, last: bool = False) -> list[Record]:
        self._done = []
        self._expat.Parse(chunk, last)
        return self._done

    def _start(self, tag: str, attributes: object) -> None:
        if tag not in self._names:
            self._names[tag] = tag.rpartition("}")[2]
        self._depth += 1
        if self._depth > limits.XML_NAMES or len(self._names) > limits.XML_COLUMNS:
            raise Unreadable(_OTHER_LAYOUT)
        self._text.clear()
        match self._names[tag]:
            case "REPORT_DATA" | "ATLS_DATA":
                if sum(map(len, self._header.values())) > limits.XML_HEADER_CHARACTERS:
                    raise Unreadable(_OTHER_LAYOUT)
                self._fields, self._line = self._header.copy(), self._expat.CurrentLineNumber
            case "REPORT_HEADER" | "ATLS_HEADER":
                self._fields = self._header = {}
            case "ERROR":
                self._fields = {}

    def _end(self, tag: str) -> None:
        self._depth -= 1
        match name := self._names[tag]:
            case "REPORT_DATA" | "ATLS_DATA":
                self._done.append((self._line, self._fields))
                self._fields = {}
            case "REPORT_HEADER" | "ATLS_HEADER":
                if report := self._header.get("REPORT", "").strip():
                    _check_report(report, self._reports)
                self._header = {key: value for key, value in self._header.items() if key not in _ENVELOPE}
                self._fields = {}
            case "ERROR":
                said, code = (" ".join(self._fields.get(each, "").split())[:200] for each in ("ERR_DESC", "ERR_CODE"))
                raise Unreadable(
                    f'this is OASIS\'s reply "{said}" (error {code}), and holds no data. '
                    "Check the query and download it again."
                )
            case _:
                self._fields[name] = "".join(self._text)
        self._text.clear()
