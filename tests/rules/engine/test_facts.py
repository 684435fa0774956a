"""A fact that cannot be handed to the engine exactly is refused."""

import pytest

from rules.engine.values import ValueType
from rules.errors import InputError


@pytest.mark.parametrize(
    ("kind", "constant", "value", "cause"),
    [
        ("integer", 1, None, "is needed to decide"),
        ("integer", 1, True, "should be a whole number"),
        ("boolean", True, 1, "should be true or false"),
        ("money", 1, 1.5, "should be an amount of money"),
        ("money", 1, "NaN", "should be an amount of money"),
        ("money", 1, "1e11", "too large"),
        ("money", 1, "1e999999999", "too large"),
        ("money", 1, "0.000000001", "more than 8 decimal places"),
        ("money", 1, "1.00000000000000000000000000000001", "more than 8 decimal places"),
        ({"choices": ["a", "b"]}, "a", "c", "should be a or b"),
        ("date", "2025-01-01", "01/02/2025", "should be a date"),
        ("time", "08:00", "08:00+02:00", "should be a time of day"),
        ("instant", "2025-01-01T00:00Z", "2025-01-01T00:00", "with its UTC offset"),
        ("instant", "2025-01-01T00:00Z", 1735689600, "with its UTC offset"),
    ],
)
def test_an_unusable_fact(pack_of, kind, constant, value, cause):
    with pytest.raises(InputError, match=f"^x: .*{cause}"):
        pack_of({"x": kind}, [{"x": constant}]).findings("d", {"x": value})


@pytest.mark.parametrize(("raw", "cause"), [("1e9999999999", "too large"), ("0e-9999999999", "too many decimal")])
def test_a_number_too_long_to_write_out_is_not_read(raw, cause):
    with pytest.raises(ValueError, match=cause):
        ValueType(type="money").read(raw)


def test_a_misspelt_fact_is_not_taken_for_an_unknown_one(pack_of):
    pack = pack_of({"price": {"type": "money", "optional": True}}, [{"price": "unknown"}])
    with pytest.raises(InputError, match="no fact named prise"):
        pack.findings("d", {"prise": 1})
