"""A file's headings with a few values from each, from which a person can say which column is which."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from compliance.imports.tables.columns import Column


@dataclass(frozen=True)
class Layout:
    columns: Sequence[Column]  # those that are expected
    samples: Mapping[str, Sequence[str]]  # by heading, in the file's order
    taken: Mapping[str, str]  # the heading of each column that was found
