"""Shares out money so that no cent is made or lost."""

from collections.abc import Hashable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

K = TypeVar("K", bound=Hashable)


def apportion(amount: Decimal, weights: Mapping[K, Decimal | Fraction]) -> dict[K, Decimal]:
    """Share out an amount by weight, in cents, by largest remainder. Of equal remainders, the earlier wins."""
    cents, whole = int(amount * 100), sum(Fraction(each) for each in weights.values()) or 1
    parts = {key: divmod(cents * Fraction(weight), whole) for key, weight in weights.items()}
    left = cents - sum(share for share, _ in parts.values())
    favoured = set(sorted(parts, key=lambda key: -parts[key][1])[:left])
    return {key: Decimal(share + (key in favoured)).scaleb(-2) for key, (share, _) in parts.items()}
