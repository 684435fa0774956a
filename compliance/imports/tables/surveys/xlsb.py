"""Excel's binary format, whose parts are runs of records. Microsoft's [MS-XLSB] names and describes them."""

import posixpath
import struct
from array import array
from collections.abc import Iterator

from compliance.imports.tables import error_values, number_formats
from compliance.imports.tables.number_formats import NumberFormat
from compliance.imports.tables.report import Unreadable
from compliance.imports.tables.surveys.package import Package
from compliance.imports.tables.surveys.survey import DAMAGED, ERRORS, Survey

_ROW_HDR, _SST_ITEM, _FMT, _XF, _BUNDLE_SH, _BEGIN_CELL_XFS = 0, 19, 44, 47, 156, 617
_CELL_ISST = 7
_FILLED_CELLS = range(2, 12)
_ERROR_CELLS = (3, 11)
_NO_TEXT = 0xFFFFFFFF


def survey(package: Package, book: str) -> dict[str, Survey]:
    """Survey each sheet of an xlsb workbook, by title. `book` names its main part."""
    folder = posixpath.dirname(book)
    parts = package.relations(book)
    try:
        strings = _records(package, posixpath.join(folder, "sharedStrings.bin"))
        lengths = array("L", (_number(data, 1) for kind, data in strings if kind == _SST_ITEM))
        formats = _formats(package, posixpath.join(folder, "styles.bin"))
        paths = {}
        for kind, data in _records(package, book):
            if kind == _BUNDLE_SH and _number(data, 8) != _NO_TEXT:
                paths[_text(data, 12 + 2 * _number(data, 8))] = parts[_text(data, 8)][1]
        found = {path: _cells(package, path, lengths, formats) for path in set(paths.values())}
    except (struct.error, LookupError, ValueError) as error:
        raise Unreadable(DAMAGED) from error
    return {title: found[path] for title, path in paths.items()}


def _formats(package: Package, part: str) -> dict[int, NumberFormat | None]:
    """By the number of a cell's style."""
    codes = dict(number_formats.BUILT_IN)
    formats: dict[int, NumberFormat | None] = {}
    of_cells = False
    for kind, data in _records(package, part):
        if kind == _FMT and not of_cells:
            codes[_number(data, 0, "<H")] = _text(data, 2)
        elif kind == _XF and of_cells:
            formats[len(formats)] = number_formats.scaling(codes.get(_number(data, 2, "<H"), ""))
        of_cells = of_cells or kind == _BEGIN_CELL_XFS
    return formats


def _cells(package: Package, part: str, lengths: "array[int]", formats: dict[int, NumberFormat | None]) -> Survey:
    surveyed, row = Survey(), 0
    for kind, data in _records(package, part):
        if kind == _ROW_HDR:
            row = _number(data, 0)
        elif kind in _ERROR_CELLS:
            surveyed.add(row, _number(data, 0), ERRORS.get(data[8], error_values.UNKNOWN))
        elif kind in _FILLED_CELLS:
            length = lengths[_number(data, 8)] if kind == _CELL_ISST else 0
            surveyed.add(row, _number(data, 0), formats.get(_number(data, 4) & 0xFFFFFF), length)
    return surveyed


def _records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    content, at = b"".join(package.chunks(part)), 0
    while at < len(content):
        kind, at = _seven_bits_a_byte(content, at)
        size, at = _seven_bits_a_byte(content, at)
        yield kind, content[at : at + size]
        at += size


def _seven_bits_a_byte(content: bytes, at: int) -> tuple[int, int]:
    """The number that starts here, and where it ends."""
    number = 0
    for count in range(4):
        number |= (content[at + count] & 0x7F) << 7 * count
        if content[at + count] < 0x80:
            break
    return number, at + count + 1


def _number(data: bytes, at: int, form: str = "<I") -> int:
    return int(struct.unpack_from(form, data, at)[0])


def _text(data: bytes, at: int) -> str:
    return data[at + 4 : at + 4 + 2 * _number(data, at)].decode("utf-16-le")
