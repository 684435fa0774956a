"""The framework's own promises, shown on a check that shares a pot among the rows of a group."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from rules.engine.pack import Pack
from rules.errors import EngineError
from rules.files.source import Source
from rules.library import shipped
from rules.screening.catalogue import check_named
from rules.screening.check import GroupCheck
from rules.screening.fields import Column, Output, Setting
from rules.screening.results import Row, Verdict
from rules.screening.run import Screening


class Shares(GroupCheck):
    name, section, pack, dated_by, grouped_by = "shares", "1.1", "bid_limits", None, ("pool",)
    columns = (Column("pool", "text", "The pool"), Column("mw", "number", "The weight"))
    settings = (Setting("pot", "money", "What each pool shares", minimum=0),)
    outputs = (Output("share", "money", "The row's share", caiso="caiso_share", tolerance=Decimal("0.01")),)

    def judge(self, rows):
        total = sum(row["mw"] for row in rows)
        for row in rows:
            if row["mw"]:
                share = Fraction(self.given["pot"]) * row["mw"] / total
                yield self.result(row, Verdict.COMPUTED, "A share.", share=share)


def run(*table, check=Shares, **settings):
    screening = Screening(check, shipped(), settings)
    return list(map(screening.as_json, screening.results(Row(row, n) for n, row in enumerate(table, 2))))


def test_a_group_is_gathered_from_anywhere_and_compared_with_caisos_figure():
    found = run(
        {"pool": "A", "mw": 1, "caiso_share": Decimal("33.34")},
        {"pool": "B", "mw": 5},
        {"pool": "A", "mw": 2, "caiso_share": Decimal("66.65")},
        pot="100",
    )
    assert [(row["id"], row["share"], row["verdict"]) for row in found] == [
        ("2", "33.33", "compliant"),
        ("4", "66.67", "difference"),
        ("3", "100.00", "computed"),
    ]
    assert found[1]["working"][-1] == "CAISO's figure for share is $66.65, where the tariff gives $66.67."


def test_a_blank_leaves_its_own_group_not_judged():
    found = run({"pool": "A", "mw": 1}, {"pool": "A", "mw": None}, {"mw": 1}, {"pool": "B", "mw": 1}, pot="1")
    assert [row["missing"] for row in found] == [["mw"], ["mw"], ["pool"], []]
    assert found[0]["working"] == ["It is judged with row 3, which has no value for mw."]
    assert run({"pool": "A", "mw": 1})[0]["missing"] == ["pot"]


def test_a_named_edition_includes_its_amendments():
    later = shipped().versions("bid_limits")[-1].source.text
    amended = later.replace("version: 2", "version: 3").replace("starts: null", "starts: 2026-01-01")
    library = shipped().plus([Pack.load(Source("amended.yaml", amended))])
    checks = [check_named("bid-limits")(library, {"edition": name}) for name in ("early", "later")]
    days = (date(2025, 12, 31), date(2026, 1, 1))
    assert [check.pack_on(day).version for check in checks for day in days] == [1, 1, 2, 3]


def test_a_check_cannot_lose_a_row():
    with pytest.raises(EngineError, match="no result for row 3"):
        run({"pool": "A", "mw": 1}, {"pool": "A", "mw": 0}, pot="1")


def test_a_figure_beyond_the_engine_is_not_judged_and_a_spreadsheets_noise_is():
    prices = (Decimal("1e14"), Decimal("48.250000000000007"))
    bids = ({"trading_day": date(2025, 7, 15), "product": "energy", "price": price} for price in prices)
    assert [row["verdict"] for row in run(*bids, check=check_named("bid-limits"))] == ["not_judged", "compliant"]
