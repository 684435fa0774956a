"""Which elements of an HTML page its style sheets strike out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

_STYLE = re.compile(r"<style\b[^<>]*>(.*?)(?:</style|\Z)", re.IGNORECASE | re.DOTALL)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_DECORATION = re.compile(r"text-(decoration|decoration-line|line-through)\s*:([^;]*)", re.IGNORECASE)
_HIDES = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_SIMPLE = re.compile(r"(?:\*|[\w-]++)?+(?:[.#][\w-]++)*+")
_MOST_RULES = 200


@dataclass(frozen=True)
class _Rule:
    """`path` holds the names that the element and some of its ancestors must have, outermost first."""

    path: list[set[str]]
    strikes: bool

    @property
    def specificity(self) -> tuple[int, int, int]:
        marks = [name[0] for names in self.path for name in names]
        return marks.count("#"), marks.count("."), len(marks)

    def matches(self, lineage: Sequence[set[str]]) -> bool:
        *outer, own = self.path
        if not own <= lineage[-1]:
            return False
        ancestors = iter(lineage[:-1])
        return all(any(wanted <= each for each in ancestors) for wanted in outer)


class StyleSheets:
    """It follows selectors by tag, class, id and ancestor. `notes` names what it does not follow."""

    def __init__(self, html: str) -> None:
        css = _COMMENT.sub("", "\n".join(_STYLE.findall(html)))
        self.notes = ["Its style sheet is not applied, so text that it hides is shown here."] * bool(_HIDES.search(css))
        self._rules: list[_Rule] = []
        unfollowed = False
        for selectors, declarations, nested in _blocks(css):
            for selector in selectors.split(",") if (struck := strikes(declarations)) is not None else ():
                parts = selector.split()
                if nested or not parts or not all(map(_SIMPLE.fullmatch, parts)) or len(self._rules) == _MOST_RULES:
                    unfollowed = unfollowed or bool(struck)
                else:
                    self._rules.append(_Rule([_names_in(part) for part in parts], bool(struck)))
        self._rules = sorted(self._rules, key=lambda rule: rule.specificity)[::-1]  # among equals, the later wins
        if unfollowed:
            self.notes.append("Its style sheet may strike out text that is not marked here. Download it to see.")

    def strike(self, lineage: Sequence[set[str]]) -> bool:
        """`lineage` holds the `names` of each open element, outermost first. The answer is for the last."""
        return next((rule.strikes for rule in self._rules if rule.matches(lineage)), False)


def names(tag: str, said: dict[str, str]) -> set[str]:
    """Return the simple selectors that an element answers to."""
    return {tag, f"#{said.get('id', '')}", *(f".{each}" for each in said.get("class", "").split())}


def strikes(declarations: str) -> bool | None:
    """Tell whether declarations strike text out, or None if they leave it open. Office writes `text-line-through`."""
    found = None
    for name, value in _DECORATION.findall(declarations.lower()):
        found = "none" not in value if name == "line-through" else "line-through" in value
    return found


def _names_in(selector: str) -> set[str]:
    return {name if name[0] in ".#" else name.lower() for name in re.findall(r"[.#]?[\w-]+", selector)}


def _blocks(css: str) -> Iterator[tuple[str, str, bool]]:
    """Each block's selectors and declarations, and whether it lies in another, such as a media query."""
    heads: list[str] = []
    pieces = re.split("([{}])", css)
    for text, brace in zip(pieces[::2], [*pieces[1::2], "}"], strict=True):
        if brace == "{":
            heads.append(text.rpartition(";")[2])
        elif heads:
            yield heads.pop(), text, bool(heads)
