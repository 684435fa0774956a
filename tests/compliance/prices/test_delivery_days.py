"""A price is put on the days that it is delivered on. January 12, 2024 is a Friday."""

import io

import pytest

from compliance.imports import services
from compliance.imports.kinds import kind_named
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import TableError
from tests.compliance.prices.importing import read, refused

WEEKEND = {"2024-01-13": "6.5", "2024-01-14": "6.5", "2024-01-15": "6.5"}


def prices(content, kind="fuel-prices", **headings):
    rows, options = [], Options(given={"region": "A", "node": "N"}, headings=headings)
    services.preview_file(kind_named(kind), io.BytesIO(content.encode()), "file", on_row=rows.append, options=options)
    return {str(row["date"] or row["start"]): str(row["price"]) for row in rows}


@pytest.mark.parametrize("traded", ["Trade Date", "Trading day", "Date"])
@pytest.mark.parametrize("flows", ["Flow Date", "GAS_DAY", "Delivery date", "Gas Flow Dt", "Date of delivery"])
def test_the_day_of_delivery_beats_the_trade_date(traded, flows):
    text = f"{traded},{flows},Price\n2024-01-11,2024-01-12,6.5\n"
    assert prices(text) == {"2024-01-12": "6.5"}
    notes = read("fuel-prices", text, region="A")[1].notes.lines()
    assert f"file.csv: '{flows}' is taken as the date, not '{traded}'." in notes


@pytest.mark.parametrize("kind", ["electricity-prices", "ghg-prices", "projected-gas-prices"])
def test_it_does_so_for_other_daily_prices(kind):
    assert prices("Trade date,Delivery date,Price\n2024-01-11,2024-01-12,40\n", kind) == {"2024-01-12": "40"}


def test_it_does_so_for_lmps():
    text = "Trade date,Delivery date,HE,LMP\n2024-01-11,2024-01-12,1,40\n"
    assert prices(text, "lmps") == {"2024-01-12 08:00:00+00:00": "40"}


@pytest.mark.parametrize(
    "text",
    [
        "Trade date,Delivery start date,Delivery end date,Price\n2024-01-12,2024-01-13,2024-01-15,6.5\n",
        "Trade Date,Begin Date,End Date,Price\n1/12/24,1/13/24,1/15/24,6.5\n",
        "Flow Date Begin,Flow Date End,Price\n2024-01-13,2024-01-15,6.5\n",
        "From,To,Price\n2024-01-13,2024-01-15,6.5\n",
        "date,last_date,price\n2024-01-13,2024-01-15,6.5\n",
        "Trade date,Flow dates,Price\n1/12/2024,1/13/2024-1/15/2024,6.5\n",
        "Gas day,Price\n2024-01-13 to 2024-01-14,6.5\nGas day,Price\n2024-01-15,6.5\n",
        "Flow date,End date,Price\n2024-01-13,2024-01-14,6.5\n2024-01-15,,6.5\n",
    ],
)
def test_a_range_fills_its_days(text):
    assert prices(text) == WEEKEND


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("2024-01-15,2024-01-13,6.5\n", "column To: the range ends on 2024-01-13, before it starts"),
        ("2024-01-13,2025-01-15,6.5\n", "over 31 days"),
        ("2024-01-13,2024-01-15,6.5\n2024-01-15,2024-01-16,7\n", "another price for 2024-01-15 in row 2"),
    ],
)
def test_a_range_that_cannot_be_right_is_refused(rows, said):
    assert said in refused("fuel-prices", "From,To,Price\n" + rows, region="A")


def test_only_the_monday_of_a_range_has_the_monday_only_index():
    rows, _ = read("fuel-prices", "From,To,Price,Monday only price\n2024-01-13,2024-01-15,6.5,8\n", region="A")
    assert [row.get("monday_only_price") for row in rows] == [None, None, 8]


@pytest.mark.parametrize(
    "headings", [("Flow date", "Gas day"), ("Trade date", "For"), ("Trade date", "Delivery end date")]
)
def test_dates_that_differ_and_could_each_be_meant_are_asked_about(headings):
    text = ",".join(headings) + ",Price\n" + "2024-01-11,1/11/2024,6\n" * 200
    assert prices(text) == {"2024-01-11": "6"}
    text += "2024-01-12,1/13/2024,7\n"
    with pytest.raises(TableError) as caught:
        prices(text)
    assert caught.value.errors.listed[0].question.choices == [f"date={each}" for each in headings]
    assert prices(text, date=headings[0]) == {"2024-01-11": "6", "2024-01-12": "7"}
    assert prices(text, date=headings[1]) == {"2024-01-11": "6", "2024-01-13": "7"}


@pytest.mark.parametrize(
    "text",
    [
        "OPR_DT,Gas day,Price\n2024-01-12,2024-01-11,6.5\n",
        "Trade date,Published,Volume,Price\n2024-01-12,2024-01-11,45000,6.5\n",
        "Date,Trade date,End date,Price\n2024-01-12,2024-01-11,2024-12-31,6.5\n",
        "Date,Flow day,Delivery date,Price\n2024-01-12,Friday,,6.5\n",
        "Flow date,From,To,Price\n2024-01-12,North meter,South meter,6.5\n",
    ],
)
def test_other_columns_do_not_move_a_date_that_is_plain(text):
    assert prices(text) == {"2024-01-12": "6.5"}


def test_an_unreadable_flow_date_is_reported_and_not_passed_over():
    said = refused("fuel-prices", "Trade date,Flow date,Price\n2024-01-12,Jan 13-15,6.5\n", region="A")
    assert "column Flow date: 'Jan 13-15' is not a date" in said


def test_a_trade_date_alone_is_taken_with_a_note():
    _, report = read("fuel-prices", "Trade date,Price\n2024-01-12,6.5\n", region="A")
    assert "put on its trade date" in report.notes.listed[0].reason
