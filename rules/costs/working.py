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
    """Return a number as a fraction, because a heat rate divided by a segment's MW seldom ends.

    A component that is left out is zero.
    """
    return value if type(value) is Fraction else Fraction(value or 0)


def rounded(value: Number, places: int = CENTS) -> Decimal:
    """Round half up, by default to the cent. A tie goes away from zero."""
    above, below = value.as_integer_ratio()
    units = (2 * abs(above) * 10**places + below) // (2 * below)
    return Decimal(f"{-units if above < 0 else units}e-{places}")


def fact(value: Number) -> Decimal:
    """Round a number to the places that the engine compares, so that it can be given as a fact."""
    return Decimal(f"{rounded(value, FINEST).normalize():f}")


def figure(value: Number) -> str:
    """Write a number for a line of working, to at most six places."""
    return words.number(rounded(value, SHOWN))


def dollars(value: Number) -> str:
    """Write money for a line of working, to at most six places."""
    return words.money(rounded(value, SHOWN))


def percent(factor: Number) -> str:
    """Write a factor as a percentage: 1.25 is "125%"."""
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
    """Return the line of working for an amount that a rule settles, with the rule's explanation."""
    return Line(label, step.because, exact(value), step.section)


def times(label: str, factor: Number, amount: Number, section: str) -> Line:
    """Return the line that multiplies an amount, such as "125% x $40.00"."""
    return Line(label, f"{percent(factor)} x {dollars(amount)}", exact(factor) * exact(amount), section)
