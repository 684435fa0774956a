import io
import json
import shutil
import zipfile
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from compliance.market_days.reading import Wanted, read_day, read_path
from compliance.market_days.tables import TABLES
from compliance.market_days.writing import write_day, write_template
from rules.errors import InputError
from rules.markets.fields import at
from rules.markets.levels import ReferenceLevels, units_of
from tests.rules.markets.tangled_days import tangled_day

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "examples/market-day"
BIDS = "resource,bid_type,interval,last_interval,to_mw,price\nGAS,start_up,,,,500\nGAS,minimum_load,,,,900\n"
SMALLEST = {
    "day": "trading_day\n2025-07-08\n",
    "resources": "resource,pmin,pmax\nGAS,10,100\n",
    "loads": "mw\n50\n",
    "bids": BIDS + "GAS,energy,,,,30\n",
}
LINE = {"branches": "branch,from_node,to_node,reactance\nL,A,B,0.1\n", "loads": "node,mw\nB,50\n"}


def read(levels=None, **tables):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, text in (SMALLEST | tables).items():
            if text is not None:
                archive.writestr(f"{name}.csv", text)
    return read_day(file, "day.zip", levels)


def refusal(**tables):
    with pytest.raises(InputError) as caught:
        read(**tables)
    return str(caught.value)


def test_the_example_reads_alike_from_a_folder_and_a_zip(tmp_path):
    found = read_path(EXAMPLE)
    assert found.notes == []
    assert found.day.resources[1].upper_mw[6:11] == (0, 45, 45, 45, 90)
    assert found.day.resources[2].bid_in(1).minimum_load_cost == Decimal("1300.50")
    assert read_path(Path(shutil.make_archive(tmp_path / "day", "zip", EXAMPLE.parent, EXAMPLE.name))) == found


def meaning(day):
    """Two days can group the same bids and limits differently."""
    numbers = range(1, len(day.intervals) + 1)
    series = ("lower_mw", "upper_mw", "self_schedule")
    return (
        day.model_dump(exclude={"resources", "outages", "loads"}),
        {(each.branch, each.resource, n) for each in day.outages for n in each.intervals},
        [(each.node, each.lap, [at(each.mw, n) for n in numbers]) for each in day.loads],
        [each.model_dump(exclude={"bids", "configurations", *series}) for each in day.resources],
        [[at(getattr(each, name) or [None], n) for name in series for n in numbers] for each in day.resources],
        [
            (
                key,
                dict(unit, bids=None, **dict.fromkeys(series)),
                [(bid := unit.bid_in(n)) and dict(bid, intervals=()) for n in numbers],
            )
            for key, unit in units_of(day).items()
        ],
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_written_workbook_reads_as_the_same_day(seed):
    write_day(file := io.BytesIO(), day := tangled_day(seed))
    found = read_day(file, "day.xlsx")
    assert (meaning(found.day), found.notes) == (meaning(day), [])


def test_the_template_can_be_filled_in_and_a_fault_names_its_sheet():
    write_template(file := io.BytesIO())
    book = openpyxl.load_workbook(file)
    book["day"].append(["2025-11-02"])
    book["resources"].append(["GAS", None, None, 10, 100])
    book["loads"].append(["NOWHERE", None, None, None, 50])
    book["self_schedules"].append(["GAS", None, None, 50])
    book.save(file := io.BytesIO())
    with pytest.raises(InputError) as caught:
        read_day(file, "day.xlsx")
    assert str(caught.value) == "day.xlsx, sheet loads, row 2, column node: the node 'NOWHERE' is unknown."


@pytest.mark.parametrize(("date", "count"), [("2025-03-09", 23), ("2025-07-08", 24), ("2025-11-02", 25)])
def test_a_day_has_the_hours_of_its_date(date, count):
    day = f"trading_day\n{date}\n"
    rows = "".join(f"{n},{n + 20}\n" for n in range(1, count + 1))
    assert read(day=day, loads=f"interval,mw\n{rows}").day.loads[0].mw == tuple(range(21, count + 21))
    if count == 24:
        assert read(day=day, loads=f"Hour Ending,Load (MW)\n{rows}").day.loads[0].mw[-1] == 44
    else:
        assert f"an hour does not name one of this day's {count}" in refusal(day=day, loads=f"HE,mw\n{rows}")
        wrong = "no value in interval 25. The day has 25" if count == 25 else "no interval 24. The day has 23"
        assert wrong in refusal(day=day, loads="interval,last_interval,mw\n1,24,50\n")


def test_listed_intervals_run_through_the_repeated_hour():
    day = read(day=None, intervals="interval,start,minutes\n1,2025-11-02T01:45-07:00,15\n2,,15\n").day
    assert (str(day.trading_day), day.intervals[1].start.isoformat()) == ("2025-11-02", "2025-11-02T01:00:00-08:00")


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (
            LINE | {"resources": "resource,node,pmax\nGAS,a,100\n"},
            "resources.csv, row 2, column node: the node 'a' is unknown. Is it 'A'?",
        ),
        (LINE, "resources.csv, row 2, column node: needs a node"),
        (LINE | {"nodes": "node\nA\n"}, "branches.csv, row 2, column to_node: the node 'B' is unknown."),
        ({"branches": "branch,from,to,x\nL,A,B,0\n"}, "branches.csv, row 2: branch L has no reactance."),
        (
            {"bids": BIDS + "GAS,energy,,,100,25\nGAS,energy,,,50,30\n"},
            "bids.csv, row 4: the Energy Bid of GAS falls from $30 to $25 at 50 MW.",
        ),
        ({"bids": BIDS + "GAS,energy,,,120,25\n"}, "bids.csv, row 4: the Energy Bid of GAS reaches 120 MW"),
        ({"bids": BIDS + "GAS,energy,,,10,25\nGAS,energy,,,100,30\n"}, "row 4, column to_mw: a step's price holds up"),
        ({"bids": BIDS + "GAS,energy,,,100,\n"}, "bids.csv, row 4, column price: needs a number."),
        ({"bids": BIDS + "GASS,energy,,,,30\n"}, "row 4, column resource: the resource 'GASS' is unknown."),
        ({"bids": BIDS + "GAS,start_up,,,7,1\n"}, "row 4, column to_mw: does not apply where bid_type is start_up."),
        ({"bids": SMALLEST["bids"] + "GAS,minimum_load,,,,1\n"}, "row 5: the Minimum Load Bid of GAS for that time"),
        ({"bids": SMALLEST["bids"] + "GAS,energy,3,,,1\nGAS,no_bid,3,,,\n"}, "row 6: row 5 gives a bid of GAS"),
        (
            {"bids": BIDS + "GAS,energy,7,22,,30\n"},
            "resources.csv, row 2: GAS has no Energy Bid in intervals 1 to 6, 23 to 24, and it has no reference level.",
        ),
        (
            {"loads": "interval,last_interval,mw\n1,5,9\n8,24,9\n"},
            "the load at SYSTEM has no value in intervals 6 to 7.",
        ),
        ({"loads": "mw\n9\n10\n"}, "loads.csv, row 3: the load at SYSTEM in every interval is already given in row 2."),
        ({"loads": "lap,mw\nX,9\n"}, "loads.csv, row 2, column lap: the LAP 'X' is unknown."),
        ({"loads": "mw\n1e12\n"}, "loads.csv, row 2, column mw:"),
        ({"loads": None}, "day.zip: has no sheet or file named loads"),
        ({"Load": "mw\n1\n"}, "the table loads is also in day.zip/loads.csv."),
        ({"outages": "resource\nOIL\n"}, "outages.csv, row 2, column resource: the resource 'OIL' is unknown."),
        ({"outages": "resource,interval,last_interval\nGAS,5,4\n"}, "outages.csv, row 2, column interval: a range"),
        ({"resources": "resource,pmax\nGAS,100\nGAS,90\n"}, "resources.csv, row 3: GAS is already listed in row 2."),
        ({"resources": "resource,pmin,pmax\nGAS,101,100\n"}, "resources.csv, row 2: GAS has a PMin of 101 MW"),
        ({"resources": "resource,pmax,min_mwh\nGAS,100,1\n"}, "resources.csv, row 2, column max_mwh: is missing."),
        ({"configurations": "resource,configuration,pmin,pmax\nGAS,A,10,50\n"}, "bids need a configuration."),
        ({"commitments": "resource,interval\nGAS,\nGAS,2\n"}, "row 3: the commitment of GAS in interval 2 is already"),
        (
            {"day": "trading_day,interval_minutes\n2025-07-08,7\n"},
            "column interval_minutes: 7 does not divide an hour.",
        ),
        ({"intervals": "interval\n1\n3\n"}, "intervals.csv: there is no row for interval 2."),
        (
            {"intervals": "interval,start\n1,2025-07-08 01:00\n2,2025-07-08 03:00\n"},
            "row 3, column start: interval 1 ends",
        ),
    ],
)
def test_a_fault_names_its_place_and_cause(tables, said):
    assert said in (found := refusal(**tables))
    assert "\n" not in found


def test_one_file_of_text_is_not_a_market_day():
    with pytest.raises(InputError, match="neither a workbook nor a zip"):
        read_path(EXAMPLE / "day.csv")


def test_what_was_not_read_is_said():
    assert read(outgaes="resource\nGAS\n", resources="resource,pmax,pmn\nGAS,100,10\n").notes == [
        "day.zip/resources.csv: columns not used: pmn.",
        "day.zip/outgaes.csv: not read, since no table has that name.",
    ]


def test_rows_for_an_interval_replace_the_rest_and_no_bid_withholds():
    (gas,) = read(bids=SMALLEST["bids"] + "GAS,energy,2,,60,45\nGAS,no_bid,3,24,,\n").day.resources
    assert [(bid.intervals, bid.minimum_load_cost, bid.energy[0].price) for bid in gas.bids] == [
        ((1,), 900, 30),
        ((2,), 900, 45),
    ]


def test_a_part_that_is_left_out_takes_its_reference_level():
    def levels(wanted):
        assert wanted == Wanted("GAS", "", read().day.trading_day, "DAM")
        curve = [{"to_mw": 10, "price": 1}, {"to_mw": 40, "price": 33}, {"to_mw": 90, "price": 35}]
        return ReferenceLevels(minimum_load_cost=1, energy=curve)

    found = read(levels, bids=BIDS)
    (bid,) = found.day.resources[0].bids
    assert (bid.minimum_load_cost, [(step.to_mw, step.price) for step in bid.energy]) == (900, [(40, 33), (100, 35)])
    assert bid.default_energy_bid == bid.energy
    assert found.notes == ["day.zip: GAS has no Energy Bid, so its reference level is used."]


def test_a_failed_look_up_matters_only_if_a_level_is_needed():
    def levels(_):
        raise InputError("No gas price is stored.")

    assert read(levels).day == read().day
    assert "its reference level could not be found: No gas price is stored." in refusal(levels=levels, bids=BIDS)


def test_the_manual_describes_every_table_and_column():
    page = (ROOT / "docs/reference/market-day.md").read_text()
    names = {name for table, columns in TABLES.items() for name in (table, *(each.name for each in columns))}
    assert sorted(name for name in names if f"`{name}`" not in page) == []


def test_clear_takes_a_folder_or_the_workbook_written_from_it(tmp_path):
    def cleared(path, *flags):
        call_command("clear", str(path), "--json", "--hours=8", "--gap=0", *flags, stdout=(out := io.StringIO()))
        return json.loads(out.getvalue())

    call_command("market_day", book := str(tmp_path / "day.xlsx"), "--from", str(EXAMPLE), stdout=io.StringIO())
    plain, mitigated = cleared(EXAMPLE), cleared(book, "--mitigate")
    assert "mitigation" not in plain
    assert {each["resource"] for each in mitigated["mitigation"]["energy_bids"]} == {"HARBOR_CT1", "HARBOR_CT2"}
    assert Decimal(mitigated["objective"]) < Decimal(plain["objective"])
    with pytest.raises(CommandError, match="cannot be written: File exists"):
        call_command("market_day", book)


def test_a_hidden_sheet_is_named_whether_or_not_the_day_can_do_without_it():
    def read_hiding(title):
        book = openpyxl.Workbook()
        for name, text in (SMALLEST | {"outages": "resource\nGAS\n"}).items():
            sheet = book.create_sheet(name)
            for line in text.splitlines():
                sheet.append(line.split(","))
        book[title].sheet_state = "hidden"
        book.save(file := io.BytesIO())
        return read_day(file, "day.xlsx")

    found = read_hiding("outages")
    assert (found.day.outages, found.notes) == ((), ["day.xlsx, sheet outages: not read, since it is hidden."])
    with pytest.raises(InputError, match="sheet loads: not read, since it is hidden"):
        read_hiding("loads")


def test_a_price_may_be_headed_with_its_unit_and_a_refusal_names_an_unread_column():
    assert read(bids=SMALLEST["bids"].replace("price", "Price ($/MWh)")) == read()
    assert "columns not used: Offer" in refusal(bids=SMALLEST["bids"].replace("price", "Offer"))
