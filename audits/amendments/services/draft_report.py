"""What a check of a draft found, as it is stored."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from rules.amending.differences import Difference
from rules.amending.merging import Side
from rules.amending.provisions import Place
from rules.amending.trial import Outcome


@dataclass(frozen=True)
class Span:
    starts: date | None
    ends: date | None


@dataclass(frozen=True)
class Clash:
    """A provision on which the draft and a published version disagree. `before` is what that version says."""

    key: str
    name: str
    chosen: Side | None
    differences: list[Difference]
    dockets: list[str]
    spans: list[Span]
    place: Place = ()


@dataclass(frozen=True)
class Planned:
    """A version that publishing would make. `revisits` are the amendments in force whose provisions it changes."""

    number: int
    starts: date
    ends: date | None
    replaces: int | None
    text: str
    keeps_layout: bool
    differences: list[Difference]
    holds: list[str]
    revisits: list[str]
    outcome: Outcome


@dataclass(frozen=True)
class DraftReport:
    problems: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    conflicts: list[Clash] = field(default_factory=list)
    versions: list[Planned] = field(default_factory=list)
    format: Literal[1] = 1

    @property
    def passes(self) -> bool:
        settled = all(clash.chosen for clash in self.conflicts)
        return settled and not self.problems and not any(version.outcome.problems for version in self.versions)

    @property
    def to_confirm(self) -> list[str]:
        """Return what the publisher must say that they have seen."""
        lines = []
        for version in self.versions:
            lines += [f"It changes what was published in docket {each}" for each in version.revisits]
            failing = version.outcome.overturned
            for each in version.differences:
                if each.alters_an_example:
                    others = [line for line in failing if not line.startswith(_named(each.place))]
                    fails = " (as it stood, it would now fail)" if others != failing else ""
                    lines.append(f"Example {each.change}: {each.name}{fails}")
                    failing = others
            overturned = (line.replace("gives.", "").replace("_", " ") for line in failing)
            lines += [f"An earlier example would now fail ({line})" for line in overturned]
        lines += [
            f"It gives way to what is published on {clash.name}" for clash in self.conflicts if clash.chosen == "theirs"
        ]
        return list(dict.fromkeys(lines))


def _named(place: Place) -> str:
    """How a line about a failing example begins: its decision, or "procedure", and then its name."""
    return f"{place[-3]}: {place[-1]}: "
