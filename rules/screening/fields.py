"""What a check reads, what it can be told, and what it gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from rules import words
from rules.costs.working import fact, rounded
from rules.engine.values import Value, ValueType, plain

Type = Literal["text", "choice", "number", "money", "integer", "boolean", "date", "month", "instant"]
Json = str | int | bool | None
_BOOLEANS = {"yes": True, "true": True, "no": False, "false": False}


@dataclass(frozen=True, kw_only=True)
class Allowed:
    """The values that a field may take."""

    choices: Sequence[str] = ()
    unit: str = ""  # in a table, it may follow the heading or a number
    minimum: Decimal | int | None = None
    maximum: Decimal | int | None = None


@dataclass(frozen=True, kw_only=True)
class ColumnTerms(Allowed):
    """How a table may write a column's values. A check's columns and the importer's both have these terms."""

    synonyms: Mapping[str, str] = field(default_factory=dict)  # other spellings of the choices
    upper: bool = False


@dataclass(frozen=True)
class Field(Allowed):
    name: str
    type: Type
    help: str

    @property
    def label(self) -> str:
        return words.sentence_case(words.name(self.name))

    def written(self, value: Any) -> Json:
        """As JSON holds it, with every digit."""
        return f"{value:%Y-%m}" if self.type == "month" and isinstance(value, date) else plain(value)


@dataclass(frozen=True, kw_only=True)
class Column(Field, ColumnTerms):
    """A table must have each column that is not optional. A blank in one leaves that row not judged."""

    optional: bool = False
    aliases: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Setting(Field):
    """One value for a whole run. If the check's pack has a parameter of the same name, this replaces its value."""

    default: str | None = None

    def read(self, raw: str) -> Value:
        """Return the text as this setting's value, or raise a ValueError that says what was expected."""
        text = raw.strip()
        if self.type == "month":
            try:
                return date.fromisoformat(f"{text}-01")
            except ValueError:
                raise ValueError(f"should be a month such as 2025-11, not {words.given(raw)}") from None
        kind = ValueType(type=self.type, choices=tuple(self.choices))
        value = kind.read(_BOOLEANS.get(text.lower(), text) if self.type == "boolean" else text)
        if isinstance(value, int | Decimal):
            kind.encode(value)
            if self.minimum is not None and value < self.minimum:
                raise ValueError(f"should be at least {self.minimum}, not {value}")
            if self.maximum is not None and value > self.maximum:
                raise ValueError(f"should be at most {self.maximum}, not {value}")
        return value


@dataclass(frozen=True, kw_only=True)
class Output(Field):
    """`caiso` names an optional column for CAISO's own figure, which is then compared with this one."""

    caiso: str | None = None
    tolerance: Decimal = Decimal(0)
    paid_out: bool = False  # a settlement statement shows it with a minus sign

    def agrees(self, ours: Any, theirs: Any) -> bool:
        if not isinstance(ours, Decimal):
            return bool(ours == theirs)
        theirs = abs(theirs) if self.paid_out else theirs
        return bool(abs(ours - theirs) <= self.tolerance or ours == self.settled(theirs))

    def settled(self, value: Any) -> Any:
        """Round a value for the result. Money is rounded half up to the cent here, once."""
        if value is None or self.type not in ("money", "number"):
            return value
        return rounded(value) if self.type == "money" else fact(value)

    def say(self, value: Any) -> str:
        if isinstance(value, Decimal | Fraction):
            return words.money(fact(value)) if self.type == "money" else words.number(fact(value))
        return ("yes" if value else "no") if isinstance(value, bool) else words.name(str(self.written(value)))

    @property
    def caiso_column(self) -> Column | None:
        if self.caiso is None:
            return None
        text = f"CAISO's own figure for {words.name(self.name)}, to compare"
        return Column(self.caiso, self.type, text, choices=self.choices, unit=self.unit, optional=True)


ID = Column("id", "text", "Your name for the row; without one, its row number", optional=True)
COORDINATOR = Column(
    "coordinator", "text", "The Scheduling Coordinator's ID", optional=True, aliases=("scid", "sc_id"), upper=True
)
RESOURCE = Column("resource", "text", "The Resource ID", optional=True, aliases=("resource_id", "res_id"), upper=True)
TRADING_DAY = Column("trading_day", "date", "The Trading Day", aliases=("date", "trade_date", "trading_date", "opr_dt"))
