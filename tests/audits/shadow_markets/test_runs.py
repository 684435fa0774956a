import csv
import io
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from audits.shadow_markets import drawing
from audits.shadow_markets.models import Day, Run
from audits.shadow_markets.services import runs, working
from compliance.ledger.verification import verify
from rules.markets import runs as solving
from rules.markets.result import STATEMENT
from tests import shadow

_SAID = "It is not CAISO&#x27;s market run"


@pytest.fixture
def waiting(world):
    return runs.start(shadow.uploaded(world), by=world.auditor)


def test_a_day_is_uploaded_run_and_drawn(world):
    staff = world.browser(world.auditor)
    day = staff.post("/shadow-markets/upload/", {"file": shadow.file(shadow.day(loads=[{"node": "CITY", "mw": 120}]))})
    run = staff.post(day.url, {"gap": "0.1", "seconds": "60", "mitigate": "on"}).url
    assert "waiting for a worker" in staff.get(run).text
    shadow.work()
    pages = {part: staff.get(run + part).text for part in ("", "prices/", "schedule/", "constraints/")}
    assert all(_SAID in page and "<svg" in page for page in pages.values())
    # Both units run at CITY, and 10 MW above their PMin sets $60 there. The line is worth $60 less HILL's $20.
    assert "$3,158.00" in pages[""]
    assert "$40.00" in pages["constraints/"]
    assert "$60.00" in staff.get(run + "prices/?name=CITY").text
    assert "HILL" not in staff.get(run + "prices/?q=cit").text
    assert [staff.get(run + rest).status_code for rest in ("prices/?name=NOWHERE", "weather/")] == [404, 404]
    rows = list(csv.DictReader(io.StringIO(staff.get(run + "prices/?export=csv").getvalue().decode("utf-8-sig"))))
    assert [(row["Node"], float(row["LMP"]), row["Statement"]) for row in rows] == [
        ("HILL", 20, STATEMENT),
        ("CITY", 60, STATEMENT),
    ]
    assert STATEMENT.encode() in staff.get(run + "result/").getvalue()


def test_an_impact_is_drawn_before_and_after(world, impact):
    staff, run = world.browser(world.auditor), impact.get_absolute_url()
    assert f"The commitment of UNIT 1, {shadow.RIVAL} differs" in staff.get(run).text
    change = staff.get(run + "schedule/").text
    assert ("-10 MW" in change, "?name=HILL" in change) == (True, False)
    assert "?name=HILL" in staff.get(run + "schedule/?side=Supported").text
    assert "$375.00" in staff.get(run + "schedule/?name=UNIT+1").text


@pytest.mark.parametrize(
    ("files", "more", "said"),
    [
        ([shadow.day(loads=[{"node": "MOON", "mw": 1}])], {}, "names the node MOON"),
        ([shadow.day(shadow.unit("U", 1, energy=[{"to_mw": 20, "price": 9}, {"to_mw": 30, "price": 8}]))], {}, "falls"),
        ([shadow.day()], {"trading_day": "2025-11-19"}, "The file is for Nov 18, 2025"),
        ([shadow.day(), shadow.day()], {}, "Two of the files are named day.json"),
        ([ContentFile(b"\xff\x00\xfe", "case.m")], {}, "not UTF-8"),
        ([ContentFile(b"a,b\n1,2\n", "loads.csv")], {}, "neither a workbook nor a zip"),
    ],
)
def test_a_bad_file_is_named_and_nothing_is_kept(world, files, more, said):
    sent = [shadow.file(each) if isinstance(each, dict) else each for each in files]
    answer = world.api(world.auditor).post("/api/v1/market-days/", {"file": sent, **more}, format="multipart")
    assert (answer.status_code, said in answer.text, Day.objects.count()) == (400, True, 0), answer.text


def test_the_public_formats_are_taken(world, real_data):
    folder, api = real_data.parent / "markets", world.api(world.auditor)
    for name, more, size in (
        ("pglib-opf/pglib_opf_case5_pjm.m", {"trading_day": "2025-11-18"}, (1, 5, "2025-11-18")),
        ("pglib-uc/rts_gmlc_2020-07-06.json", {"hours": 2}, (2, 1, None)),
    ):
        with (folder / name).open("rb") as file:
            day = api.post("/api/v1/market-days/", {"file": file, **more}, format="multipart").json()
        assert (day["intervals"], day["nodes"], day["trading_day"]) == size
    run = api.post("/api/v1/shadow-runs/", {"market_day": Day.objects.get(nodes=5).pk}).json()
    shadow.work()
    assert api.get(f"/api/v1/shadow-runs/{run['id']}/").json()["outcome"]["summary"]["objective"] == "17479.90"


def test_a_run_at_its_time_limit_gives_its_gap_and_is_never_called_optimal(world, waiting):
    def cut_short(*args, clear=solving.clear, **options):
        found = clear(*args, **options)
        return found.model_copy(
            update={"status": "stopped", "bound": found.objective / 2, "gap": found.objective / 4356}
        )

    with patch.object(solving, "clear", cut_short):
        shadow.work()
    said = world.api(world.auditor).get(f"/api/v1/shadow-runs/{waiting.pk}/").json()
    assert (said["status"], float(said["gap_reached"])) == ("stopped", 0.5)
    for part in ("", "prices/"):
        page = world.browser(world.auditor).get(waiting.get_absolute_url() + part).text
        assert "ran out of time at a gap of 50%" in page
        assert "optimal" not in page.lower()


def test_a_schedule_that_fails_its_check_is_not_kept():
    def wrong(*args, clear=solving.clear, **options):
        return clear(*args, **options).model_copy(update={"schedule": ()})

    with patch.object(solving, "clear", wrong):
        reports = []
        job = {"day": shadow.file().read(), "supported": [], "amended": {}, "mitigate": False, "gap": "0", "seconds": 9}
        shadow.solver.solve(job, answer := io.BytesIO(), reports.append)
    assert ("failed its check" in reports[-1]["problem"], answer.getvalue()) == (True, b"")


def test_a_run_that_no_worker_takes_says_so_unless_one_is_busy(world, waiting, fresh, time_machine):
    assert (working.due(), working.due()) == ([waiting.pk], [])
    time_machine.move_to(timezone.now() + timedelta(minutes=2))
    assert working.due() == [waiting.pk]
    assert "worker --queue markets" in world.browser(world.auditor).get(waiting.get_absolute_url()).text
    other = runs.start(waiting.day, by=world.auditor)
    Run.objects.filter(pk=other.pk).update(heard_at=timezone.now(), progress={"gap": "0.025", "incumbent": "2200"})
    assert (fresh(waiting).status, working.due()) == ("waiting", [])
    assert "2.5%" in world.browser(world.auditor).get(other.get_absolute_url()).text


def test_a_run_is_stopped_with_its_last_gap_and_started_again(world, waiting, fresh):
    api, address = world.api(world.lead), f"/api/v1/shadow-runs/{waiting.pk}/"
    Run.objects.update(heard_at=timezone.now(), progress={"gap": "0.025"})
    assert api.post(address + "again/").status_code == 409
    stopped = api.post(address + "stop/").json()
    assert (stopped["status"], float(stopped["gap_reached"]), stopped["outcome"]["stopped_by"]) == (
        "cancelled",
        0.025,
        "lead",
    )
    assert [api.post(address + "stop/").status_code, api.get(address + "result/").status_code] == [409, 409]
    again = api.post(address + "again/", {"seconds": 900}).json()
    assert (again["status"], again["seconds"], again["gap"]) == ("waiting", 900, stopped["gap"])
    assert verify().problems == []


def test_an_interrupted_run_can_be_started_again_but_does_not_kill_workers_for_ever(world, waiting, fresh):
    Run.objects.update(heard_at=timezone.now() - timedelta(minutes=1), attempts=working.MOST_ATTEMPTS)
    assert fresh(waiting).status == "interrupted"
    again = runs.start_again(fresh(waiting), by=world.auditor)
    Run.objects.filter(pk=again.pk).update(attempts=working.MOST_ATTEMPTS)
    working.work(again.pk)
    assert (fresh(waiting).status, fresh(again).status) == ("cancelled", "failed")


def test_one_spike_does_not_flatten_the_shades():
    shades = drawing.Shades.of_levels([20, 21, 22, 23, 5000])
    assert [shades.tone(value) for value in (20, 21, 22, 23, 5000)] == [f"shade-{n}" for n in range(1, 6)]
    assert [(bar.start, bar.size) for bar in shades.strip([None, 20, 20, 5000])] == [(25, 50), (75, 25)]
