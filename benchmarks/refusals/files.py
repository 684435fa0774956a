"""Zips of evidence, descriptions, typed packs, and the JSON and YAML that commands read."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path

from django.core.files.base import ContentFile

from benchmarks.refusals.tables import many_files, zipped
from benchmarks.refusals.trial import trial
from compliance.evidence import description_tables
from compliance.evidence.lines import MAX_LINES
from compliance.evidence.services import unpacking
from compliance.web.limits import MAX_DOCUMENTS
from rules.amending import untrusted
from rules.files import source
from rules.files.bounds import MAX_KEYS
from rules.procedure.casefile import CaseFile


def _unpack(content: bytes) -> Callable[[], object]:
    return partial(unpacking.unpacked, ContentFile(content, "evidence.zip"))


def _aliases(levels: int, value: str = "x") -> str:
    """Stands for ten to the power of `levels` values."""
    lines = (f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, levels + 1))
    return "\n".join([f"a0: &a0 {value}", *lines])


def _file(name: str, refusal: str, suffix: str, text: Callable[[], str], size: int | None = None) -> None:
    @trial(name, refusal)
    def prepare(folder: Path) -> Callable[[], object]:
        with (path := folder / f"cases.{suffix}").open("w") as file:
            file.write(text())
            file.truncate(size)
        return lambda: source.Source.read(path).parse(CaseFile)


def _pack(name: str, refusal: str, text: Callable[[], str]) -> None:
    trial(name, refusal)(lambda _: partial(untrusted.read, text()))


trial("zip of evidence, unpacked", "past the limit of 500 MB")(
    lambda _: _unpack(zipped({"a.txt": "a"}, 10 * unpacking.MAX_UNPACKED_BYTES))
)
trial("files in a zip of evidence", "Send at most 50")(lambda _: _unpack(many_files(10 * MAX_DOCUMENTS)))
trial("rows of descriptions", "more than 400 rows")(
    lambda _: partial(
        description_tables.read_sheet, io.BytesIO(b"file,price\n" + b"a.pdf,1\n" * 10 * MAX_LINES), "d", ["a.pdf"]
    )
)

_pack("pack's length", "the limit is 400,000", lambda: "#" * 10 * untrusted.MAX_CHARACTERS)
_pack("pack's nesting", "nested at most 24", lambda: "[" * 10 * untrusted.MAX_DEPTH + "]" * 10 * untrusted.MAX_DEPTH)
_pack("pack's aliases", "at most 2,000 aliases", lambda: "- &a x\n" + "- *a\n" * 10 * untrusted.MAX_ALIASES)
_pack("pack, expanded", "over 2,000,000 characters", lambda: _aliases(6, "x" * 10))

_file("command's file", "over the limit of 50 MB", "json", str, 10 * source.MAX_FILE_BYTES)
_file("values of a JSON file", "2,000,000 values", "json", lambda: f"[{'0,' * 10 * source.MAX_JSON_VALUES}0]")
_file("values of a YAML file", "1,000,000 lines", "yaml", lambda: "- 0\n" * 10_000_000)
_file("YAML aliases", "expands to more than 1,000,000 values", "yaml", lambda: _aliases(7))
_file("YAML aliases of a long text", "50,000,000 characters", "yaml", lambda: _aliases(4, "x" * 50_000))
_file("nesting of a JSON file", "nested too deeply", "json", lambda: "[" * 10_000 + "]" * 10_000)
_file("nesting of a YAML file", "nested too deeply", "yaml", lambda: "[" * 10_000 + "]" * 10_000)
_file("names in a YAML file", "5,000 names", "yaml", lambda: "".join(f"k{n}: 0\n" for n in range(10 * MAX_KEYS)))
_file("errors in a file", "and 4,952 more", "yaml", lambda: "".join(f"k{n}: 0\n" for n in range(MAX_KEYS)))
_file("errors in a file's list", "is missing", "json", lambda: f'{{"cases": [{"{}," * 500_000}{{}}]}}')
