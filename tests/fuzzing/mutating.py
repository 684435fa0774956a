"""Mutations that keep a text's shape, and so get past its syntax. libFuzzer's own work on bytes."""

import ast
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from random import Random

NUMBERS = [
    *("0", "-0", "-1", "1", "2", "13", "24", "25", "31", "32", "60", "99", "366", "0001", "1900", "9999", "99999"),
    *("2147483648", "9223372036854775808", "9" * 30, "9" * 400, "9" * 5000, "0." + "0" * 40 + "1", "1,000", "1_0"),
    *("1e99", "1e-99", "1e308", "1e-320", "1e999999", "1e-999999", "1e9999999999", "1e-9999999999", "0e-9999999999"),
    *("1e" + "9" * 20, "NaN", "sNaN", "Inf", "-Infinity", "\u0663", "\u00b2", "\u2460", "\uff11"),
]
DAYS = ["0001-01-01", "9999-12-31", "1900-01-01", "2199-12-31", "2024-02-29", "2025-03-09", "2025-11-02", "12/31/9999"]
TIMES = ["T00:00:00+23:59", "T23:59:59-23:59", "T00:00:00Z", " 24:00", " 02:30", " 01:30", "T23:59:59.999999"]
TEXTS = [
    *(
        "",
        " ",
        "\0",
        "\\0",
        "\\ud800",
        "\\UFFFFFFFF",
        "\u0130",
        "\u0131",
        "\u017f",
        "\u212a",
        "\u00df",
        "\u2028",
        "\x85",
    ),
    *("null", "true", "[]", "{}", "[[]]", "[null]", "{1: 1}", "{[]: 1}", "*a", "&a", "<<", "{x}", "{", "..", ".", "/"),
    *("!!binary AA==", "!!set {a}", "!!float nan", "!!timestamp 0001-01-01", "[" * 2000, "x" * 300),
]
_JSON_VALUES = [None, True, 0, -1, 10**30, 1.5, float("inf"), [], {}, [[]], [None], {"": None}, "\ud800"]
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:[\d:.+Z-]+)?|\d\d?/\d\d?/\d+")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
_WORD = re.compile(r"\w+")
_VALUE = re.compile(r"(?<=: )(?:\[[^\[\]\n]*\]|\{[^{}\n]*\}|[^,\]}\n]+)|(?<=[>,\"])[^<>,\"\n]+")
_LINE = re.compile(r".*\n")
_PIECE = re.compile(r"\w+\W?|\W")


def mutated(content: bytes, words: Sequence[str], chance: Random) -> bytes:
    """Change one value, word or line."""
    text = content.decode(errors="surrogateescape")
    if text.startswith("{") and chance.random() < 0.7 and (changed := _in_json(text, chance)):
        return changed.encode()
    form = chance.choice([_MOMENT, _NUMBER, _NUMBER, _WORD, _WORD, _VALUE, _VALUE, _LINE, _LINE, _PIECE])
    if not (found := list(form.finditer(text))):
        return content
    old, other = chance.choice(found), chance.choice(found)[0]
    choices = {
        _MOMENT: [_moment(chance), _moment(chance), other],
        _NUMBER: [chance.choice(NUMBERS), chance.choice(NUMBERS), other],
        _WORD: [chance.choice(words), f"{chance.choice(words)} {old[0]}", other, _odd(chance), _lookalike(old[0])],
        _VALUE: [_odd(chance), f'"{_odd(chance)}"', other],
        _LINE: ["", old[0] * 2, other, other + old[0]],
        _PIECE: ["", old[0] * 3, other, old[0] * chance.choice([3, 30, 30, 3000])],  # a run makes a pattern backtrack
    }
    return (text[: old.start()] + chance.choice(choices[form]) + text[old.end() :]).encode(errors="surrogateescape")


def words_in(files: Iterable[Path]) -> list[str]:
    """Return the short texts in a parser's source, and the words in its patterns, as a dictionary."""
    words = set()
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_text()))):
        if isinstance(node, ast.Constant) and isinstance(text := node.value, str) and text.isprintable():
            if 1 < len(text) <= 24:
                words.add(text)
            if "|" in text:
                words.update(re.findall(r"(?<!\\)[a-z][a-z ]{1,23}", text))
    return sorted(words)


def _moment(chance: Random) -> str:
    return chance.choice(DAYS) + chance.choice(["", chance.choice(TIMES)])


def _odd(chance: Random) -> str:
    return chance.choice([chance.choice(TEXTS), chance.choice(NUMBERS), _moment(chance)])


def _lookalike(word: str) -> str:
    """A pattern that ignores case takes these for i, s and k, and `lower` does not."""
    return word.translate(str.maketrans("iIsSk", "\u0131\u0130\u017f\u017f\u212a"))


def _in_json(text: str, chance: Random) -> str | None:
    try:
        places = list(_places(document := json.loads(text)))
    except (ValueError, RecursionError):
        return None
    if not places:
        return None
    (holder, key), (other, its_key) = chance.choice(places), chance.choice(places)
    old = holder[key]
    if chance.random() < 0.1:
        del holder[key]
    elif isinstance(old, str) and _MOMENT.match(old):
        holder[key] = _moment(chance)
    elif isinstance(old, str) and _NUMBER.fullmatch(old):
        holder[key] = chance.choice(NUMBERS)
    else:
        holder[key] = chance.choice([chance.choice(_JSON_VALUES), _odd(chance), json.loads(json.dumps(other[its_key]))])
    return json.dumps(document)


def _places(value: object) -> Iterator[tuple]:
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield value, key
        yield from _places(item)
