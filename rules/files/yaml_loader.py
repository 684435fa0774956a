"""YAML as the project reads it: no guessed types, no repeated keys, and a bound on what aliases expand to."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import repeat
from typing import Any, ClassVar, TypeVar

import yaml

from rules import words
from rules.files import bounds

T = TypeVar("T")

NO_CHARACTER = "an escape stands for no character"
_MAX_NODES = 1_000_000
_MAX_CHARACTERS = 50_000_000
_TOO_MANY = f"the file expands to more than {_MAX_NODES:,} values"


class _Loader(yaml.SafeLoader):
    """Leaves decimals, dates and times as text: YAML 1.1 would make 30.10 a float, 10:00 a number and NO false."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    _composed = 0

    def scan_flow_scalar(self, style: Any) -> Any:
        try:
            return super().scan_flow_scalar(style)
        except (OverflowError, ValueError) as error:
            raise yaml.MarkedYAMLError(problem=NO_CHARACTER, problem_mark=self.get_mark()) from error

    def compose_node(self, parent: Any, index: Any) -> yaml.Node | None:
        self._composed += 1
        if self._composed > 2 * _MAX_NODES:  # a value and its name are two nodes
            raise ValueError(_TOO_MANY)
        if isinstance(parent, yaml.MappingNode) and len(parent.value) >= bounds.MAX_KEYS:
            raise ValueError(f"line {parent.start_mark.line + 1}: {bounds.TOO_MANY_KEYS}")
        return super().compose_node(parent, index)

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        # Checked before `<<` is expanded, since a merge may rightly repeat a key.
        node, seen = super().compose_mapping_node(anchor), set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f"{words.given(key.value)} is given twice", problem_mark=key.start_mark
                    )
                seen.add(key.value)
        return node

    def construct_document(self, node: yaml.Node) -> Any:
        _check_size(node)
        return super().construct_document(node)

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        try:
            return super().construct_object(node, deep)
        except (AttributeError, LookupError, OverflowError, ValueError) as error:  # how PyYAML meets `!!bool maybe`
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
        for method in ("check_event", "peek_event", "get_event"):
            setattr(self, method, getattr(parser, method))


def with_loader(read: Callable[[str, Any], T], text: str) -> T:
    """Call `read` on the text with the fast loader, and with the plain one if that fails or may be wrong.

    libyaml is several times faster, but lax about tabs, and words its faults in ways that we do not explain.
    """
    if max(text.count("\n"), text.count(",")) > _MAX_NODES:
        raise ValueError(f"the file has more than {_MAX_NODES:,} lines or commas. Split it.")
    if yaml.__with_libyaml__ and "\t" not in text:
        with suppress(yaml.YAMLError):
            return read(text, _FastLoader)
    return read(text, _Loader)


def _check_size(root: yaml.Node) -> None:
    """Aliases can make a small file stand for an enormous or an endless value."""
    sizes: dict[yaml.Node, tuple[int, int] | None] = {}

    def size_of(node: yaml.Node) -> tuple[int, int]:
        """Its values and its characters. What an alias names is measured only once."""
        if isinstance(node, yaml.ScalarNode):
            return 1, len(node.value)
        if node not in sizes:
            sizes[node], values, characters = None, 1, 0
            for key, item in node.value if isinstance(node, yaml.MappingNode) else zip(repeat(None), node.value):
                size = size_of(item)
                values, characters = values + size[0], characters + size[1] + (size_of(key)[1] if key else 0)
            sizes[node] = values, characters
        found = sizes[node]
        if found is None or found[0] > _MAX_NODES:  # None if it holds itself
            raise ValueError(_TOO_MANY)
        if found[1] > _MAX_CHARACTERS:
            raise ValueError(f"the file expands to more than {_MAX_CHARACTERS:,} characters")
        return found

    size_of(root)
