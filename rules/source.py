"""JSON and YAML text read safely, with errors that name the file and the place in it."""

import codecs
import json
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from rules.errors import InputError
from rules.syntax_faults import json_fault, no_break_space, yaml_fault

Place = tuple[str | int, ...]
M = TypeVar("M", bound=BaseModel)
T = TypeVar("T")

_MAX_NODES = 1_000_000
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


class _RepeatedKey(ValueError):
    pass


class _Loader(yaml.SafeLoader):
    """Leaves decimals, dates and times as text: YAML 1.1 would make 30.10 a float, 10:00 a number and NO false."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        # Checked before `<<` is expanded, since a merge may rightly repeat a key.
        node, seen = super().compose_mapping_node(anchor), set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(problem=f"'{key.value}' is given twice", problem_mark=key.start_mark)
                seen.add(key.value)
        return node

    def construct_document(self, node: yaml.Node) -> Any:
        _check_size(node)
        return super().construct_document(node)

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        try:
            return super().construct_object(node, deep)
        except (AttributeError, LookupError, ValueError) as error:  # how PyYAML meets `!!bool maybe`
            raise yaml.MarkedYAMLError(
                problem="the value does not fit its tag", problem_mark=node.start_mark
            ) from error


for _tag, _pattern in (
    ("bool", "true|True|TRUE|false|False|FALSE"),
    ("int", "-?(0|[1-9][0-9]{0,17})"),
    ("null", "~|null|Null|NULL|"),
    ("merge", "<<"),
):
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)


class _FastLoader(_Loader):
    """The same, on libyaml's parser. Its own composer would overflow the C stack on deep nesting."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        parser = yaml.CSafeLoader(text)
        vars(self).update({name: getattr(parser, name) for name in ("check_event", "peek_event", "get_event")})


def with_loader(read: Callable[[str, Any], T], text: str) -> T:
    """libyaml is several times faster, but lax about tabs, and words its faults in ways that we do not explain."""
    if yaml.__with_libyaml__ and "\t" not in text:
        with suppress(yaml.YAMLError):
            return read(text, _FastLoader)
    return read(text, _Loader)


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes show: a byte-order mark, or UTF-16's zero bytes."""
    for bom, encoding in _BOMS:
        if start.startswith(bom):
            return encoding
    if re.match(rb"(?:[^\0]\0){4}", start):
        return "utf-16-le"
    if re.match(rb"(?:\0[^\0]){4}", start):
        return "utf-16-be"
    return None


def path_of(place: Sequence[str | int]) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")


def problems_of(error: ValidationError) -> list[PlacedError]:
    return [PlacedError(detail["loc"], _describe(detail)) for detail in error.errors()]


@dataclass(frozen=True)
class Source:
    name: str
    text: str

    @classmethod
    def read(cls, path: Path) -> "Source":
        try:
            raw = path.read_bytes()
            return cls(str(path), raw.decode(marked_encoding(raw) or "utf-8"))
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from error
        except UnicodeDecodeError as error:
            line = raw.count(b"\n", 0, error.start) + 1
            raise InputError(f"{path}, line {line}: not UTF-8 text. Save the file as UTF-8.") from error

    def parse(self, model: type[M]) -> M:
        data = self.data()
        if not isinstance(data, dict):
            found = "is empty" if data is None else "does not hold a mapping of names to values"
            raise InputError(f"{self.name}: the file {found}")
        try:
            return model.model_validate(data)
        except ValidationError as error:
            raise InputError("\n".join(map(self.locate, problems_of(error)))) from error

    def locate(self, error: PlacedError) -> str:
        line = self._line_of(error.place)
        return f"{self.name}, line {line}: {error}" if line else f"{self.name}: {error}"

    def data(self) -> object:
        if not self.text.strip():
            return None
        try:
            if self._is_json:
                return self._json()
            return with_loader(yaml.load, self.text)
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
        try:
            return json.loads(self.text, parse_float=str, parse_constant=str, object_pairs_hook=_unique_keys)
        except _RepeatedKey:
            self.nodes()  # raises the same fault, with its line
            raise

    def nodes(self) -> yaml.Node | None:
        """Only the YAML parser knows lines. JSON is YAML too, but for its tabs."""
        text = self.text.replace("\t", " ") if self._is_json else self.text
        node: yaml.Node | None = with_loader(yaml.compose, text)
        return node

    def _line_of(self, place: Place) -> int | None:
        try:
            node = self.nodes()
        except (yaml.YAMLError, RecursionError):
            return None
        if node is None:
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
    mapping: dict[str, object] = {}
    for key, value in pairs:
        if key in mapping:
            raise _RepeatedKey(f"'{key}' is given twice")
        mapping[key] = value
    return mapping


def _check_size(root: yaml.Node) -> None:
    """Aliases can make a small file stand for an enormous or an endless value."""
    pending = [root]
    for _ in range(_MAX_NODES):
        if not pending:
            return
        node = pending.pop()
        if isinstance(node, yaml.MappingNode):
            pending.extend(value for _, value in node.value)
        elif isinstance(node, yaml.SequenceNode):
            pending.extend(node.value)
        if len(pending) > _MAX_NODES:
            break
    raise ValueError(f"the file expands to more than {_MAX_NODES:,} values")


def _describe(detail: ErrorDetails) -> str:
    match detail["type"]:
        case "missing":
            return "is missing"
        case "extra_forbidden":
            return "is not a known field"
        case "string_type" if detail["input"] is None:
            return "has no value"
        case "model_type" | "dict_type":
            return "should be a mapping of names to values"
        case "value_error":
            return detail["msg"].removeprefix("Value error, ")
    given = detail["input"]
    return detail["msg"] + (f" (got {given!r:.60})" if isinstance(given, str | int) else "")
