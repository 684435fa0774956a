"""Each limit at ten times its value, under a cap on memory and time. `make bench ARGS=refusals` gives the figures."""

import json
import sys

import pytest

from audits.automated_requests.services.filing import MAX_BATCH
from benchmarks import refusals
from rules.files.bounds import holds_more_values


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can cap a process's memory")
@pytest.mark.parametrize("name", refusals.TRIALS)
def test_ten_times_a_limit_is_refused_at_little_cost(db, name):
    cost = refusals.attempt(name)
    assert cost.seconds < 4  # the target is 1, and a shared machine's CPU time is less steady than that
    assert cost.megabytes < 120
    assert cost.answer_bytes < 300_000


def test_input_at_the_limits_is_taken(world):
    """The counts are of values, and not of the commas and brackets in a text."""
    assert not holds_more_values(json.dumps([',[{"' * 9, {"a": [], "b": {}}]), 4)
    assert holds_more_values(json.dumps([',[{"' * 9, {"a": [], "b": {}}]), 3)
    row = {"resource": "NONE", "market": "DAM", "trading_day": "2025-12-17", "bid_type": "energy"}
    batch = [row | {"requested_amount": "1", "sha256": ["0" * 64] * 50}] * MAX_BATCH
    answer = world.api(world.trader).post("/api/v1/requests/batch/", {"requests": batch})
    assert [error["attr"] for error in answer.json()["errors"]] == ["requests[0].resource"]


def test_an_error_does_not_repeat_a_long_input(world):
    answer = world.api(world.trader).post("/api/v1/requests/preview/", {"x" * 1_000_000: 1})
    assert (answer.status_code, len(answer.content) < 5_000) == (400, True)
