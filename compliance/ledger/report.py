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
    # The checkpoint after which the record was checked, if it was not checked whole.
    since: int | None = None

    def differs(self, problem: str) -> None:
        self.problem_count += 1
        if len(self.problems) < _MOST_LISTED:
            self.problems.append(printable(problem))

    def add(self, part: "Report") -> None:
        """Take in the report of one part of the work."""
        self.checked.update(part.checked)
        self.problems += part.problems[: max(_MOST_LISTED - len(self.problems), 0)]
        self.problem_count += part.problem_count
        self.unsigned_chains += part.unsigned_chains


def printable(text: str) -> str:
    """Cut a text short, and replace its control characters.

    A problem may quote a forged value, which must not flood or steer the terminal.
    """
    return "".join(character if character.isprintable() else "?" for character in text[:1_000])
