"""A document's lines. Each is a price for a run of gas days, such as Friday's package for Saturday to Monday."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from typing import Any

from rules import words
from rules.errors import InputError

COMMODITY, DELIVERED = "commodity", "delivered"
BASES = [(DELIVERED, "Delivered"), (COMMODITY, "Commodity")]
MAX_LINES, MAX_HUB = 400, 80


@dataclass(frozen=True)
class PriceLine:
    """`price` is in $/MMBtu and `volume` in MMBtu. A line for one day has it as both its first and its last."""

    gas_day: date | None = None
    last_gas_day: date | None = None
    price: Decimal | None = None
    hub: str = ""
    volume: Decimal | None = None
    basis: str = ""

    def __post_init__(self) -> None:
        if self.last_gas_day is None:
            object.__setattr__(self, "last_gas_day", self.gas_day)

    def __str__(self) -> str:
        price = "" if self.price is None else words.money(self.price)
        volume = "" if self.volume is None else f"{words.number(self.volume)} MMBtu"
        return ", ".join(filter(None, (self.days, price and f"{price} {self.basis}".strip(), self.hub, volume)))

    @property
    def is_blank(self) -> bool:
        """A basis alone says nothing, since there is no price for it to describe."""
        return self == PriceLine(basis=self.basis)

    @property
    def days(self) -> str:
        """The run of gas days in words."""
        return " to ".join(dict.fromkeys(words.day(day) for day in (self.gas_day, self.last_gas_day) if day))

    def covers(self, day: date) -> bool:
        return bool(self.gas_day and self.last_gas_day and self.gas_day <= day <= self.last_gas_day)

    def check(self) -> None:
        if self.last_gas_day and not self.gas_day:
            raise InputError("The run of gas days has a last day but no first.")
        if self.gas_day and self.last_gas_day and self.last_gas_day < self.gas_day:
            raise InputError(
                f"The run of gas days ends on {words.day(self.last_gas_day)}, "
                f"before it starts on {words.day(self.gas_day)}."
            )

    def says_all_of(self, other: "PriceLine") -> bool:
        return all(getattr(other, name) in (None, "", getattr(self, name)) for name in _FIELDS)

    def as_json(self) -> dict[str, str]:
        stated = ((name, value) for name in _FIELDS if (value := getattr(self, name)) not in (None, ""))
        return {name: f"{value.normalize():f}" if isinstance(value, Decimal) else str(value) for name, value in stated}

    def as_typed(self) -> dict[str, str]:
        """Return the line as a form's entries.

        A single day has no last day there, or moving it would make a run by accident.
        """
        is_run = self.last_gas_day != self.gas_day
        return {name: value for name, value in self.as_json().items() if is_run or name != "last_gas_day"}

    @classmethod
    def from_json(cls, stored: Mapping[str, str]) -> "PriceLine":
        days = dict.fromkeys(("gas_day", "last_gas_day"), date.fromisoformat)
        readers: dict[str, Any] = {**days, "price": Decimal, "volume": Decimal}
        return cls(**{name: readers.get(name, str)(value) for name, value in stored.items()})


_FIELDS = tuple(field.name for field in fields(PriceLine))


def basis_of(excludes_transport: bool) -> str:
    """Return the basis that the older flag `excludes_transport` stands for."""
    return COMMODITY if excludes_transport else DELIVERED


def joined(lines: Iterable[PriceLine]) -> tuple[PriceLine, ...]:
    """Return the lines in their order, without any that is blank or that another repeats or completes."""
    distinct = [line for line in dict.fromkeys(lines) if not line.is_blank]
    return tuple(line for line in distinct if not any(o is not line and o.says_all_of(line) for o in distinct))
