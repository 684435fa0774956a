"""Splits a document into the parts that were written at different times: a thread's mails, and their attachments."""

from dataclasses import dataclass, field, replace

from compliance.extraction.suggesting.passages import Cells, Passage, pattern, rows_of
from compliance.extraction.text import Text

_DIVIDER = pattern(r"[-\s]*(?:original (?:message|e-?mail)|(?:begin )?forwarded (?:message|by .{1,80}))[-:\s]*$")
_WROTE = pattern(r"on .{0,30}\d.{0,160}(?:wrote:?$|<\S+@\S+$|@\S+>$)")
_HEADER = pattern(r"(?P<name>from|sent|date|to|cc|subject)\s?:")
_OWN_PAGE = pattern(r"(?:^|, )(?:page \d+|sheet .*)$")


@dataclass
class Part:
    """One mail's own words, one attachment, or a whole document that is not a mail."""

    rows: list[Cells] = field(default_factory=list)
    attached: bool = False
    sent: Cells = ()  # the row that says when, if this is a mail
    subject: Cells = ()


def split(text: Text) -> list[Part]:
    """The parts in order, which for a thread is the newest first."""
    parts: list[Part] = []
    source = None
    for number, page in enumerate(text.pages):
        name = _OWN_PAGE.sub("", page.label)
        if name != source:
            parts.append(Part(attached=bool(parts) and text.pages[0].label == "message"))
        source = name
        _add(parts, list(rows_of(page, number)))
    return [part for part in parts if part.rows or part.sent or part.subject]


def _add(parts: list[Part], rows: list[Cells]) -> None:
    depth = 0
    in_header = False
    bare = [_unquoted(row) for row in rows]
    for index, (row, quotes) in enumerate(bare):
        if not row:
            continue
        text = Passage(row).text
        header = _HEADER.match(text)
        name = header["name"].lower() if header else ""
        opens_mail = name == "from" and _opens_mail(text, [each for each, _ in bare[index + 1 : index + 5] if each])
        wrote = _WROTE.match(text)
        if wrote or _DIVIDER.match(text) or opens_mail or quotes > depth:
            if parts[-1].rows or (opens_mail and parts[-1].sent):
                parts.append(Part(attached=parts[-1].attached))
            in_header = opens_mail
        depth = max(depth, quotes)
        in_header = in_header and bool(header)
        if wrote or (in_header and name in ("sent", "date")):
            parts[-1].sent = row
        elif in_header and name == "subject":
            parts[-1].subject = row
        elif not in_header and not _DIVIDER.match(text) and not text.endswith("wrote:"):
            parts[-1].rows.append(row)


def _opens_mail(text: str, below: list[Cells]) -> bool:
    """Whether a "From:" begins a mail's headers, and is not a memo's line or the start of a period."""
    names = {match["name"].lower() for row in below if (match := _HEADER.match(row[0].text))}
    return "sent" in names or ("date" in names and ("@" in text or "subject" in names))


def _unquoted(row: Cells) -> tuple[Cells, int]:
    """The row without its marks of quotation, and how many it had."""
    if not row[0].text.startswith(">"):
        return row, 0
    text = row[0].text.lstrip("> ")
    return ((replace(row[0], text=text),) if text else ()) + row[1:], row[0].text.removesuffix(text).count(">")
