"""Finding things in an OpenAPI document."""

from collections.abc import Iterator
from typing import Any

Json = dict[str, Any]


def operations(document: Json) -> Iterator[tuple[str, str, Json]]:
    """Yield the path, the method and the description of each operation."""
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            yield path, method, operation


def resolved(part: Json, document: Json) -> Json:
    """Return what a `$ref` points to, or the part itself."""
    if "$ref" not in part:
        return part
    kind, name = part["$ref"].split("/")[-2:]
    return resolved(document["components"][kind][name], document)


def add_success_header(document: Json, name: str, header: Json, only: str = "") -> None:
    """Declare a header on each successful answer, or `only` on those to one method."""
    document["components"].setdefault("headers", {})[name] = header
    for _path, method, operation in operations(document):
        for status, answer in operation["responses"].items():
            if status.startswith("2") and only in ("", method):
                answer.setdefault("headers", {})[name] = {"$ref": f"#/components/headers/{name}"}
