"""JSON and YAML text read safely, with errors that name the file and the place in it."""

import codecs
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from rules import words
from rules.errors import InputError
from rules.files import bounds
from rules.files.syntax_faults import json_fault, no_break_space, yaml_fault
from rules.files.yaml_loader import NO_CHARACTER, with_loader

Place = tuple[str | int, ...]
M = TypeVar("M", bound=BaseModel)

MAX_FILE_BYTES = 50 * 2**20
MAX_JSON_VALUES = 2_000_000
_LONGEST_LOCATED = 500_000  # characters; finding a fault's line takes about a second for this many
_ESCAPED_SURROGATE = re.compile(r"\\(?:u|U0000)[dD][89a-fA-F]")

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Model(BaseModel):
    """Base of everything read from a file: a misspelt key is an error, not a default."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False, str_strip_whitespace=True
    )


class PlacedError(InputError):
    """A fault found after parsing, at a known place in the data."""

    def __init__(self, place: Place, problem: str) -> None:
        super().__init__(f"{path_of(place)}: {problem}" if place else problem)
        self.place = place
        self.problem = problem


class PlacedErrors(PlacedError):
    """Several faults that were found together. It has the place and the problem of the first."""

    def __init__(self, errors: Sequence[PlacedError]) -> None:
        super().__init__(errors[0].place, errors[0].problem)
        self.errors = errors


def each_of(error: PlacedError) -> Sequence[PlacedError]:
    """Return the faults that an error stands for."""
    return error.errors if isinstance(error, PlacedErrors) else [error]


@contextmanager
def noting(found: list[PlacedError]) -> Iterator[None]:
    """Add the block's faults to `found` and carry on, so that one run can name them all."""
    try:
        yield
    except PlacedError as error:
        found += each_of(error)


def raise_all(found: Sequence[PlacedError]) -> None:
    """Raise the faults as one error, if there are any."""
    if found:
        raise found[0] if len(found) == 1 else PlacedErrors(found)


@contextmanager
def placing(place: Place, caught: type[Exception] = ValueError) -> Iterator[None]:
    """Raise a `caught` error of the block again as a PlacedError at `place`, with the same words."""
    try:
        yield
    except caught as error:
        raise PlacedError(place, str(error)) from error


class _RepeatedKey(ValueError):
    pass


def marked_encoding(start: bytes) -> str | None:
    """Return the encoding that a file's first bytes show: a byte-order mark, or UTF-16's zero bytes."""
    for bom, encoding in _BOMS:
        if start.startswith(bom):
            return encoding
    if re.match(rb"(?:[^\0]\0){4}", start):
        return "utf-16-le"
    if re.match(rb"(?:\0[^\0]){4}", start):
        return "utf-16-be"
    return None


def path_of(place: Sequence[str | int]) -> str:
    """Write a place in the data as a path, such as `cases[0].kind`."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part!s:.200}" for part in place).lstrip(".")


def problems_of(error: ValidationError, most: int | None = None, model: type | None = None) -> list[PlacedError]:
    """Turn Pydantic's errors, or the first `most` of them, into placed errors in plain words.

    With the `model` that was being read, a misspelt key comes with the one that was likely meant.
    """
    details = error.errors(include_url=False, include_context=False)
    # Pydantic counts only the good items of a list, so it calls one too short whose items are all bad.
    holders = {detail["loc"][:end] for detail in details for end in range(len(detail["loc"]))}
    details = [detail for detail in details if detail["type"] != "too_short" or detail["loc"] not in holders]
    return [PlacedError(detail["loc"], _describe(detail) + _guess(detail, model)) for detail in details[:most]]


def fields_at(kind: Any, place: Place) -> list[str]:
    """Return the keys that a model takes at a place in its data."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        if not place:
            return list(kind.model_fields)
        field = kind.model_fields.get(str(place[0]))
        return fields_at(field.annotation, place[1:]) if field else []
    inner = place[1:] if get_origin(kind) in {dict, list, tuple} else place
    return [name for each in get_args(kind) for name in fields_at(each, inner)]


@dataclass(frozen=True)
class Source:
    """The text of a JSON or YAML file, with the name by which errors refer to it.

    A name that ends in `.json` is read as JSON, and any other as YAML. Decimals, dates and times stay text until a
    model reads them, so that no digit is lost.
    """

    name: str
    text: str

    @classmethod
    def read(cls, path: Path) -> "Source":
        """Read a file, or raise an InputError if it cannot be read, is too large or is not text."""
        try:
            with path.open("rb") as file:
                raw = b"" if (size := path.stat().st_size) > MAX_FILE_BYTES else file.read(MAX_FILE_BYTES + 1)
            if max(size, len(raw)) > MAX_FILE_BYTES:  # a pipe states no size
                raise InputError(f"{path}: the file is over the limit of {MAX_FILE_BYTES // 2**20} MB. Split it.")
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from error
        return cls.decoded(str(path), raw)

    @classmethod
    def decoded(cls, name: str, raw: bytes) -> "Source":
        """Take a file's bytes, or raise an InputError if they are not text."""
        try:
            return cls(name, raw.decode(marked_encoding(raw) or "utf-8"))
        except UnicodeDecodeError as error:
            line = raw.count(b"\n", 0, error.start) + 1
            raise InputError(f"{name}, line {line}: not UTF-8 text. Save the file as UTF-8.") from error

    def parse(self, model: type[M]) -> M:
        """Return the data as an instance of the model, or raise an InputError that lists the faults by line."""
        data = self.data()
        if not isinstance(data, dict):
            found = "is empty" if data is None else "does not hold a mapping of names to values"
            raise InputError(f"{self.name}: the file {found}")
        try:
            return model.model_validate(data)
        except ValidationError as error:
            listed = map(self.locate, problems_of(error, bounds.LISTED_ERRORS, model))
            raise InputError("\n".join([*listed, *bounds.unlisted(error.error_count())])) from error

    def locate(self, error: PlacedError) -> str:
        """Return an error's message with the file's name, and with the line of its place if that can be found."""
        if isinstance(error, PlacedErrors):
            listed = map(self.locate, error.errors[: bounds.LISTED_ERRORS])
            return "\n".join([*listed, *bounds.unlisted(len(error.errors))])
        line = self.line_of(error.place)
        return f"{self.name}, line {line}: {error}" if line else f"{self.name}: {error}"

    def data(self) -> object:
        """Return the data as plain mappings and lists, or None if the file is empty."""
        if not self.text.strip():
            return None
        try:
            data = self._json() if self._is_json else with_loader(yaml.load, self.text)
            if _ESCAPED_SURROGATE.search(self.text):  # JSON joins a pair of them into one character
                json.dumps(data, ensure_ascii=False, skipkeys=True, default=str).encode()
            return data
        except UnicodeEncodeError as error:
            raise InputError(f"{self.name}: {NO_CHARACTER}: U+{ord(error.object[error.start]):04X}") from error
        except json.JSONDecodeError as error:
            cause = json_fault(self.text, error.pos) or error.msg
            raise InputError(f"{self.name}, line {error.lineno}, column {error.colno}: {cause}") from error
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark
            where = f", line {mark.line + 1}, column {mark.column + 1}" if mark else ""
            cause = (mark and yaml_fault(self.text, mark.index)) or f"{error.problem}{no_break_space(self.text)}"
            raise InputError(f"{self.name}{where}: {cause}") from error
        except (yaml.YAMLError, ValueError) as error:
            raise InputError(f"{self.name}: {error}") from error
        except RecursionError as error:
            raise InputError(f"{self.name}: the data is nested too deeply") from error

    @property
    def _is_json(self) -> bool:
        return self.name.lower().endswith(".json")

    def _json(self) -> object:
        if bounds.holds_more_values(self.text, MAX_JSON_VALUES):
            raise ValueError(f"the file holds more than {MAX_JSON_VALUES:,} values. Split it.")
        try:
            return json.loads(self.text, parse_float=str, parse_constant=str, object_pairs_hook=_unique_keys)
        except _RepeatedKey:
            if len(self.text) <= _LONGEST_LOCATED:
                self.nodes()  # raises the same fault, with its line
            raise

    def nodes(self) -> yaml.Node | None:
        """Return the YAML parser's tree, since only it knows lines. JSON is YAML too, but for its tabs."""
        text = self.text.replace("\t", " ") if self._is_json else self.text
        node: yaml.Node | None = with_loader(yaml.compose, text)
        return node

    @cached_property
    def _root(self) -> yaml.Node | None:
        try:
            return self.nodes() if len(self.text) <= _LONGEST_LOCATED else None
        except (yaml.YAMLError, RecursionError, ValueError):
            return None

    def line_of(self, place: Place) -> int | None:
        """Return the line of a place in the data, or of the nearest place that would hold it."""
        if (node := self._root) is None:
            return None
        line: int = node.start_mark.line
        for part in place:
            if isinstance(node, yaml.MappingNode):
                for key, value in node.value:
                    if key.value == part:
                        node, line = value, key.start_mark.line
                        break
            elif isinstance(node, yaml.SequenceNode) and isinstance(part, int) and part < len(node.value):
                node = node.value[part]
                line = node.start_mark.line
        return line + 1


def _unique_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(pairs) > bounds.MAX_KEYS:
        raise ValueError(bounds.TOO_MANY_KEYS)
    mapping: dict[str, object] = {}
    for key, value in pairs:
        if key in mapping:
            raise _RepeatedKey(f"{words.given(key)} is given twice")
        mapping[key] = value
    return mapping


def _guess(detail: ErrorDetails, model: type | None) -> str:
    if model and detail["type"] == "extra_forbidden":
        return words.guess(detail["loc"][-1], fields_at(model, detail["loc"][:-1]))
    if model and detail["type"] == "literal_error":
        return words.guess(detail["input"], re.findall(r"'(\w+)'", detail["msg"]))
    return ""


def _describe(detail: ErrorDetails) -> str:
    match detail["type"]:
        case "missing":
            return "is missing"
        case "extra_forbidden":
            return "is not a known field"
        case "string_type" if detail["input"] is None:
            return "has no value"
        case "model_type" | "model_attributes_type" | "dict_type" | "mapping_type" | "dataclass_type":
            return "should be a mapping of names to values"
        case "list_type" | "tuple_type" | "set_type" | "frozen_set_type":
            return "should be a list"
        case "string_pattern_mismatch" if "'^[a-z" in detail["msg"]:
            joiner = "_" if "_]" in detail["msg"] else "-"
            return f"should be small letters and digits, joined by {joiner}, not {words.given(detail['input'])}"
        case "decimal_type":
            return "should be a number"
        case "too_short" | "too_long":  # "Tuple should have at least 1 item after validation, not 0"
            return detail["msg"].partition(" ")[2].partition(" after validation")[0]
        case "value_error":
            return detail["msg"].removeprefix("Value error, ")
    given = detail["input"]
    return detail["msg"] + (f" (got {words.given(given)})" if isinstance(given, str | int) else "")
