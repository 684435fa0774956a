"""A file's headings with a few values from each, from which a person can say which column is which."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from compliance.imports.tables.columns import Column, spelling


@dataclass(frozen=True)
class Layout:
    columns: Sequence[Column]  # those that are expected
    samples: Mapping[str, Sequence[str]]  # by heading, in the file's order
    taken: Mapping[str, str]  # the heading of each column that was found

    @property
    def digest(self) -> str:
        """The same for files with the same headings, in any order."""
        return hashlib.sha256(" ".join(sorted(map(spelling, self.samples))).encode()).hexdigest()

    @property
    def uses(self) -> list[tuple[str, Sequence[str], str]]:
        """Each heading, its first values, and the column that it is read as."""
        names = {heading: name for name, heading in reversed(list(self.taken.items()))}
        return [(heading, values, names.get(heading, "")) for heading, values in self.samples.items()]
