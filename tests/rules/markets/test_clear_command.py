"""The `clear` command and its API twin, on each format and on bad files."""

import io
import json
import time
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from compliance.market_days.writing import write_day
from rules.files.source import Source
from rules.markets import matpower
from tests import shadow
from tests.small_days import day_of, unit

MATPOWER = """function mpc = two
mpc.baseMVA = 100;
mpc.bus = [ % a comment with a ] in it
  1 3 0 0 0;
  2 1 90, 0, 10;
  3 4 55 0 0;
];
mpc.gen = [1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 80 10; 2 0 0 0 0 1 100 0 80 0];
mpc.branch = [
  1 2 0 0.1 0 60 0 0 0 0 1;
  1 2 0 0.1 0 60 0 0 0 ...
     0 0;
];
mpc.gencost = [
  1 0 0 3 0 0 50 500 100 1500;
  2 0 0 3 0.5 30 7;
  2 0 0 2 1 0;
];
"""
THERMAL = {
    **{"must_run": 0, "power_output_minimum": 10, "power_output_maximum": 50, "power_output_t0": 0, "unit_on_t0": 0},
    **{f"ramp_{name}_limit": 50 for name in ("up", "down", "startup", "shutdown")},
    **{"time_up_minimum": 1, "time_down_minimum": 1, "time_up_t0": 0, "time_down_t0": 5},
    "startup": [{"lag": 1, "cost": 100}],
    "piecewise_production": [{"mw": 10, "cost": 300}, {"mw": 50, "cost": 1100}],
}
PGLIB = {"time_periods": 2, "demand": [30, 40], "reserves": [0, 0], "thermal_generators": {"G": THERMAL}}
OWN = day_of([30], [unit("G", 20)]).model_dump(mode="json")


@pytest.fixture
def run(tmp_path):
    def run(content, *flags):
        path, out = tmp_path / ("case.m" if isinstance(content, str) else "case.json"), io.StringIO()
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        call_command("clear", str(path), *flags, stdout=out)
        return out.getvalue()

    return run


def test_a_matpower_case(run):
    """60 MW cost 500 + 200, and the other 40 cost 800 + 1,200 + 7."""
    result = json.loads(run(MATPOWER, "--json"))
    assert (result["objective"], result["bound"]) == ("2707.00", "2707.00")
    assert [(each["node"], each["price"]) for each in result["lmps"]] == [("1", "20.00000"), ("2", "70.00000")]
    assert [(each["resource"], each["on"], each["mw"]) for each in result["schedule"]] == [
        ("1", True, "60"),
        ("2", True, "40"),
    ]
    table = run(MATPOWER)
    assert all(part in table for part in ("Binding constraints", "$2,707.00", "is optimal", "not CAISO's market run"))


def test_a_pglib_case_and_its_first_hour(run):
    assert [json.loads(run(PGLIB, "--json", *flags))["objective"] for flags in ([], ["--hours=1"])] == [
        "1700.00",
        "800.00",
    ]


def test_a_workbook(tmp_path):
    with (path := tmp_path / "day.xlsx").open("wb") as file:
        write_day(file, day_of([30, 40], [unit("G", 20)]))
    call_command("clear", str(path), "--json", "--hours=1", stdout=(out := io.StringIO()))
    assert json.loads(out.getvalue())["objective"] == "600.00"


def test_the_example_in_the_manual(tmp_path):
    manual = (Path(__file__).parents[3] / "docs/concepts/shadow-market.md").read_text()
    (path := tmp_path / "day.yaml").write_text(manual.partition("```yaml")[2].partition("```")[0])
    call_command("clear", str(path), "--json", stdout=(out := io.StringIO()))
    assert [each["price"] for each in json.loads(out.getvalue())["lmps"]] == ["20.00000", "1020.00000"]


def _points(*points):
    curve = [{"mw": mw, "cost": cost} for mw, cost in points]
    return PGLIB | {"thermal_generators": {"G": THERMAL | {"piecewise_production": curve}}}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            MATPOWER.replace("1 2 0 0.1 0 60 0 0 0 0 1", "1 9 0 0.1 0 60 0 0 0 0 1"),
            "line 10: branch 1 names the node 9",
        ),
        (MATPOWER.replace("0 0 0 0 1;", "0 0 0 0 0;").replace("1 80 10", "0 80 10"), "no supply. It is made of node 2"),
        (MATPOWER.replace("100 1500", "100 600"), "the Energy Bid of 1 falls from $10 to $2 at 50 MW"),
        (MATPOWER.replace("0.5 30", "-0.5 30"), "line 16: the cost of generator 2: its price falls"),
        (MATPOWER.replace("90,", "ninety"), "line 5: mpc.bus holds 'ninety', which is not a number"),
        (MATPOWER.replace("90,", "NaN"), "the load at node 2, mw: "),
        (MATPOWER.replace("1 200 0", "1 Inf 0"), "line 8: generator 1 needs finite limits"),
        (MATPOWER.replace("1 200 0", f"1 1e{'9' * 20} 0"), "line 8: generator 1 needs finite limits"),
        (MATPOWER.replace("0 0.1", "0 0"), "branch 1 has no reactance"),
        (MATPOWER.replace("3 4 55", "2 4 55"), "line 6: bus 2 is listed twice"),
        (MATPOWER[:-4], "line 14: mpc.gencost has no closing bracket"),
        (MATPOWER + "mpc.bus(:, 3) = 0;", "line 19: mpc.bus is changed by code"),
        ("", "has no mpc.baseMVA"),
        (_points((10, 300), (30, 900), (50, 1000)), "the Energy Bid of G falls from $30 to $5 at 30 MW"),
        (_points((20, 300), (50, 1000)), "thermal_generators.G.piecewise_production: begins at 20 MW"),
        (PGLIB | {"demand": [30]}, "demand: has 1 values for 2 time periods"),
        (PGLIB | {"demand": [30, 80]}, "in interval 2, supply falls 30 MW short"),
        (OWN | {"loads": [{"node": "Z", "mw": 1}]}, "a load names the node Z, which is unknown"),
        (OWN | {"loads": [{"node": "A", "mw": [1, 2]}]}, "the load at A has 2 values, but the day has 1 intervals"),
        (
            OWN | {"intervals": [{}] * 300, "resources": [unit(str(n), 1) for n in range(201)]},
            "201 resources over 300 intervals is too large: the limit on their product is 60,000",
        ),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) and "mpc = " not in value else "",
)
def test_a_bad_file_is_named_with_its_cause(run, content, message):
    with pytest.raises(CommandError, match=r"case\.(m|json)") as caught:
        run(content)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("piece", "count", "limit"), [("1 1 1 1 1;", 40_001, "40,000 rows"), ("1 ", 2_000_001, "2,000,000 figures")]
)
def test_a_matpower_table_is_bounded_even_on_one_line(run, piece, count, limit):
    # The fault that follows is never reached.
    with pytest.raises(CommandError, match=f"mpc.bus is too large: the limit is {limit}"):
        run(MATPOWER.replace("1 3 0 0 0;", piece * count + "x;"))


def test_a_cost_of_many_points_is_read_quickly():
    points, started = " ".join(f"{n / 100} {n / 10}" for n in range(8_000)), time.process_time()
    day = matpower.as_day(Source("case.m", MATPOWER.replace("3 0 0 50 500 100 1500", f"8000 {points}")), "case")
    assert {step["price"] for step in day["resources"][0]["bids"][0]["energy"]} == {10}
    assert time.process_time() - started < 1


@pytest.mark.parametrize("flag", ["--gap=1", "--gap=nan", "--seconds=0", "--hours=0"])
def test_a_bad_option_is_refused(run, flag):
    with pytest.raises(CommandError, match=r"gap is a fraction|more than 0 seconds|no interval ends"):
        run(OWN, flag)


def test_penalties_and_a_bid_above_the_maximum_price_are_named(run):
    """The unit's 100 MW leave 10 MW short, at $15,000 each."""
    said = run(day_of([110], [unit("G", 1001, pmax=100)]).model_dump(mode="json") | {"penalties": True})
    assert "add $150,000.00 of penalties" in said
    assert "bid above the maximum Energy Bid price of $1,000.00: G." in said
    assert "maximum Energy Bid" not in run(
        day_of([30], [unit("G", 1000)]).model_dump(mode="json") | {"penalties": True}
    )


def test_a_file_cut_inside_a_text_says_so(tmp_path):
    (path := tmp_path / "case.json").write_text('{"time_periods": 2, "dem')
    with pytest.raises(CommandError, match="may have been cut short"):
        call_command("clear", str(path))


def test_the_api_twin_takes_the_same_formats(world, run):
    api = world.api(world.trader)
    with shadow.solver_in_this_process():
        for body, content in ((OWN, OWN), (PGLIB, PGLIB), ({"matpower": MATPOWER}, MATPOWER)):
            assert api.post("/api/v1/clear/", body).json() == json.loads(run(content, "--json"))
    large = OWN | {"intervals": [{}] * 300, "resources": [unit(str(n), 1) for n in range(31)]}
    for body, message in ((large, "command takes larger days"), (PGLIB | {"demand": [30, 80]}, "30 MW short")):
        answer = api.post("/api/v1/clear/", body)
        assert (answer.status_code, message in answer.text) == (400, True)
