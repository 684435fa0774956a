"""What a file says of its own figures, units, times and places is read or asked about, and never passed over."""

import io
from datetime import date
from decimal import Decimal

import pytest

from compliance.evidence.description_tables import read_sheet
from compliance.imports import services
from compliance.imports.command_line import flags_named
from compliance.imports.kinds import kind_named
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.options import Options, headings_from
from rules.dates import pacific
from rules.errors import InputError
from tests.compliance.imports import books, files
from tests.compliance.imports.books import Shown


def read(kind, content, *columns, **given):
    rows = []
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    options = Options(given={"region": "R", "node": "N", **given}, headings=headings_from(columns))
    with flags_named():
        services.preview_file(kind_named(kind), file, "f", on_row=lambda row: rows.append(row.values), options=options)
    return rows


def refused(*args, **given):
    with pytest.raises(InputError) as caught:
        read(*args, **given)
    return str(caught.value)


def prices(*args):
    return [row["price"] for row in read(*args)]


def starts(*args):
    return [pacific.iso(row["start"]) for row in read("lmps", *args)]


@pytest.mark.parametrize(
    ("kind", "vague", "other"),
    [
        ("lmps", "MW", "DA LMP"),
        ("lmps", "MW", "Value"),
        ("lmps", "MW", "Load zone price"),
        ("fuel-prices", "Value", "Gas Px"),
        ("ghg-prices", "Value", "Settle"),
    ],
)
def test_a_vague_heading_beside_other_numbers_is_asked_about(kind, vague, other):
    text = f"Date,HE,{vague},{other}\n2024-03-04,1,250,31.5\n"
    assert "the price could be in" in (said := refused(kind, text))
    assert f"price={other}" in said
    assert prices(kind, text, f"price={other}") == [31.5]
    assert prices(kind, text, f"price={vague}") == [250]


@pytest.mark.parametrize("other", ["Volume", "Change", "High price", "Year", "Unnamed: 0", "HE"])
def test_numbers_that_cannot_be_the_price_raise_no_question(other):
    assert prices("ghg-prices", f"Date,Value,{other}\n2024-03-04,38,7\n") == [38]


def test_in_oasiss_layout_mw_is_the_price():
    assert prices("lmps", "OPR_DT,OPR_HR,LMP_TYPE,POS,MW,GROUP,Mine\n2024-03-04,1,LMP,1,40,1,7\n") == [40]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Gas prices, cents per therm\nDate,Price\n2024-03-04,34.1\n", "cents per therm' names another unit"),
        ("All figures in CAD\nDate,Price\n2024-03-04,3\n", "CAD"),
        ("Date,Price\n2024-03-04,0.3\nNote: prices are in $/therm\n", "row 3"),
        ("Date,Price,Unit\n2024-03-04,34.1,cents/therm\n", "must be in $/MMBtu. Convert them: divide by 10."),
        ("Date,Price,UOM\n" + "2024-03-04,3,MMBtu\n" * 40 + "2024-03-05,3,GJ\n", "row 42: column 'UOM' says 'GJ'"),
        ("Date,Price,Currency\n2024-03-04,3,EUR\n", "says 'EUR'"),
        ("period,value,units\n2024-03-04,3,$/MCF\n", "says '$/MCF'"),
        ("Date,Price\n,$/therm\n2024-03-04,0.3\n", "the unit under 'Price' is '$/therm'"),
        ("Date,Price\n,\u20ac/MMBtu\n2024-03-04,3\n", "the unit under 'Price'"),
        ("Date,Price (\u20ac)\n2024-03-04,3\n", "names another unit"),
        ("Date,Price \u00a2/MMBtu\n2024-03-04,300\n", "names another unit"),
        ("Date,Price\n2024-03-04,0.3 $/therm\n", "multiply by 10"),
    ],
    ids=range(12),
)
def test_another_unit_is_refused_wherever_it_is_stated(text, said):
    assert said in refused("fuel-prices", text)


@pytest.mark.parametrize(
    ("kind", "heading"),
    [
        ("fuel-prices", "Price (cents/therm)"),
        ("fuel-prices", "C$/MMBtu"),
        ("fuel-prices", "usd_per_gj"),
        ("electricity-prices", "$/kWh"),
        ("ghg-prices", "$ per short ton"),
    ],
)
def test_choosing_a_column_does_not_change_its_unit(kind, heading):
    assert f"the heading '{heading}' names" in refused(kind, f"Date,{heading}\n2024-03-04,3\n", f"price={heading}")


@pytest.mark.parametrize(
    "text",
    [
        "Gas for the 500 MW plant\nDate,Price\n2024-03-04,3\n",
        "Before a fee of 5 cents per therm\nDate,Price\n2024-03-04,3\n",
        "In $/MMBtu (from cents per therm)\nDate,Price\n2024-03-04,3\n",
        "Billed in cents per therm\nDate,Price ($/MMBtu)\n2024-03-04,3\n",
        "Date,Price,Unit\n2024-03-04,3,USD/Dth\n",
        "Date,Price,Unit\n2024-03-04,3,THERM 1\n",
        "Date,Price,Volume,Volume unit\n2024-03-04,3,900,therms\n",
        "Date,Price\n,$/Dth\n2024-03-04,3\n",
    ],
)
def test_words_that_leave_the_unit_alone_refuse_nothing(text):
    assert prices("fuel-prices", text) == [3]


@pytest.mark.parametrize("write", books.WRITERS)
def test_a_number_format_states_a_unit(write):
    def book(code):
        return write([["Date", "Price"], ["2024-03-04", Shown(3.5, code)]])

    assert "its number format shows '\u20ac'" in refused("fuel-prices", book("[$\u20ac-2] 0.00"))
    for code in ("[$$-409]0.00", '0.00 "$/MMBtu"'):
        assert prices("fuel-prices", book(code)) == [Decimal("3.5")]


def test_a_number_format_may_spell_out_a_measure():
    book = books.xlsx([["Date", "Price"], ["2024-03-04", Shown(35, '0.00 "\u00a2/therm"')]])
    assert "divide by 10" in refused("fuel-prices", book)


def test_other_tables_refuse_another_unit_too():
    with pytest.raises(InputError, match="says 'cents/therm'"):
        read_sheet(io.BytesIO(b"file,price,unit\na.pdf,34.1,cents/therm\n"), "sheet.csv", ["a.pdf"])
    columns = [Column("output", Type.DECIMAL, unit="MW")]
    (error,) = files.errors("Output kW\n5\n", columns=columns, headings={"output": "Output kW"})
    assert "must be in MW" in error.reason


@pytest.mark.parametrize("heading", ["Hour Beginning", "HB", "hour_start", "StartHour"])
def test_an_hour_that_is_named_by_its_beginning_begins_then(heading):
    text = f"Date,{heading},LMP\n2024-07-10,0,30\n2024-07-10,23,31\n"
    assert starts(text, f"hour={heading}") == ["2024-07-10T00:00:00-07:00", "2024-07-10T23:00:00-07:00"]
    assert "no hour begins at 24" in refused("lmps", text.replace(",23,", ",24,"), f"hour={heading}")


@pytest.mark.parametrize(
    ("text", "columns", "said"),
    [
        ("Start (EST),LMP\n2024-07-10 03:00,30\n", ["start=Start (EST)"], "is in EST"),
        ("Start PST,LMP\n2024-07-10 03:00,30\n", ["start=Start PST"], "is in PST"),
        ("Start UTC+1,LMP\n2024-07-10 03:00,30\n", ["start=Start UTC+1"], "is in UTC+1"),
        ("Start,Time zone,LMP\n2024-07-10 03:00,US/Central,30\n", [], "is in CENTRAL"),
        ("Date,HE (GMT),LMP\n2024-07-10,3,30\n", ["hour=HE (GMT)"], "is in UTC"),
        ("Interval Ending,LMP\n2024-07-10 03:00,30\n", ["start=Interval Ending"], "is when each interval ends"),
        ("Time,Interval End,LMP\n2024-07-10 03:00,2024-07-10 03:00,30\n", [], "'Time' repeats 'Interval End'"),
    ],
)
def test_a_time_that_would_shift_is_refused(text, columns, said):
    assert said in refused("lmps", text, *columns)


@pytest.mark.parametrize(
    ("heading", "time"), [("Start (EST)", "06:00-05:00"), ("Start PST", "03:00"), ("UTC start", "11:00")]
)
def test_a_time_whose_zone_is_beyond_doubt_is_read(heading, time):
    assert starts(f"{heading},LMP\n2024-01-10 {time},30\n", f"start={heading}") == ["2024-01-10T03:00:00-08:00"]


@pytest.mark.parametrize("kind", ["lmps", "dispatches"])
def test_a_file_with_no_known_time_is_shown_its_headings_once(kind):
    said = refused(kind, "Resource,Date,Hour Beginning,MWh,LMP\n" + "A,2024-07-10,1,5,30\n" * 2, market="DAM")
    assert said.count("Row 1 holds 'Resource', 'Date', 'Hour Beginning'") == 1
    assert "--column hour=HEADING" in said


@pytest.mark.parametrize(
    ("kind", "name", "heading"),
    [("fuel-prices", "region", "Hub"), ("transport-rates", "region", "Location"), ("lmps", "node", "Zone")],
)
def test_one_place_for_a_file_of_several_is_asked_about(kind, name, heading):
    text = f"Date,HE,{heading},Price\n2024-03-04,1,North,3\n2024-03-05,1,South,2\n"
    text = text.replace("Price", "Rate") if kind == "transport-rates" else text
    assert f"'{heading}' holds both 'North' and 'South'" in refused(kind, text)
    assert [row[name] for row in read(kind, text, f"{name}={heading}")] == ["NORTH", "SOUTH"]
    assert len({row[name] for row in read(kind, text, f"{name}=")}) == 1


@pytest.mark.parametrize("days", ["Jul 19-21, 2025", "July 19 to July 21 2025", "19-21 Jul 2025", "7/19-7/21/2025"])
def test_the_ends_of_a_range_may_share_a_month_or_a_year(days):
    rows = read("fuel-prices", f'Flow Date,Price\n"{days}",3\n')
    assert [row["date"] for row in rows] == [date(2025, 7, day) for day in (19, 20, 21)]


def test_a_range_without_a_year_is_shown_a_form_that_is_read():
    assert "such as 7/12/2025 - 7/14/2025" in refused("fuel-prices", "Flow Date,Price\n7/12-7/14,3\n")
