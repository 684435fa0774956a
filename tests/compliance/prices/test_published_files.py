"""Files laid out as their publishers give them. The figures are made up."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from compliance.prices import selectors
from compliance.prices.models import Lmp
from rules.dates import pacific
from tests.compliance.imports.files import workbook, zipped
from tests.compliance.prices.importing import read, refused, store

SERIES = "Example Hub Natural Gas Spot Price (Dollars per Million Btu)"
FRED = "observation_date,DEXNGSP\n2024-03-04,1.5\n2024-03-05,\n2024-03-06,1.75\n"
DOWNLOADS = {
    "EIA's chart": "Example Hub Natural Gas Spot Price\nhttps://example.org/series\n09:15:00 GMT-0800\n"
    f"Data Source: Example\nDay,{SERIES}\n03/6/2024,1.75\n03/4/2024,1.5\n",
    "EIA's workbook": workbook(
        Contents=[["", "Workbook Contents"], ["", "Worksheet Name", "Frequency"], ["", "Release Date:", "3/7/2024"]],
        **{
            "Data 1": [
                ["Back to Contents", f"Data 1: {SERIES}"],
                ["Sourcekey", "REXAMPD"],
                ["Date", SERIES],
                [date(2024, 3, 4), 1.5],
                [date(2024, 3, 6), 1.75],
            ]
        },
    ),
    "EIA's API": "period,duoarea,area-name,product,series,value,units\n"
    "2024-03-04,REX,NA,EPG0,REXAMPD,1.5,$/MMBTU\n2024-03-06,REX,NA,EPG0,REXAMPD,1.75,$/MMBTU\n",
    "FRED's CSV": FRED,
    "FRED's earlier CSV": "DATE,DEXNGSP\n2024-03-04,1.5\n2024-03-05,.\n2024-03-06,1.75\n",
    "FRED's zip": zipped({"README.txt": "About this series\n", "daily.csv": FRED}),
    "FRED's workbook": workbook(
        README=[["FRED Graph Observations"], ["DEXNGSP", SERIES, "Data Updated: 2024-03-07"]],
        Daily=[["observation_date", "DEXNGSP"], [date(2024, 3, 4), 1.5], [date(2024, 3, 6), 1.75]],
    ),
    "two joined": "Date,Spot,Source\n2024-03-04,1.5,Desk\nDate,Spot,Source\n2024-03-06,1.75,Desk\n",
    "from pandas": ",Unnamed: 0,Date,Spot\n0,0,2024-03-04,1.5\n1,1,2024-03-06,1.75\n",
}
ICE = (
    'Price hub,Trade date,Delivery start date,"Delivery \nend date",High price {0},Low price {0},Wtd avg price {0},'
    "Change,Daily volume,Number of trades\n"
    'North Gate,3/1/2024,3/2/2024,3/4/2024,2.5,2,2.25,0.1,"45,000",12\n'
    'South Gate,3/4/2024,3/5/2024,3/5/2024,3.5,3,3.25,-0.1,"9,000",3\n'
)


@pytest.mark.parametrize("shape", DOWNLOADS)
def test_a_published_series_is_read(shape):
    rows, _ = read("fuel-prices", DOWNLOADS[shape], region="A")
    assert [(row["date"], row["price"]) for row in rows] == [(date(2024, 3, 4), 1.5), (date(2024, 3, 6), 1.75)]


def test_the_column_that_was_taken_is_named_and_a_missing_day_is_a_gap():
    _, report = read("fuel-prices", FRED, region="A")
    assert "file.csv: 'DEXNGSP' is taken as the price, since no other column holds numbers." in report.notes.lines()
    assert [each.row for each in report.gaps.listed] == [3]


def test_a_series_without_a_region_asks_only_for_that():
    assert "no column for region (or FUEL_REGION_ID, fuel_region or RESOURCE_NAME). Name" in refused(
        "fuel-prices", FRED
    )


@pytest.mark.parametrize(
    "text",
    [
        "Date,Bid,Offer\n2024-03-04,1.5,1.6\n",
        "Date,Spot,Contract 1\n2024-03-04,,1.6\n",
        "Date,Daily volume\n2024-03-04,45000\n",
        "Date,MMBtu\n2024-03-04,45000\n",
        "Date,Rate\n2024-03-04,0.5\n",
        "Date,Citygate Price (Dollars per Thousand Cubic Feet)\n2024-03-04,4\n",
        "Date,Wtd avg price $/MWh\n2024-03-04,40\n",
    ],
)
def test_a_column_is_not_taken_if_it_has_a_rival_or_is_another_sort_of_figure(text):
    assert "no column for price" in refused("fuel-prices", text, region="A")


def test_other_kinds_take_a_lone_column_too():
    assert read("ghg-prices", "Date,CCA ($/metric ton)\n2024-03-04,38\n")[0][0]["price"] == 38
    assert read("transport-rates", "Date,Firm rate\n2024-03-04,0.5\n", region="A")[0][0]["rate"] == 0.5
    assert read("lmps", "Date,HE,EXAMPL_2_N001\n2024-03-04,1,40\n", node="N")[0][0]["price"] == 40
    assert "no column for price" in refused("ghg-prices", DOWNLOADS["EIA's chart"])


def test_a_sheet_with_the_usual_headings_beats_one_that_needs_a_guess():
    book = workbook(Other=[["Date", "Spot"], ["2024-03-04", 9]], Ours=[["Date", "Price"], ["2024-03-04", 2]])
    assert read("fuel-prices", book, region="A")[0][0]["price"] == 2


@pytest.mark.parametrize(("kind", "unit"), [("fuel-prices", "$/MMBtu"), ("electricity-prices", "$/MWh")])
def test_ices_daily_index_gives_each_hub_its_average_on_each_day_of_delivery(kind, unit):
    rows, _ = read(kind, ICE.format(unit))
    assert [(row["region"], row["date"].day, row["price"]) for row in rows] == [
        *(("NORTH GATE", day, 2.25) for day in (2, 3, 4)),
        ("SOUTH GATE", 5, 3.25),
    ]


def test_a_region_named_for_the_file_beats_the_hub():
    assert read("fuel-prices", "Date,Price hub,Price\n2024-03-04,North Gate,2\n", region="A")[0][0]["region"] == "A"


@pytest.mark.parametrize(
    ("market", "minutes", "code"),
    [("DAY_AHEAD_HOURLY", "00", "DAM"), ("REAL_TIME_15_MIN", "45", "RTPD"), ("REAL_TIME_5_MIN", "05", "RTM")],
)
@pytest.mark.parametrize("head", ["Time,Interval Start", "interval_start_local,interval_start_utc", "Time,Other"])
def test_gridstatus_lmps(db, head, market, minutes, code):
    start = f"2024-03-04 01:{minutes}:00-08:00"
    head += ",Market,Location,Location Type,LMP,Energy,Congestion,Loss\n"
    store("lmps", f"{head}{start},{start},{market},N1,Node,41,42,-2,1\n")
    found = Lmp.objects.get()
    assert (found.market, found.price, found.congestion) == (code, 41, -2)
    assert found.start == datetime(2024, 3, 4, 9, int(minutes), tzinfo=UTC)


@pytest.mark.parametrize("written", [pacific.iso, datetime.isoformat], ids=["pacific", "utc"])
def test_gridstatus_gas_prices_become_one_delivered_price_for_each_pacific_day(db, written):
    """The first day has 25 hours, and its price changes in the evening."""
    first = datetime(2023, 11, 5, 7, tzinfo=UTC)
    text = ",Time,Interval Start,Interval End,Fuel Region Id,Price\n"
    for hour in reversed(range(49)):
        start, end = (written(first + timedelta(hours=each)) for each in (hour, hour + 1))
        text += f"{hour},{start},{start},{end},FRDEMO,{5 if hour < 20 else 6 if hour < 25 else 7}\n"
    (change,) = read("fuel-prices", text)[1].skipped.listed
    assert "changes to 6 in hour 21" in change.reason
    assert store("fuel-prices", text) == (2, 0, 0)
    found = [selectors.fuel_price_on("FRDEMO", date(2023, 11, day)) for day in (5, 6)]
    assert [(each.price, each.delivered) for each in found] == [(5, True), (7, True)]


def test_gridstatus_allowance_prices():
    start, end = "2024-03-04 00:00:00-08:00", "2024-03-05 00:00:00-08:00"
    rows, _ = read("ghg-prices", f"Time,Interval Start,Interval End,GHG Allowance Price\n{start},{start},{end},38.1\n")
    assert rows == [{"date": date(2024, 3, 4), "price": Decimal("38.1")}]


def test_a_market_column_that_names_no_market_of_caisos_is_not_used():
    text = "date,region,Market,price\n2024-03-04,A,,2\n2024-03-05,A,North Gate,3\n"
    rows, report = read("fuel-prices", text)
    assert [(row["price"], row.get("market")) for row in rows] == [(2, None), (3, None)]
    assert "'Market' never holds DAM, RTM or both, so it is not used." in report.notes.listed[0].reason
    assert [row["market"] for row in read("fuel-prices", text, market="RTM")[0]] == ["RTM", "RTM"]
    assert len(read("fuel-prices", "date,region,market,Market,price\n2024-03-04,A,West,Gas,2\n")[0]) == 1


def test_one_market_anywhere_in_the_column_makes_the_other_values_errors():
    text = "date,region,market,price\n" + "2024-03-04,A,Day-ahed,2\n" * 200 + "2024-03-05,A,RTM,3\n"
    assert "'Day-ahed' is not DAM, RTM or both" in refused("fuel-prices", text)
