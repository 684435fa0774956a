"""Reads the document on standard input, and then its attachments. Run as a program, in the sandbox.

The arguments are the end of the file's name, and the most pages and characters to read.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from importlib.util import find_spec
from typing import IO

from PIL import Image

from compliance.evidence.readers import grids, pages, rendering
from compliance.evidence.readers.shown import CELL, DEPTH, LISTED, Locked, NoReader, Opened, Place, Prose, cut
from compliance.extraction.readers import cells, file_dates, ocr, pdf
from compliance.extraction.readers.layout import Drawn
from compliance.extraction.readers.output import Full, Output
from compliance.extraction.text import FileDate, Row

_SIGNATURES = (".p7s", ".asc", ".sig", ".vcf")
_ICON = 64  # pixels, on the longer side


@dataclass(frozen=True)
class _File:
    """`names` leads from the document to one of its attachments, and is empty for the document itself."""

    output: Output
    names: tuple[str, ...] = ()
    place: Place = field(default_factory=Place)

    def read(self, name: str, content: Callable[[], bytes]) -> None:
        with self._reporting():
            held = content()
            if rendering.IMAGE.match(held) and pages.is_heic(held) and not find_spec("pi_heif"):
                raise ocr.NotInstalled
            opened = rendering.using(name, held, partial(self._write, self.output.pages, held))
            for sentence in opened.beyond_reach:
                self.output.problem(f"{self._label()}: {sentence}" if self.names else sentence)
            self._read_attachments(opened)

    def _read_attachments(self, opened: Opened) -> None:
        attached = [
            (self.place.inside(number), each)
            for number, each in enumerate(opened.attached, 1)
            if not (each.repeats_body or each.name.lower().endswith(_SIGNATURES))
        ]
        listed = attached[:LISTED] if len(self.names) < DEPTH else []
        if rest := len(attached) - len(listed):
            self.output.problem(f"{self._subject()} has attachments that are too many or too deep to read: {rest:,}.")
        for place, each in listed:
            _File(self.output, (*self.names, cut(each.name, CELL)), place).read(each.name, each.read)

    def _write(self, earlier_pages: int, content: bytes, opened: Opened) -> Opened:
        self.output.keep_only(earlier_pages)  # an irregular workbook is read twice
        for what, at in file_dates.of(content, opened):
            self.output.file_date(FileDate(what, at, self._label()))
        match opened.whole:
            case Prose() as prose:
                self._page("text" if prose.headers is None else "message", cells.of_prose(prose))
            case grids.Workbook(sheets):
                for number, sheet in enumerate(sheets, 1):
                    if not sheet.hidden:
                        self._page(
                            f"sheet {sheet.name}" if sheet.name else "table", cells.of_sheet(sheet), number=number
                        )
            case pages.Pdf(document):
                self._write_drawn(len(document), partial(pdf.read, document))
            case pages.Frames(count, draw):
                self._write_drawn(count, lambda index: self._recognised(draw(index)))
        return opened

    def _write_drawn(self, count: int, read: Callable[[int], Drawn]) -> None:
        for index in range(count):
            part, drawn = f"page {index + 1}", Drawn()
            with self._reporting(part):
                drawn = read(index)
            self._page(part, drawn.rows(), number=index + 1, by_ocr=drawn.by_ocr, turned=drawn.turned)
            if drawn.lacks_ocr:
                self.output.problem(ocr.HOW_TO_INSTALL)

    def _page(self, part: str, rows: Iterable[Row], **about: object) -> None:
        self.output.page(self._label(part), rows, attachment=self.place.attachment, **about)

    def _recognised(self, image: Image.Image) -> Drawn:
        return Drawn() if self.names and max(image.size) <= _ICON else ocr.read(image)

    @contextmanager
    def _reporting(self, part: str = "") -> Iterator[None]:
        """Turn a failure into a problem, so that the other pages and attachments are still read."""
        subject = self._subject(part)
        try:
            yield
        except ocr.NotInstalled:
            self.output.problem(ocr.HOW_TO_INSTALL)
        except Locked:
            self.output.problem(f"{subject} is locked with a password or a key.")
        except NoReader:
            self.output.problem(f"{subject} is of a type that is not read.")
        except (MemoryError, Image.DecompressionBombError):
            self.output.problem(f"{subject} is too large to read.")
        except Exception:
            self.output.problem(f"{subject} cannot be read. It may be damaged.")

    def _label(self, part: str = "") -> str:
        return ", ".join(filter(None, (*self.names, part)))

    def _subject(self, part: str = "") -> str:
        return f"The attachment “{self._label(part)}”" if self.names else part.capitalize() or "The file"


def read(arguments: Sequence[str], file: IO[bytes], stream: IO[bytes]) -> None:
    """Write a file's text and problems to `stream`."""
    suffix, most_pages, most_characters = arguments
    output = Output(stream, int(most_pages), int(most_characters))
    try:
        _File(output).read(suffix, file.read)
    except Full as full:
        output.problem(str(full))


if __name__ == "__main__":
    answer, sys.stdout = sys.stdout.buffer, sys.stderr  # a library's own printing must not break a line of JSON
    read(sys.argv[1:], sys.stdin.buffer, answer)
