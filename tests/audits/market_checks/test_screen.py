"""The `screen` command and its API twin."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from audits.market_checks import api
from audits.market_checks.models import Run


def screen(*arguments):
    call_command("screen", *map(str, arguments), stdout=(out := io.StringIO()))
    return out.getvalue()


@pytest.fixture
def path(tmp_path, bids):
    (tmp_path / "bids.csv").write_bytes(bids().read())
    return tmp_path / "bids.csv"


def test_each_row_keeps_its_id_and_gains_a_verdict(path):
    done = json.loads(screen("bid-limits", path, "--json"))
    assert [(row["id"], row["verdict"], row["limit"], row["missing"]) for row in done["rows"]] == [
        ("A", "compliant", None, []),
        ("B", "lead", "1000.00", []),
        ("C", "difference", "250.00", []),
        ("=D", "not_judged", None, ["price"]),
    ]
    assert len(json.loads(screen("bid-limits", path, "--json", "--findings"))["rows"]) == 3
    assert "Rows: compliant 1, difference 1, lead 1, not judged 1." in screen("bid-limits", path)


def test_a_check_describes_itself_and_its_sample_runs(tmp_path):
    assert "bid-limits: Bid caps and floors (39.6.1)\n    [id], [coordinator]" in screen("--list")
    assert "section_effective" in screen("bid-limits", "--columns")
    (tmp_path / "sample.csv").write_text(screen("bid-limits", "--sample"))
    assert "early edition" in screen("bid-limits", tmp_path / "sample.csv", "--edition", "early")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bids"], "There is no check named bids. Use .*bid-limits"),
        (["bid-limits", "--edition", "first"], "The setting edition should be early or later"),
        (["bid-limits", "--set", "cap=5"], "bid-limits has no setting named cap. Use edition or"),
        (["bid-limits", "--set", "cap"], "A setting is written NAME=VALUE"),
        (["multi-stage"], "bids.csv: no column for configuration"),
    ],
)
def test_bad_input_is_named(path, arguments, message):
    with pytest.raises(CommandError, match=message):
        screen(arguments[0], path, *arguments[1:])


def test_a_bad_last_row_means_that_nothing_is_printed(path, bids):
    path.write_bytes(bids("E,SC1,UNIT 1,2025-07-15,energy,cheap\n").read())
    with pytest.raises(CommandError, match="row 6, column price: 'cheap' is not a number"):
        call_command("screen", "bid-limits", str(path), "--json", stdout=(out := io.StringIO()))
    assert out.getvalue() == ""


def test_the_operators_reading_applies(settings, tmp_path):
    (tmp_path / "bids.csv").write_text("trading_day,product,price\n2020-07-15,energy,900\n")
    settings.RULE_PARAMETERS = {"single_cap": "800"}
    assert json.loads(screen("bid-limits", tmp_path / "bids.csv", "--json"))["rows"][0]["limit"] == "800.00"


def test_the_twin_gives_the_same_and_stores_nothing(world, path, bids, monkeypatch):
    def post(**fields):
        return world.api(world.trader).post("/api/v1/screen/", {"check": "bid-limits", **fields}, format="multipart")

    answer = post(file=bids(), edition="early", set=["section_effective=2009-04-01"])
    said = screen("bid-limits", path, "--json", "--edition", "early", "--set", "section_effective=2009-04-01")
    assert answer.getvalue().decode() == said
    assert not Run.objects.exists()
    [error] = post(file=bids("E,SC1,UNIT 1,soon,energy,1\n")).json()["errors"]
    assert (error["row"], error["column"]) == (6, "trading_day")
    monkeypatch.setattr(api, "MOST_ROWS", 3)
    assert "more than 3 rows" in post(file=bids()).json()["errors"][0]["detail"]
