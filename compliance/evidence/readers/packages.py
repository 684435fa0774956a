"""The zip of XML parts that an xlsx or docx file is."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from compliance.evidence.readers.shown import Attached

_CHUNK, _OVERLAP = 2**20, 2**14


def tag(element: Element) -> str:
    """Return an element's tag without its namespace, which differs between the strict and the transitional standard."""
    return element.tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """Return an element's attributes, named without their namespaces."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def is_on(value: str | None) -> bool:
    """Tell whether an XML attribute says true."""
    return value in ("1", "true")


class Package:
    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._names = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}
        self.main = self.related("", "officeDocument")[0]

    def root(self, part: str) -> Element:
        root: Element = ElementTree.fromstring(self._archive.read(self._names[part]))
        return root

    def stream(self, part: str, *tags: str) -> Iterator[Element]:
        """Each element with one of these tags, which is emptied once the caller has seen it."""
        for _, element in ElementTree.iterparse(self._archive.open(self._names[part])):
            if tag(element) in tags:
                yield element
                element.clear()

    def search(self, part: str, sign: bytes, pattern: re.Pattern[bytes]) -> Iterator[re.Match[bytes]]:
        """Short matches that lie near `sign`, some of them twice. It is far quicker than parsing a long part."""
        with self._archive.open(self._names[part]) as file:
            window = b""
            while chunk := file.read(_CHUNK):
                window = window[-_OVERLAP:] + chunk
                if sign in window:
                    yield from pattern.finditer(window)

    def relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by id. Nothing outside the file is followed."""
        folder, name = posixpath.split(part)
        if (listing := posixpath.join(folder, "_rels", f"{name}.rels")) not in self._names:
            return {}
        found = {}
        for each in self.root(listing):
            path = posixpath.join("/", folder, unquote(each.get("Target", "")).replace("\\", "/"))
            if (target := posixpath.normpath(path).lstrip("/").lower()) in self._names:
                found[each.get("Id", "")] = each.get("Type", "").rpartition("/")[2], target
        return found

    def related(self, part: str, *kinds: str) -> list[str]:
        return [target for kind, target in self.relations(part).values() if kind in kinds]

    def attached(self) -> list[Attached]:
        """Pasted pictures and embedded files."""
        return [
            Attached(posixpath.basename(path), partial(self._archive.read, name))
            for path, name in self._names.items()
            if posixpath.basename(posixpath.dirname(path)) in ("media", "embeddings") and posixpath.basename(path)
        ]
