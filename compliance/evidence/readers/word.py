"""A docx file as text."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from compliance.evidence.readers.packages import Package, attributes, tag
from compliance.evidence.readers.shown import Opened, of_text

_MARKS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_BESIDE = {"header": "A header", "footer": "A footer", "footnotes": "A footnote", "endnotes": "An endnote"}


def open_docx(package: Package) -> Opened:
    notes = ["This is the text alone, without its layout, list numbers or pictures."]
    text = _text(package.root(package.main), notes).strip()
    for kind, label in {**_BESIDE, "comments": "A comment"}.items():
        for root in map(package.root, package.related(package.main, kind)):
            items = [root] if kind in ("header", "footer") else root
            notes += [f"{label} reads: {said}" for item in items if (said := _text(item, []).strip())]
    return replace(of_text(text, notes), attached=package.attached())


def _text(element: Element, notes: list[str]) -> str:
    name = tag(element)
    if name in ("t", "delText"):
        return element.text or ""
    if name in ("pPr", "Fallback"):  # tab stops, and a second copy of a text box
        return ""
    parts = [_text(child, notes) for child in element]
    text = "".join(parts)
    if name == "tr":
        cells = (part for child, part in zip(element, parts, strict=True) if tag(child) in ("tc", "sdt"))
        return " | ".join(" ".join(cell.split()) for cell in cells) + "\n"
    if name == "r" and text.strip() and _has(element, "vanish"):
        notes.append(f"Hidden text is left out: {text}")
        return ""
    if text.strip() and (name in ("del", "moveFrom") or _has(element, "strike") or _has(element, "dstrike")):
        return f"[struck out: {text}]"
    return f"{text}\n" if name == "p" else _MARKS.get(name, text)


def _has(run: Element, style: str) -> bool:
    return any(attributes(each).get("val") not in ("0", "false") for each in run.iterfind(f"{{*}}rPr/{{*}}{style}"))
