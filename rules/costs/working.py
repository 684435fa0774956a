"""Exact amounts, and the lines that show how each was reached."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from rules import words
from rules.engine.trace import FiredRule
from rules.engine.values import DECIMAL_PLACES

Number = Fraction | Decimal | int
CENTS, SHOWN, FINEST = 2, 6, DECIMAL_PLACES


def exact(value: Number | None) -> Fraction:
    """Fractions, because a heat rate divided by a segment's MW seldom ends. A component left out is zero."""
    return Fraction(value or 0)


def rounded(value: Number, places: int = CENTS) -> Decimal:
    """Half up: a tie goes away from zero."""
    above, below = value.as_integer_ratio()
    units = (2 * abs(above) * 10**places + below) // (2 * below)
    return Decimal(f"{-units if above < 0 else units}e-{places}")


def fact(value: Number) -> Decimal:
    """As fine as the engine compares."""
    return Decimal(f"{rounded(value, FINEST).normalize():f}")


def figure(value: Number) -> str:
    return words.number(rounded(value, SHOWN))


def dollars(value: Number) -> str:
    return words.money(rounded(value, SHOWN))


def percent(factor: Number) -> str:
    return f"{figure(factor * 100)}%"


@dataclass(frozen=True)
class Line:
    label: str
    arithmetic: str
    value: Fraction
    section: str
    unit: str = "$"

    @property
    def amount(self) -> Decimal:
        """For display: whole cents where that is exact, else up to six places. Sums use `value`."""
        shown = rounded(self.value, SHOWN)
        return rounded(shown) if self.unit == "$" and shown == rounded(shown) else Decimal(f"{shown.normalize():f}")

    @property
    def shown(self) -> str:
        return dollars(self.value) if self.unit == "$" else f"{figure(self.value)} {self.unit}".replace(" %", "%")

    def as_json(self) -> dict[str, str]:
        return {
            "label": self.label,
            "arithmetic": self.arithmetic,
            "amount": f"{self.amount:f}",
            "unit": self.unit,
            "section": self.section,
        }


def ruled(label: str, step: FiredRule, value: Number) -> Line:
    """An amount that a rule settles."""
    return Line(label, step.because, exact(value), step.section)


def times(label: str, factor: Number, amount: Number, section: str) -> Line:
    """Return the line that multiplies an amount, such as "125% x $40.00"."""
    return Line(label, f"{percent(factor)} x {dollars(amount)}", exact(factor) * exact(amount), section)
