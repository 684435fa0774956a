import json
from io import StringIO

from django.core.management import call_command

from compliance import progress


def test_a_long_command_reports_on_stderr_and_leaves_its_json_alone(world, monkeypatch):
    monkeypatch.setattr(progress, "LINE_EVERY_SECONDS", 0)
    world.opened()
    call_command("verify", "--json", stdout=(out := StringIO()), stderr=(err := StringIO()))
    assert json.loads(out.getvalue())["ok"]
    assert "Checking cases: 1 of 1\n" in err.getvalue()
    call_command("rebuild", stdout=out, stderr=err)
    assert "Rebuilding the cases of coordinators: 2 of 2\n" in err.getvalue()


def test_a_short_command_shows_nothing_and_counts_nothing():
    with progress.shown(err := StringIO()):
        assert list(progress.track("Reading", "abc", total=lambda: 1 / 0)) == ["a", "b", "c"]
    assert err.getvalue() == ""
