"""A docx file as text."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from compliance.evidence.readers.packages import Package, attributes, tag
from compliance.evidence.readers.shown import Opened, Prose, of_text, struck_out

_MARKS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_DEEPEST_STYLE = 20
_NEXT_CELL = "\0"  # which XML cannot hold
_BESIDE = {"header": "A header", "footer": "A footer", "footnotes": "A footnote", "endnotes": "An endnote"}


def open_docx(package: Package) -> Opened:
    """Open a Word document for preview. Its headers, footnotes and comments become notes."""
    notes = ["This is the text alone, without its layout, list numbers or pictures."]
    styles = {
        attributes(style).get("styleId", ""): style
        for root in map(package.root, package.related(package.main, "styles"))
        for style in root.iterfind("{*}style")
    }
    text = _text(package.root(package.main), notes, styles).strip()
    beside: dict[str, list[str]] = {}
    for kind, label in {**_BESIDE, "comments": "A comment"}.items():
        for root in map(package.root, package.related(package.main, kind)):
            items = [root] if kind in ("header", "footer") else root
            found = [said for item in items if (said := _text(item, [], styles).strip())]
            beside.setdefault(kind, []).extend(found)
            notes += [f"{label} reads: {_barred(said)}" for said in found]
    below = (said for kind in ("footnotes", "endnotes", "footer") for said in beside.get(kind, ()))
    printed = [*dict.fromkeys(beside.get("header", ())), text, *dict.fromkeys(below)]
    lines = (line.split(_NEXT_CELL) for part in printed for line in part.splitlines())
    return replace(of_text(_barred(text), notes, Prose(lines)), attached=package.attached())


def _barred(text: str) -> str:
    return text.replace(_NEXT_CELL, " | ")


def _text(element: Element, notes: list[str], styles: dict[str, Element], paragraph: Element | None = None) -> str:
    name = tag(element)
    if name in ("t", "delText"):
        return element.text or ""
    if name in ("pPr", "Fallback"):  # tab stops, and a second copy of a text box
        return ""
    parts = [_text(child, notes, styles, element if name == "p" else paragraph) for child in element]
    text = "".join(parts)
    if name == "tr":
        cells = (part for child, part in zip(element, parts, strict=True) if tag(child) in ("tc", "sdt"))
        return _NEXT_CELL.join(" ".join(_barred(cell).split()) for cell in cells) + "\n"
    fonts = [element, *_styles_of(element, paragraph, styles)] if name == "r" and text.strip() else []
    if _has(fonts, "vanish"):
        notes.append(f"Hidden text is left out: {text}")
        return ""
    if name in ("del", "moveFrom") or _has(fonts, "strike") or _has(fonts, "dstrike"):
        return struck_out(text)
    return f"{text}\n" if name == "p" else _MARKS.get(name, text)


def _styles_of(run: Element, paragraph: Element | None, styles: dict[str, Element]) -> Iterator[Element]:
    """The run's style and then its paragraph's, each followed by those that it is based on."""
    for named in (run.find("{*}rPr/{*}rStyle"), None if paragraph is None else paragraph.find("{*}pPr/{*}pStyle")):
        reference = named
        for _ in range(_DEEPEST_STYLE):
            if reference is None or (style := styles.get(attributes(reference).get("val", ""))) is None:
                break
            yield style
            reference = style.find("{*}basedOn")


def _has(fonts: list[Element], effect: str) -> bool:
    """The first that speaks of the effect settles it."""
    said = (each for font in fonts for each in font.iterfind(f"{{*}}rPr/{{*}}{effect}"))
    return next((attributes(each).get("val") not in ("0", "false") for each in said), False)
