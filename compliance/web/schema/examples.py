"""Gives an example to each body and required parameter that has none, from the names and types of its fields."""

import re
from collections.abc import Iterator
from typing import Any

from compliance.web.schema.parts import Json, operations, resolved
from compliance.web.schema.vocabulary import BY_FORMAT, BY_NAME, BY_TYPE

_TYPES = {"string": str, "integer": int, "number": float, "boolean": bool, "object": dict, "array": list}


def add_examples(result: Json, **_: Any) -> Json:
    for _path, _method, operation in operations(result):
        for parameter in operation.get("parameters", ()):
            if parameter.get("required") and _lacks_example(parameter):
                parameter["example"] = _Examples(result, sent=True).of(parameter["schema"], parameter["name"])
        bodies = [
            (operation.get("requestBody", {}), True),
            *((each, False) for each in operation["responses"].values()),
        ]
        for body, sent in bodies:
            for media in filter(_lacks_example, body.get("content", {}).values()):
                media["example"] = _Examples(result, sent).of(media.get("schema", {}), "")
    return result


def _lacks_example(part: Json) -> bool:
    return not part.keys() & {"example", "examples"}


class _Examples:
    def __init__(self, document: Json, sent: bool) -> None:
        self.document = document
        self.sent = sent

    def of(self, schema: Json, name: str, within: tuple[str, ...] = ()) -> Any:
        """`within` names the components that hold the field, the nearest last."""
        if "$ref" in schema:
            return self.of(resolved(schema, self.document), name, (*within, schema["$ref"].split("/")[-1]))
        if options := schema.get("allOf") or schema.get("oneOf") or schema.get("anyOf"):
            return self.of(options[0], name, within)
        for value in _candidates(schema, name, within):
            if _fits(value, schema):
                return value
        if "properties" in schema:
            return self._object(schema, within)
        if "items" in schema:
            count = 0 if len(set(within)) < len(within) else max(1, schema.get("minItems", 1))  # it may hold itself
            return [self.of(schema["items"], name, within) for _ in range(count)]
        plain = [*schema.get("enum", ()), BY_FORMAT.get(schema.get("format", "")), *BY_TYPE, schema.get("minimum")]
        return next((value for value in plain if value is not None and _fits(value, schema)), None)

    def _object(self, schema: Json, within: tuple[str, ...]) -> Json:
        """An answer shows every field. A request shows those that it needs, or its first if it needs none."""
        fields = schema["properties"]
        names = (schema.get("required") or list(fields)[:1]) if self.sent else fields
        return {name: self.of(field, name, within) for name, field in fields.items() if name in names}


def _candidates(schema: Json, name: str, within: tuple[str, ...]) -> Iterator[Any]:
    if "example" in schema:
        yield schema["example"]
    yield from schema.get("examples", ())
    component = within[-1] if within else ""
    for key in (f"{component}.{name}", f"{component.removesuffix('Request')}.{name}", name, name.rpartition("_")[2]):
        yield from BY_NAME.get(key, ())
    if "default" in schema:
        yield schema["default"]


def _fits(value: Any, schema: Json) -> bool:
    types = schema.get("type", [*_TYPES, "null"])
    types = [types] if isinstance(types, str) else types
    if value is None:
        return "null" in types
    if not any(type(value) is _TYPES.get(each) for each in types) or value not in schema.get("enum", [value]):
        return False
    match value:
        case str():
            shapes = (_SHAPES.get(schema.get("format", ""), ""), schema.get("pattern", ""))
            long_enough = schema.get("minLength", 0) <= len(value) <= schema.get("maxLength", len(value))
            return long_enough and all(re.search(shape, value) for shape in shapes)
        case list():
            return all(_fits(item, schema.get("items", {})) for item in value) and "$ref" not in schema.get("items", {})
        case dict():
            return "properties" not in schema
    return bool(schema.get("minimum", value) <= value <= schema.get("maximum", value))


_SHAPES = {
    "date": r"^\d{4}-\d\d-\d\d$",
    "date-time": r"^\d{4}-\d\d-\d\dT",
    "decimal": r"^-?\d+(\.\d+)?$",
    "email": "@",
    "uri": "://",
    "uuid": "^[0-9a-f-]{36}$",
}
