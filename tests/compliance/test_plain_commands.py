"""The commands that need no database, run as a user's script runs them."""

import json
import os
import subprocess
import sys
from pathlib import Path

import grimp
import pytest
import yaml

from compliance.runtime.starting import WITHOUT_APPS
from tests.rules.test_review_file import FILE, INVOICE, PACKAGE, SUNDAY

MANAGE = Path(__file__).parents[2] / "manage.py"
CASES = """\
as_of: 2026-02-01T09:00:00-08:00
parameters: {adr_clock: toll, escalation_scope: coordinator}
cases:
  - id: A
    kind: reference_level_audit
    coordinator: SC1
    resource: UNIT 1
    events:
      - {type: opened, at: 2025-11-21T10:00:00-08:00}
      - {type: responded, at: 2025-12-02T16:30:00-08:00}
      - {type: determined, at: 2025-12-15T14:00:00-08:00, outcome: unsupported}
      - {type: adr_requested, at: 2025-12-19T14:00:00-08:00}
      - {type: adr_resolved, at: 2026-01-28T14:00:00-08:00, outcome: upheld}
"""
FILES = {"cases.yaml": CASES, "cases.json": json.dumps(yaml.load(CASES, yaml.BaseLoader), indent=2)}  # noqa: S506


@pytest.fixture
def run(tmp_path):
    """Runs a command in an empty folder, and checks that it left nothing there or in the data folder."""

    def command(*arguments, files=None):
        files = files or {}
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith("CAISO_")},
            "CAISO_DATA_DIR": str(tmp_path / "data"),
            "HOME": str(tmp_path),
        }
        environment.pop("DATABASE_URL", None)
        done = subprocess.run(
            [sys.executable, MANAGE, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert {path.name for path in tmp_path.iterdir()} == set(files)
        return done

    return command


def test_deadline_prints_the_date_and_nothing_else(run):
    done = run("deadline", "2025-11-21", "5")
    assert (done.returncode, done.stdout, done.stderr) == (0, "2025-12-02\n", "")


def test_deadline_does_not_load_django():
    program = "import sys; from compliance.runtime.cli import main; main(); print('django' in sys.modules)"
    said = subprocess.check_output([sys.executable, "-c", program, "deadline", "2025-11-21", "5"], cwd=MANAGE.parent)
    assert said.split() == [b"2025-12-02", b"False"]


def test_a_command_that_runs_without_the_apps_can_reach_no_model():
    graph = grimp.build_graph("audits", "compliance", exclude_type_checking_imports=True, cache_dir=None)
    for name, app in WITHOUT_APPS.items():
        imported = graph.find_upstream_modules(f"{app}.management.commands.{name}")
        assert [module for module in imported if ".models" in module] == [], name


@pytest.mark.parametrize("name", FILES)
def test_assess(run, name):
    done = run("assess", name, "--json", files={name: FILES[name]})
    assert (done.returncode, done.stderr) == (0, "")
    (case,) = json.loads(done.stdout)["cases"]
    assert (case["id"], case["status"]) == ("A", "closed")
    assert case["deadlines"] == {
        "response": {"due": "2025-12-02", "state": "met"},
        "determination": {"due": "2025-12-16", "state": "met"},
        "adr_request": {"due": "2025-12-22", "state": "met"},
    }
    expected = {"days": 60, "starts": "2025-12-15T14:00:00-08:00", "ends": "2026-03-25T14:00:00-07:00", "active": True}
    assert expected.items() <= case["suspension"].items()
    assert all(fired["rule"] and fired["because"] for fired in case["trace"])
    assert "30.11.3.5(c)(1)" in [fired["section"] for fired in case["trace"]]


def test_assess_prints_a_table_for_people(run):
    done = run("assess", "cases.yaml", files={"cases.yaml": CASES})
    assert done.returncode == 0
    assert "60 days, to Mar 25, 2026 14:00 PDT" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "files", "parts"),
    [
        pytest.param(["deadline", "2025-02-30", "5"], {}, ["DATE", "2025-02-30"], id="no such date"),
        pytest.param(
            ["assess", "cases.json", "--json"],
            {"cases.json": FILES["cases.json"].replace("16:30:00-08:00", "16:30:00")},
            ["cases.json, line 20", "cases[0].events[1].at", "UTC offset"],
            id="a time with no offset",
        ),
        pytest.param(
            ["assess", "cases.yaml", "--json"],
            {"cases.yaml": CASES.replace("2025-12-19", "2025-12-23")},
            ["cases.yaml, line 12", "cases[0].events[3]", "late-adr-request", "30.11.3.5(b)"],
            id="a late ADR request",
        ),
    ],
)
def test_bad_input_is_named_without_a_traceback(run, arguments, files, parts):
    done = run(*arguments, files=files)
    assert done.returncode in (1, 2)
    assert done.stdout == ""
    assert "Traceback" not in done.stderr
    assert [part for part in parts if part not in done.stderr] == []


REVIEWS = {"review.json": json.dumps(FILE), "review.yaml": yaml.safe_dump(FILE)}
BACKWARDS = FILE | {"documents": [INVOICE | {"lines": [PACKAGE | {"last_gas_day": "2025-07-11"}]}]}


@pytest.mark.parametrize("name", REVIEWS)
def test_review_and_its_api_twin_agree(run, world, name):
    printed = json.loads(run("review", name, "--json", files={name: REVIEWS[name]}).stdout)
    assert (printed["recommendation"], printed["requests"][0]["relies_on"]) == ("supported", ["D1"])
    assert world.api(world.trader).post("/api/v1/review/", FILE).json() == printed


def test_review_gives_people_a_table_with_the_tests_not_passed(run):
    file = FILE | {"requests": [SUNDAY, SUNDAY | {"id": "R2", "claimed_price": "4"}]}
    printed = run("review", "review.json", files={"review.json": json.dumps(file)}).stdout
    for words in ("does not cover the $4.00 claimed", "5. Its price supports the claim", "Recommendation: unsupported"):
        assert words in printed


def test_a_review_error_names_the_file_the_place_and_the_cause(run, world):
    done = run("review", "review.yaml", files={"review.yaml": yaml.safe_dump(BACKWARDS)})
    assert (done.returncode, done.stdout) == (1, "")
    assert "review.yaml, line 7: documents[0].lines[0]: The run of gas days ends on 2025-07-11, before" in done.stderr
    answer = world.api(world.trader).post("/api/v1/review/", BACKWARDS)
    assert (answer.status_code, answer.json()["errors"][0]["attr"]) == (400, "documents[0].lines[0]")


@pytest.mark.parametrize("command", ["backup a.zip", "verify", "dossier 1", "checkpoint", "create_token a", "web"])
def test_a_command_that_needs_a_record_makes_no_data_folder(run, tmp_path, command):
    missing, other = run(*command.split()), run(*command.split(), "--data-dir", ".")
    assert (missing.returncode, other.returncode) == (1, 1)
    assert missing.stderr.startswith(f"There is no folder {tmp_path / 'data'}. Check --data-dir")
    assert other.stderr.startswith(f"The folder {tmp_path} holds no database.")
