"""The types that facts and parameters may have: how each is read, shown, and handed to the engine."""

from collections.abc import Callable, Mapping
from datetime import MAXYEAR, MINYEAR, UTC, date, datetime, time, timedelta
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, model_validator

from rules import words
from rules.dates import pacific
from rules.files.source import Model

Value = bool | int | Decimal | str | date | datetime | time
Facts = Mapping[str, Value | None]
Kind = Literal["boolean", "integer", "number", "money", "date", "instant", "time", "choice", "text"]

DECIMAL_PLACES = 8
_SCALE = 10**DECIMAL_PLACES
_LARGEST = 2**63 // _SCALE
_MOST_DIGITS = 1_000  # on either side of the point; 1e9999999999 would take gigabytes to write out
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)


class ValueType(Model):
    type: Kind
    choices: tuple[str, ...] = ()
    optional: bool = False

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, data: object) -> object:
        if isinstance(data, str):
            return {"type": data}
        if isinstance(data, dict) and "choices" in data:
            return {"type": "choice", **data}
        return data

    @model_validator(mode="after")
    def _choices_fit(self) -> Self:
        if (self.type == "choice") != bool(self.choices):
            raise ValueError("a choice lists its choices, and no other type does")
        for word in ("known", "unknown"):
            if word in self.choices:
                raise ValueError(f"'{word}' cannot be a choice: in a condition it asks whether a fact was given")
        return self

    @property
    def family(self) -> str:
        """Values of one family can be compared with each other."""
        return "number" if self.type in {"integer", "number", "money"} else self.type

    @property
    def traits(self) -> "Traits":
        """What is said of this type, and how the engine is given it."""
        if not self.choices:
            return _TRAITS[self.type]
        described = words.either(map(words.name, self.choices))
        return Traits(described, self.choices[0], self.choices.index, expected=words.either(self.choices))

    @property
    def expected(self) -> str:
        """What an error says that the value should be."""
        return self.traits.expected or self.traits.described

    def read(self, raw: object) -> Value:
        """Return `raw` as this type, or raise a ValueError that says what was expected."""
        try:
            value = self._read(raw)
        except (ValueError, InvalidOperation, OverflowError):
            value = None
        if value is None:
            raise ValueError(f"should be {self.expected}, not {words.given(raw)}")
        if type(value) is Decimal and abs(power := value.adjusted()) > _MOST_DIGITS:
            raise ValueError(f"{words.given(raw)} {'is too large' if power > 0 else 'has too many decimal places'}")
        return value

    def _read(self, raw: object) -> Value | None:
        match self.type, raw:
            case "number" | "money", Decimal():
                return raw if raw.is_finite() else None
            case "instant", str() | datetime():
                moment = datetime.fromisoformat(raw) if isinstance(raw, str) else raw
                return moment.astimezone(UTC) if moment.tzinfo and MINYEAR < moment.year < MAXYEAR else None
            case "boolean", bool():
                return raw
            case _, bool():
                return None
            case "integer", int() | str():
                return int(raw)
            case "number" | "money", int() | str():
                return self._read(Decimal(raw))
            case "choice", str() if raw in self.choices:
                return raw
            case "text", str():
                return raw
            case "date", str():
                return date.fromisoformat(raw)
            case "date", date() if not isinstance(raw, datetime):
                return raw
            case "time", str() | time():
                clock = time.fromisoformat(raw) if isinstance(raw, str) else raw
                return None if clock.tzinfo else clock
        return None

    @property
    def native(self) -> object:
        """The class of which every value is already of this type, if there is one."""
        return self.traits.native

    @property
    def encoder(self) -> Callable[[Any], int]:
        """The function that turns a value into an int64. The engine confuses floats, booleans and strings."""
        return self.choices.index if self.choices else _TRAITS[self.type].encoder

    def encode(self, value: Value) -> int:
        return self.encoder(value)

    def say(self, value: Value | None) -> str:
        """Put a value into words, as a trace shows it."""
        match value:
            case None:
                return "unknown"
            case str():
                return words.name(value) if self.choices else value
            case bool():
                return "yes" if value else "no"
            case int() | Decimal():
                return words.money(Decimal(value)) if self.type == "money" else words.number(value)
            case datetime():
                return words.instant(value)
            case date():
                return words.day(value)
            case time():
                return f"{value:%H:%M}"


def _encode_number(value: int | Decimal) -> int:
    # Comparisons are exact, where decimal arithmetic would round or overflow first.
    if not -_LARGEST < value < _LARGEST:
        raise ValueError(f"{value} is too large: the limit is {_LARGEST:,}")
    if round(value, DECIMAL_PLACES) != value:
        raise ValueError(f"{value} has more than {DECIMAL_PLACES} decimal places")
    return int(value * _SCALE)


def _encode_instant(moment: datetime) -> int:
    return (moment - _EPOCH) // _MICROSECOND


def _encode_time(clock: time) -> int:
    return (clock.hour * 3600 + clock.minute * 60 + clock.second) * 10**6 + clock.microsecond


class Traits(NamedTuple):
    """All that differs from one type to the next, besides how it is read and said."""

    described: str
    example: str | int | bool  # stands in for a fact that a stored rule did not keep
    encoder: Callable[[Any], int]
    native: type | None = None
    expected: str = ""  # what an error asks for, where that differs from `described`


# A choice takes its traits from its own list.
_TRAITS = {
    "boolean": Traits("yes or no", True, int, bool, "true or false"),
    "integer": Traits("a whole number", 1, _encode_number, int),
    "number": Traits("a number", 1, _encode_number),
    "money": Traits("an amount of money", 1, _encode_number),
    "date": Traits("a date", "2000-01-01", date.toordinal, date, "a date such as 2025-11-21"),
    "instant": Traits(
        "a date and time",
        "2000-01-01T00:00:00Z",
        _encode_instant,
        expected="a time with its UTC offset, such as 2025-11-21T10:00:00-08:00",
    ),
    "time": Traits("a time of day", "00:00", _encode_time, expected="a time of day such as 08:00"),
    "text": Traits("text", "unknown", lambda text: 0, str),
}


def plain(value: Value | None) -> str | int | bool | None:
    """Return the value as JSON holds it. Money is a decimal string, and an instant is in Pacific time."""
    match value:
        case Decimal():
            return f"{value:f}"
        case datetime():
            return pacific.iso(value)
        case date() | time():
            return value.isoformat()
    return value


# Pydantic alone would take a bare number for a Unix time.
Instant = Annotated[datetime, BeforeValidator(ValueType(type="instant").read)]
Day = Annotated[date, BeforeValidator(ValueType(type="date").read)]
