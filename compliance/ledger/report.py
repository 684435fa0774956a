"""What a verification has checked, and what it found to differ. No Django here."""

from collections import Counter
from dataclasses import dataclass, field

_MOST_LISTED = 200


@dataclass
class Report:
    checked: Counter[str] = field(default_factory=Counter)
    problems: list[str] = field(default_factory=list)
    problem_count: int = 0
    unsigned_chains: int = 0

    def differs(self, problem: str) -> None:
        self.problem_count += 1
        if len(self.problems) < _MOST_LISTED:
            self.problems.append(printable(problem))


def printable(text: str) -> str:
    """Cut a text short, and replace its control characters.

    A problem may quote a forged value, which must not flood or steer the terminal.
    """
    return "".join(character if character.isprintable() else "?" for character in text[:1_000])
