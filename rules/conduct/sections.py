"""Finding the Rule of Conduct that someone means. The pack names each as its section and then its subject."""

import re
import unicodedata

from rules import words
from rules.engine.pack import Pack
from rules.errors import InputError

_NUMBER = re.compile(r"(?<!\d)(?<!\d\.)37(?: ?[._-] ?\d+)*")
# Provisions that stand apart from the one rule that they serve.
_ELSEWHERE = {"37.11": "37.5.2", "37.3.2": "37.3.1"}


def section_of(rule: str) -> str:
    """Return the section with which a Rule of Conduct's name begins."""
    return rule.partition("_")[0]


def rule_meant(pack: Pack, written: str) -> str:
    """Return the pack's name for the Rule of Conduct that someone wrote, or raise an InputError.

    It takes 37.2.1, 37.2.1.2, "Section 37.6.3", "37.6.3 self-audit" or "outage report".
    """
    rules, text = pack.types["rule"].choices, unicodedata.normalize("NFKC", written).casefold()
    numbers = [".".join(re.findall(r"\d+", found)) for found in _NUMBER.findall(text)]
    named = [rule for rule in rules if _letters(rule) in _letters(text)]
    found = [rule for rule in rules if any(_concerns(number, rule) for number in numbers)] if numbers else named
    if len({section_of(rule) for rule in found}) == 1:  # a section means its first rule, unless another is named
        return next((rule for rule in found if rule in named), found[0])
    problem = "could mean more than one rule" if found else "is not a Rule of Conduct"
    raise InputError(f"{words.given(written)} {problem}. Write {words.either(map(words.name, found or rules))}.")


def _concerns(number: str, rule: str) -> bool:
    number = next((there for here, there in _ELSEWHERE.items() if _within(number, here)), number)
    return _within(number, section_of(rule)) or _within(section_of(rule), number)


def _within(section: str, outer: str) -> bool:
    return f"{section}.".startswith(f"{outer}.")


def _letters(text: str) -> str:
    return re.sub("[^a-z]", "", text)
