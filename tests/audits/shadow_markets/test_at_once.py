"""`POST clear/` holds a web thread, so its solver can be ended and only one runs at a time."""

from contextlib import closing

import pytest
from django.db import connection

from audits.shadow_markets.services import at_once
from tests import shadow


@pytest.mark.parametrize(("seconds", "spare", "said"), [(20, -20, "was ended"), (1e-9, 60, "before it found any")])
def test_a_solver_that_runs_out_of_time_points_to_the_command(world, monkeypatch, seconds, spare, said):
    monkeypatch.setattr(at_once, "SECONDS", seconds)
    monkeypatch.setattr(at_once, "SPARE_SECONDS", spare)
    monkeypatch.setattr(at_once.process, "_POLL_SECONDS", 0.01)
    answer = world.api(world.trader).post("/api/v1/clear/", shadow.day())
    assert answer.status_code == 400
    assert said in answer.text
    assert "use the `clear` command" in answer.text


def test_a_second_day_is_turned_away_until_the_first_is_cleared(world):
    api = world.api(world.trader)
    with closing(connection.copy()) as other, other.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(hashtext(%s))", [at_once.LOCK])
        answer = api.post("/api/v1/clear/", shadow.day())
        cursor.execute("SELECT pg_advisory_unlock_all()")
    assert (answer.status_code, answer["Retry-After"]) == (429, "5")
    assert api.post("/api/v1/clear/", shadow.day()).json()["objective"] == "2178.00"  # 90 MW at $20, and $378
