from datetime import date
from decimal import Decimal

import pytest

from rules.costs.index import MondayIndex, Purchase, applicable_index, same_day_update
from rules.errors import InputError
from rules.library import shipped

SATURDAY, MONDAY, TUESDAY = date(2024, 1, 6), date(2024, 1, 8), date(2024, 1, 9)
DAILY = {SATURDAY: Decimal(3), TUESDAY: Decimal(4)}
LIQUID = MondayIndex(Decimal(5), Decimal(25_000), 5)
EXAMPLE_4 = [Purchase(Decimal(price), Decimal(1000)) for price in ("2.90", "2.90", "5")]


@pytest.mark.parametrize(
    ("day", "monday_only", "expected"),
    [
        (TUESDAY, LIQUID, ("daily", TUESDAY, 4)),
        (MONDAY, LIQUID, ("monday_only", MONDAY, 5)),
        (MONDAY, MondayIndex(Decimal(5), Decimal(25_000), 4), ("most_recent", SATURDAY, 3)),
        (MONDAY, MondayIndex(Decimal(5)), ("most_recent", SATURDAY, 3)),
        (date(2024, 1, 5), None, ("none", None, None)),
    ],
)
def test_which_index_applies(day, monday_only, expected):
    choice = applicable_index(day, "DAM", DAILY, shipped(), monday_only)
    assert (choice.source, choice.day, choice.price) == expected
    assert choice.step.section.startswith("39.7.1.1.1.3")


@pytest.mark.parametrize(
    ("exchange", "verified", "expected"),
    [
        (Decimal(4), EXAMPLE_4, 4),
        (Decimal(3), EXAMPLE_4, Decimal("3.60")),
        (None, [Purchase(Decimal(2), Decimal(3)), Purchase(Decimal(4), Decimal(1))], Decimal("2.50")),
        (Decimal("2.20"), [], Decimal("2.20")),
        (Decimal("2.1999"), [], None),
        (None, [], None),
    ],
)
def test_an_update_takes_the_higher_weighted_average(exchange, verified, expected):
    assert same_day_update(TUESDAY, "RTM", Decimal(2), shipped(), exchange, verified).price == expected


def test_a_request_with_no_volume_cannot_be_weighted():
    with pytest.raises(InputError, match="volume"):
        same_day_update(TUESDAY, "RTM", Decimal(2), shipped(), None, [Purchase(Decimal(9), Decimal(0))])
