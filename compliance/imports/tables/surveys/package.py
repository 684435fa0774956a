"""The parts of a zipped workbook, and the XML in them."""

import posixpath
from collections.abc import Iterator
from typing import Any
from xml.parsers.expat import ExpatError
from zipfile import ZipFile

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from compliance.imports.tables import archives, limits
from compliance.imports.tables.report import Unreadable
from compliance.imports.tables.surveys.survey import DAMAGED

Attributes = dict[str, str]


class LocalNames(dict[str, str]):
    """Names without their namespaces, which differ between editions of a format."""

    def __missing__(self, name: str) -> str:
        if len(self) > limits.XML_NAMES:
            self.clear()
        local = self[name] = name.rpartition("}")[2]
        return local


class Listener:
    """Hears a part's XML as it passes. No tree is built."""

    def __init__(self) -> None:
        self.names = LocalNames()

    def start(self, tag: str, attributes: Attributes) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    def text(self, text: str) -> None:
        pass

    def local(self, attributes: Attributes) -> Attributes:
        return {self.names[name]: value for name, value in attributes.items()}


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {each.filename.replace("\\", "/").lower(): each for each in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    def chunks(self, part: str) -> Iterator[bytes]:
        """A part that the workbook lacks is empty."""
        if member := self._members.get(part.lower()):
            yield from archives.chunks(self._archive, member)

    def parse(self, part: str, listener: Listener) -> None:
        expat: Any = DefusedXMLParser(forbid_dtd=True).parser
        expat.ordered_attributes = False
        expat.StartElementHandler, expat.EndElementHandler = listener.start, listener.end
        expat.CharacterDataHandler, expat.DefaultHandlerExpand = listener.text, None
        try:
            for number, chunk in enumerate(self.chunks(part)):
                expat.Parse(chunk if number else chunk.lstrip())
        except (ExpatError, DefusedXmlException, LookupError, ValueError) as error:
            raise Unreadable(DAMAGED) from error

    def elements(self, part: str, *names: str) -> list[tuple[str, Attributes]]:
        """Those with these names, in order."""
        self.parse(part, found := _Elements(names))
        return found.elements

    def relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by ID. The package itself is the part ""."""
        folder, name = posixpath.split(part)
        found = {}
        for _, each in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship"):
            target = each.get("Target", "")
            path = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            found[each.get("Id", "")] = each.get("Type", "").rpartition("/")[2], path if path in self else target
        return found

    def main_part(self) -> str:
        listing = self._members.get("_rels/.rels")
        if listing and listing.file_size > limits.ZIP_LISTING_BYTES:  # this is read outside the sandbox
            raise Unreadable(DAMAGED)
        named = (path for kind, path in self.relations("").values() if kind == "officeDocument" and path in self)
        return next(named, "xl/workbook.xml")


class _Elements(Listener):
    def __init__(self, wanted: tuple[str, ...]) -> None:
        super().__init__()
        self._wanted = wanted
        self.elements: list[tuple[str, Attributes]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if self.names[tag] in self._wanted:
            if len(self.elements) >= limits.STYLES:
                raise Unreadable(DAMAGED)
            self.elements.append((self.names[tag], self.local(attributes)))
