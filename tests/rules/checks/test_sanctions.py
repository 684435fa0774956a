import random

from tests.screening import rows, sample

HEADER = "id,participant,resource,section,date,system_emergency,days_late\n"


def outcomes(table, **settings):
    return {id: (row["sanction"], row["amount"]) for id, row in rows("sanctions", table, **settings).items()}


def test_the_sample():
    found = rows("sanctions", sample("sanctions"))
    amounts = ["5000.00", "30000.00", "0.00", "0.00", "1000.00", "4000.00", "12000.00", "0.00", None]
    assert [row["amount"] for row in found.values()] == amounts
    assert [found[id]["sanction"] for id in ("V3", "V4", "V5", "V8")] == ["none", "warning", "penalty", "referral"]
    assert (found["V2"]["needs_ferc_approval"], found["V2"]["before_tripling"]) == (True, "10000.00")
    assert "Counted before it: V1." in found["V2"]["working"]


def test_rows_of_one_day_come_out_alike_in_any_order():
    lines = [f"V{n},P,U{n},37.2.{rule},2025-07-01,false,\n" for n, rule in ((2, 1), (10, 2), (11, 4))]
    for seed in range(4):
        random.Random(seed).shuffle(lines)
        expected = {"V2": ("penalty", "5000.00"), "V10": ("penalty", "5000.00"), "V11": ("none", "0.00")}
        assert outcomes(HEADER + "".join(lines)) == expected


def test_a_row_that_cannot_be_judged_says_why_and_warns_the_rows_after_it():
    found = rows(
        "sanctions",
        HEADER + "A,P,,37.6,2025-01-01,no,2\nB,P,,37.6.2,2025-02-01,no,\nC,P,,37.6.2,2025-03-01,no,2\n"
        "D,Q,,37.4.1,2025-03-01,no,\nE,Q,U,37.5.2,2025-03-01,no,\n",
    )
    assert "37.6.1 required information, 37.6.2 investigation information" in found["A"]["working"][0]
    assert [found[id]["missing"] for id in "BDE"] == [["days_late"], ["resource"], ["meter_data"]]
    assert {(found[id]["verdict"], found[id]["sanction"], found[id]["amount"]) for id in "ABDE"} == {
        ("not_judged", None, None)
    }
    assert found["C"]["amount"] == "4000.00"  # B was a violation, however long it lasted
    assert [line for line in found["C"]["working"] if not line.startswith("Caution")][-1].endswith("A, B.")


def test_the_other_reading_of_two_failures_on_the_first_day():
    table = HEADER + "A,P,U,37.4.1,2025-01-01,no,\nB,P,U,37.4.1,2025-01-01,no,\nC,P,U,37.4.1,2025-01-02,yes,\n"
    assert [kind for kind, _ in outcomes(table).values()] == ["none", "none", "warning"]
    assert list(outcomes(table, first_day_failures="a_violation").values())[1:] == [
        ("warning", "0.00"),
        ("penalty", "3000.00"),
    ]


def test_fercs_review_tolls_only_the_obligations_of_37_6():
    table = f"{HEADER.strip()},tolled_days\nA,P,U,37.4.3,2025-01-01,no,5,3\nB,P,U,37.6.1,2025-01-01,no,5,3\n"
    assert outcomes(table) == {"A": ("penalty", "2500.00"), "B": ("penalty", "1000.00")}  # five days at $500, and two
    assert "review-tolls-nothing" in rows("sanctions", table)["A"]["rules"]


def test_a_zero_in_an_unused_column_neither_cancels_an_excuse_nor_asks_for_more():
    table = (
        f"{HEADER.strip()},excuse,excused_days,energy_mwh,lmp\n"
        "A,P,U,37.2.1,2025-01-01,no,0,uncontrollable force,0,0,\nB,P,U,37.6.1,2025-01-01,no,2,,0,0,\n"
    )
    assert outcomes(table) == {"A": ("none", "0.00"), "B": ("penalty", "1000.00")}


def test_a_row_names_each_amendment_in_effect_on_its_day():
    days = ("2024-03-31", "2024-04-01", "2024-12-31", "2025-01-01")
    found = rows("sanctions", HEADER + "".join(f"{day},P,U,37.5.1,{day},no,\n" for day in days))
    named = [[docket for docket in ("ER24-872", "ER25-54") if docket in str(found[day]["cautions"])] for day in days]
    assert named == [[], ["ER24-872"], ["ER24-872"], ["ER24-872", "ER25-54"]]
