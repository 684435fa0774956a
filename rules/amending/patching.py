"""Changes single values in a pack's text, and leaves every other character where its author put it."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import yaml

from rules.amending.provisions import written
from rules.errors import InputError
from rules.files.source import Source
from rules.files.yaml_loader import with_loader

# Stands in a list for an item that is to go.
REMOVED = object()


@dataclass
class _Node:
    """Unlike PyYAML's own tree, this keeps an alias apart from what it names."""

    event: Any
    start: int
    end: int
    children: list["_Node"] = field(default_factory=list)


def editable(value: Any) -> Any:
    """Return a copy in which nothing is shared, so that a change to one alias leaves the others alone."""
    if isinstance(value, dict):
        return {key: editable(item) for key, item in value.items()}
    return [editable(item) for item in value] if isinstance(value, list) else value


def patched(text: str, values: dict[str, Any]) -> str:
    """Return the text, changed as little as will make it say `values`. It is read back, to be sure that it does.

    An alias is written out only if it must now differ from its anchor.
    """
    patcher, result = _Patcher(text), text
    patcher.visit(with_loader(_tree, text), written(text), values)
    for start, end, new in sorted(patcher.edits, reverse=True):
        result = result[:start] + new + result[end:]
    with suppress(InputError):
        if written(result) == _kept(values):
            return result
    raise InputError("The pack is laid out in a way that the form cannot change. Edit its text instead.")


def _tree(text: str, loader: type[yaml.SafeLoader]) -> _Node:
    enclosing = [_Node(None, 0, 0)]
    events: Iterator[Any] = yaml.parse(text, loader)
    for event in events:
        start, end = event.start_mark.index, event.end_mark.index
        if isinstance(event, yaml.CollectionEndEvent):
            done = enclosing.pop()
            done.end = end if done.event.flow_style else done.children[-1].end
        elif isinstance(event, yaml.NodeEvent):
            node = _Node(event, start, start + len(text[start:end].rstrip()))
            enclosing[-1].children.append(node)
            if isinstance(event, yaml.CollectionStartEvent):
                enclosing.append(node)
    return enclosing[0].children[0]


class _Patcher:
    def __init__(self, text: str) -> None:
        self.text = text
        self.edits: list[tuple[int, int, str]] = []
        self.anchors: dict[str | None, Any] = {}  # what each will stand for

    def visit(self, node: _Node, old: Any, new: Any) -> None:
        event = node.event
        if isinstance(event, yaml.AliasEvent):
            if self.anchors.get(event.anchor, REMOVED) != _kept(new):
                self.edits.append((node.start, node.end, _flow(new)))
            return
        if isinstance(event, yaml.MappingStartEvent) and old and isinstance(new, dict) and old.keys() <= new.keys():
            self._mapping(node, old, new)
        elif isinstance(event, yaml.SequenceStartEvent) and _has_same_items(node, old, new):
            self._list(node, old, new)
        elif old != new:
            anchor = f"&{event.anchor} " if event.anchor else ""
            # A block list may stand at its key's own indentation, and a list in brackets may not.
            indent = "  " if node.children and not event.flow_style and not anchor else ""
            self.edits.append((node.start, node.end, indent + anchor + _flow(new)))
        self.anchors[event.anchor] = _kept(new)

    def _mapping(self, node: _Node, old: dict[str, Any], new: dict[str, Any]) -> None:
        pairs = dict(zip((key.event.value for key in node.children[::2]), node.children[1::2], strict=True))
        inherited = dict(self._merged(pairs.pop("<<"))) if "<<" in pairs else {}
        names = {str(key): key for key in old}
        for name, child in pairs.items():
            self.visit(child, old[names[name]], new[names[name]])
        last = node.children[-2]
        between = ", " if node.event.flow_style else "\n" + " " * last.event.start_mark.column
        for key, value in new.items():
            if str(key) not in pairs and inherited.get(key, REMOVED) != _kept(value):
                self.edits.append((last.start, last.start, f"{key}: {_flow(value)}{between}"))

    def _merged(self, node: _Node) -> Iterator[tuple[str, Any]]:
        """What a `<<` brings in. If its anchor has gone, it brings in nothing."""
        for alias in reversed(node.children or [node]):
            if isinstance(alias.event, yaml.AliasEvent):
                if alias.event.anchor not in self.anchors:
                    self.edits.append((alias.start, alias.end, "{}"))
                yield from self.anchors.get(alias.event.anchor, {}).items()

    def _list(self, node: _Node, old: list[Any], new: list[Any]) -> None:
        for child, before, after in zip(node.children, old, new, strict=True):
            if after is REMOVED:
                line = self.text.rfind("\n", 0, self.text.rfind("-", 0, child.start)) + 1
                self.edits.append((line, self.text.find("\n", child.end) + 1 or len(self.text), ""))
            else:
                self.visit(child, before, after)


def _has_same_items(node: _Node, old: list[Any], new: Any) -> bool:
    if not isinstance(new, list) or len(old) != len(new):
        return False
    return REMOVED not in new or (bool(_kept(new)) and not node.event.flow_style)


def _kept(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _kept(item) for key, item in value.items()}
    return [_kept(item) for item in value if item is not REMOVED] if isinstance(value, list) else value


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, _kept(value))) + "]"
    with suppress(InputError):
        if isinstance(value, str) and value[:1].isalnum() and Source("A value", f"[{value}]").data() == [value]:
            return value
    return json.dumps(value, ensure_ascii=False)
