"""A stored or amended pack keeps its text, so it can lack what a later release asks of it."""

from rules.engine.pack import Pack
from rules.engine.values import Facts
from rules.library import shipped


def stating(decision: str, pack: Pack) -> Pack:
    """Return `pack`, or the shipped one if it lacks a decision that states what the service has always enforced."""
    return pack if decision in pack.decisions else shipped().versions(pack.name)[0]


def declared(pack: Pack, facts: Facts) -> Facts:
    """Keep only the facts that the pack knows of. It has no rule on the others."""
    return {name: value for name, value in facts.items() if name in pack.types}
