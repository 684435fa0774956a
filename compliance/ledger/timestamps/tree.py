"""What an authority signs: the root of a tree of hashes, with a leaf for each link. No Django here.

A path from one leaf to the root dates that link and shows nothing of the others. Stored timestamps depend on every
byte of this, so it never changes.
"""

from collections.abc import Iterable
from functools import reduce

from compliance.ledger import hashing

FORMAT = "caiso-compliance timestamp 1"


def leaf_salt(link_salt: str) -> str:
    """Derive a leaf's salt. Without it, the hash of a withheld link would show which timestamp covers that link."""
    return hashing.field_salt(link_salt, "#timestamp")


def leaf(salt: str, table: str, row: int, digest: str, link_hash: str) -> str:
    """Return the leaf of one link."""
    return hashing.commitment(salt, [table, row, digest, link_hash])


def root_from(leaf: str, path: Iterable[str]) -> str:
    """Return the root that a path leads to."""
    return reduce(_joined, path, leaf)


def statement(checkpoint: int, checkpoint_hash: str, root: str) -> str:
    """Return the text whose hash the authority signs."""
    content = {"format": FORMAT, "checkpoint": checkpoint, "checkpoint_hash": checkpoint_hash, "root": root}
    return hashing.canonical(content).decode() + "\n"


class Tree:
    """Leaves in order of their values, joined in pairs. An odd one out moves up as it is."""

    def __init__(self, leaves: Iterable[str]) -> None:
        self._levels = [level := sorted(leaves) or [hashing.START]]
        while len(level) > 1:
            level = [reduce(_joined, level[at : at + 2]) for at in range(0, len(level), 2)]
            self._levels.append(level)
        self.root = level[0]

    def path(self, leaf: str) -> list[str]:
        """Return the hashes that a leaf is joined with on its way to the root."""
        at = self._levels[0].index(leaf)
        beside = ((level, (at >> height) ^ 1) for height, level in enumerate(self._levels))
        return [level[place] for level, place in beside if place < len(level)]


def _joined(one: str, other: str) -> str:
    return hashing.sha256(sorted((one, other)))
