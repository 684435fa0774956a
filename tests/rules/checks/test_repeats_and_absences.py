"""A row that is given twice, or left out, is not CAISO's mistake."""

import pytest

from tests.screening import rows, sample, screen

# 100 MW x 10% x $4,404 is charged, and all of it goes to the only resource that earns.
CHARGED = {"id": "1", "coordinator": "S1", "resource": "A", "month": "2025-01", "capacity_type": "system", "mw": 100}
CHARGED |= {"availability_percent": 84.5, "caiso_payment": 0}
PAID = CHARGED | {"id": "2", "coordinator": "S2", "resource": "B", "mw": 1000, "availability_percent": 100}
PAID |= {"caiso_payment": 44040}


def said(row):
    return " ".join(row["working"])


@pytest.mark.parametrize("copy", [CHARGED, CHARGED | {"resource": "a", "mw": "100.0"}, PAID])
def test_a_repeated_row_holds_up_the_payments_of_its_pool(copy):
    found = rows("raaim", [CHARGED, PAID, copy | {"id": "3"}])
    assert [row["verdict"] for row in found.values()] == ["compliant", "not_judged", "not_judged"]
    original = found[copy["id"]]["row"]
    assert f"It repeats row {original}." in said(found["3"])
    assert f"Row 4 repeats row {original}." in said(found["2"])


@pytest.mark.parametrize("change", [{"resource": "C"}, {"resource": None}, {"capacity_type": "local"}])
def test_other_capacity_with_equal_figures_counts_and_the_pool_is_spelled_out(change):
    paid = rows("raaim", [CHARGED, PAID, CHARGED | change | {"id": "3"}])["2"]
    assert (paid["verdict"], paid["payment"]) == ("difference", "88080.00")
    assert "the rows charged are 1, 3, and those eligible are 2." in said(paid)


def test_a_second_row_with_other_figures_may_be_a_correction():
    table = [CHARGED, PAID, CHARGED | {"id": "3", "mw": 50}]
    paid = rows("raaim", table)["2"]
    assert (paid["verdict"], paid["payment"]) == ("not_judged", "66060.00")
    assert "A has two rows for one kind of capacity in 2025-01" in said(paid)
    table[1] = PAID | {"caiso_payment": 66060}
    assert rows("raaim", table)["2"]["verdict"] == "compliant"


def test_a_repeated_dispatch_holds_up_its_period():
    first, second, *_ = sample("supplemental-revenues")
    found = rows("supplemental-revenues", [first, second, first | {"id": "E9"}])
    assert {row["verdict"] for row in found.values()} == {"not_judged"}
    assert "Row 4 repeats row 2." in said(found["E2"])


def test_a_repeated_violation_is_named():
    first = sample("sanctions")[0]
    found = rows("sanctions", [first, first | {"id": "the copy"}])
    assert f"It is the same as {first['id']} but for its id." in said(found["the copy"])


def test_a_repeated_virtual_award_is_named():
    table = sample("pivotal-suppliers")
    award = table[0] | {"kind": "virtual", "resource": "AWARD"}
    found = screen("pivotal-suppliers", [award | {"id": "V1"}, award | {"id": "V2"}, *table])["rows"]
    assert "A virtual award is given again in row 3" in said(found[0])


def interval(start, *nodes, theirs=42.5, lap="L"):
    """300 MW at $40 and 100 MW at $50 average $42.50."""
    figures = {"N1": {"lmp": 40, "demand_mw": 300}, "N2": {"lmp": 50, "demand_mw": 100}}
    usual = {"lap": lap, "lap_type": "custom", "market": "DAM", "caiso_lap_price": theirs}
    return [usual | {"interval_start": f"2025-07-{start}:00-07:00", "node": node} | figures[node] for node in nodes]


@pytest.mark.parametrize(
    ("whole", "theirs", "verdict"),
    [
        (["15T17", "15T19"], 42.5, "not_judged"),
        (["15T19"], 42.5, "not_judged"),
        (["14T18", "16T18"], 42.5, "not_judged"),
        (["15T17"], None, "not_judged"),
        (["15T17"], 40, "compliant"),
        (["16T18"], 42.5, "difference"),  # the node may have joined the LAP since
    ],
)
def test_a_node_that_is_absent_from_one_interval_is_named(whole, theirs, verdict):
    others = [row for start in whole for row in interval(start, "N1", "N2")]
    short, *rest = screen("lap-prices", interval("15T18", "N1", theirs=theirs) + others)["rows"]
    assert (short["verdict"], {row["verdict"] for row in rest}) == (verdict, {"compliant"})
    assert "There is no row for N2" in said(short)


def test_the_nodes_of_another_lap_are_not_missed():
    short, _ = screen("lap-prices", interval("15T18", "N1") + interval("15T18", "N1", "N2", lap="M"))["rows"]
    assert short["verdict"] == "difference"
