"""HTML as the text that a reader would see. Nothing is fetched, and no markup survives."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

from compliance.evidence.readers import shown, style_sheets

_UNSEEN = {"script", "style", "title", "template", "xml"}
_EMPTY = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
_BLOCKS = {"p", "div", "table", "tr", "li", "ul", "ol", "dt", "dd", "blockquote", "pre", "hr", "section", "caption"}
_BLOCKS |= {f"h{level}" for level in range(1, 7)}
_CELLS = {"td", "th"}
# An element of these kinds ends at the next of its own, within its parent.
_PARENTS = {"td": {"tr", "table"}, "th": {"tr", "table"}, "tr": {"table"}, "li": {"ul", "ol"}, "p": _BLOCKS | _CELLS}
_HIDDEN = re.compile(r"(^|;)\s*(display\s*:\s*none|visibility\s*:\s*hidden)", re.IGNORECASE)
_PICTURE = re.compile(r"\[picture(: [^\[\]]*)?\]")
_DEEPEST, _WIDEST = 200, 50


@dataclass
class Page:
    """`rows` holds each row of its tables, and each line of text between them."""

    text: str
    rows: list[list[str]]
    notes: list[str]

    def lines(self) -> Iterator[list[str]]:
        """The rows, without the words that stand for pictures."""
        return ([_PICTURE.sub("", cell) for cell in row] for row in self.rows)


@dataclass
class _Element:
    name: str
    said: dict[str, str]
    parts: list[str] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    struck: bool = False


def read(html: str) -> Page:
    """Turn HTML into its text, its rows and notes of what is left out."""
    parser = _Parser(style_sheets.StyleSheets(html))
    parser.feed(html.replace("\0", ""))
    parser.close()
    parser.close_to(1)
    lines = [line.strip(" ") for line in "".join(parser.open[0].parts).replace("\xa0", " ").split("\n")]
    rows = [[cell.strip() for cell in line.split("\0")] for line in lines if line.strip("\0 \t")]
    text = "\n".join(" | ".join(cell.strip(" ") for cell in line.strip("\0").split("\0")) for line in lines)
    return Page(re.sub(r"\n{3,}", "\n\n", text).strip(), rows, parser.notes)


class _Parser(HTMLParser):
    """Each element hands its text to its parent when it ends. A NUL marks the start of a row's next cell."""

    def __init__(self, styles: style_sheets.StyleSheets) -> None:
        super().__init__()
        self.open = [_Element("", {})]
        self.styles, self.notes = styles, list(styles.notes)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {name: value or "" for name, value in attrs}
        for depth in reversed(range(len(self.open)) if tag in _PARENTS else ()):
            if (name := self.open[depth].name) == tag or {name, tag} <= _CELLS:
                self.close_to(depth)
            if name == tag or name in _PARENTS[tag] or {name, tag} <= _CELLS:
                break
        if tag == "img":
            self.notes.append("Its pictures are not drawn in the text, and none is fetched from elsewhere.")
            self.open[-1].parts.append(f"[picture: {said['alt']}]" if said.get("alt") else "[picture]")
        elif tag in ("br", "hr"):
            self.open[-1].parts.append("\n")
        elif tag not in _EMPTY and len(self.open) < _DEEPEST:
            self.open.append(element := _Element(tag, said, names=style_sheets.names(tag, said)))
            if (struck := style_sheets.strikes(said.get("style", ""))) is None:
                struck = self.styles.strike([each.names for each in self.open])
            element.struck = struck or tag in ("s", "del", "strike")

    def handle_endtag(self, tag: str) -> None:
        if depth := next((n for n in reversed(range(len(self.open))) if self.open[n].name == tag), 0):
            self.close_to(depth)

    def handle_data(self, data: str) -> None:
        kept = any(each.name == "pre" for each in self.open)
        if data.strip() or self.open[-1].name not in ("table", "tbody", "thead", "tr"):
            self.open[-1].parts.append(data if kept else re.sub(r"[ \t\r\n]+", " ", data))

    def close_to(self, depth: int) -> None:
        while len(self.open) > depth:
            element = self.open.pop()
            text, parts = self._text_of(element), self.open[-1].parts
            if element.name in _BLOCKS:
                while parts and not parts[-1].strip(" "):
                    parts.pop()
                text = ("\n" if parts and not parts[-1].endswith("\n") else "") + text.strip(" \n") + "\n"
            parts.append(text)

    def _text_of(self, element: _Element) -> str:
        text, style = "".join(element.parts), element.said.get("style", "")
        if element.name in _UNSEEN:
            return ""
        if "hidden" in element.said or _HIDDEN.search(style):
            if hidden := " ".join(text.replace("\0", " ").split()):
                self.notes.append(f"Hidden text is left out: {hidden}")
            return ""
        if element.struck:  # each cell and line by itself, so that none looks live
            text = re.sub(r"[^\0\n\s](?:[^\0\n]*[^\0\n\s])?", lambda found: shown.struck_out(found[0]), text)
        if element.name in _CELLS:
            span = element.said.get("colspan", "")
            width = min(int(span), _WIDEST) if span.isdecimal() and len(span) < 4 else 1
            is_layout = "\0" in text or text.strip().count("\n") > 1
            return (text if is_layout else " ".join(text.split())) + "\0" * max(width, 1)
        if element.name == "tr":
            return text.removesuffix("\0")
        return f"- {text.strip()}" if element.name == "li" else f"^{text}" if element.name == "sup" else text
