"""Works out the encoding of a text file."""

import codecs
import io
import re
from functools import partial
from typing import IO

from compliance.imports.tables.report import Question, Unreadable, quoted
from rules.files.source import marked_encoding

FALLBACK = "windows-1252"
QUESTION = Question("encoding")
_CHUNK = 1 << 18
# These can decode to half of a surrogate pair, which can be neither stored nor shown.
_ESCAPES = ("utf-7", "unicode-escape", "raw-unicode-escape", "punycode")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_UTF8_CHARACTER = re.compile("[^\x00-\x7f\udc80-\udcff]")


def declared(start: bytes, option: str | None) -> str | None:
    """Return the encoding that the file's first bytes mark, or else the one that was chosen."""
    if option:
        try:
            io.TextIOWrapper(io.BytesIO(b"\n\0\0\0"), option, errors="replace").read()
        except (LookupError, ValueError) as error:
            raise Unreadable(f"{quoted(option)} is not a known text encoding.", question=QUESTION) from error
    return marked_encoding(start) or option


def check_whole_characters(file: IO[bytes], encoding: str) -> None:
    """Refuse a file whose escapes stand for half a character."""
    if codecs.lookup(encoding).name not in _ESCAPES:
        return
    file.seek(0)
    try:
        for text in codecs.iterdecode(iter(partial(file.read, _CHUNK), b""), encoding):
            text.encode()
    except UnicodeError as error:
        raise Unreadable(f"the file is not text in {quoted(encoding)}. Save it as UTF-8.", question=QUESTION) from error


def detect(file: IO[bytes]) -> str:
    """Choose between UTF-8 and the fallback. The whole file is read, since the only accent may be on the last line."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    stray = utf8 = False
    file.seek(0)
    while True:
        chunk = file.read(_CHUNK)
        text = decoder.decode(chunk, final=not chunk)
        if not text.isascii():
            stray = stray or bool(_STRAY_BYTE.search(text))
            utf8 = utf8 or bool(_UTF8_CHARACTER.search(text))
        if stray and utf8:
            reason = "only part of the file is UTF-8 text. Save it as UTF-8, or name its encoding."
            raise Unreadable(reason, question=QUESTION)
        if not chunk:
            return FALLBACK if stray else "utf-8"
