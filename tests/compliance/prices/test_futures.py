from datetime import date

import pytest

from compliance.prices.selectors import futures_price_on
from tests.compliance.prices.importing import refused, store

HEADINGS = "Trade Date,Commodity,Hub,Strip,Settlement Price\n"


def test_the_latest_quote_by_a_day_is_used(db):
    store("futures", HEADINGS + "2025-12-01,Power,sp15,Jan 2026,50\n2025-12-15,Electricity,SP15,2026-01,52.25\n")
    found = [futures_price_on("power", "SP15", date(2026, 1, 1), date(2025, 12, day)).price for day in (14, 15)]
    assert found == [50, 52.25]
    assert futures_price_on("gas", "SP15", date(2026, 1, 1), date(2025, 12, 15)) is None


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("2025-12-15,power,SP15,2025-01,50\n", "this is not a future"),
        ("2025-12-15,past_power,SP15,2025-12,50\n", "cannot be its past price"),
        ("2025-12-15,gas,FR1,2026-01,3\n2025-12-15,gas,FR1,2026-01,4\n", "at another price"),
    ],
)
def test_a_quote_that_cannot_be_right_is_refused(rows, said):
    assert said in refused("futures", HEADINGS + rows)
