"""`make bench` is too slow for CI, so this keeps its parts working at a tiny size."""

from datetime import date

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case, Suspension
from audits.cases.services.sweep import sweep
from audits.request_audits.selectors.review import review_of
from benchmarks import case_page, history, import_speed, measuring, multiplying, opportunity_speed, screens, targets
from compliance.ledger.verification import verify


def test_copies_of_a_coordinator_differ_and_verify(db):
    ended = history.play(date(2025, 12, 16), cases=6)
    multiplying.multiply(3)
    multiplying.seal(3)
    report = verify()
    assert (report.problems, report.unsigned_chains, report.checked["cases"]) == ([], 0, 18)
    assert report.checked["automated requests replayed"] == 180
    assert len(set(Case.objects.values_list("opened_at"))) == 18
    assert len(set(Suspension.objects.values_list("starts"))) == 3
    assert len({amount % 1 for amount in AutomatedRequest.objects.values_list("requested_amount", flat=True)}) == 3
    assert sweep(ended) == 0
    day = verify(since=history.play_next_day(ended, 1))
    assert (day.problems, day.checked["automated requests replayed"], day.checked["cases"]) == ([], 10, 2)


def test_each_request_of_the_timed_cases_passes_on_a_document_of_its_own(db):
    cases = case_page.answered_audits(date(2025, 12, 16), sizes=(2, 4))
    for size, case in cases.items():
        items = review_of(case).requests
        assert [item.review.result for item in items] == ["pass"] * size
        assert len({document.pk for item in items for document in item.relies_on}) == size
    assert list(cases) == [2, 4]


def test_the_import_and_copy_store_the_same_prices(db, tmp_path):
    ratios = import_speed.measure(tmp_path, days=1, rounds=1)
    assert [ratio.parts["rows stored"] for ratio in ratios.values()] == [2_400, 100]
    assert list(measuring.run([], 1)) == []


def test_the_floor_is_authenticated_and_only_in_the_benchmark(world, settings):
    address = "/api/v1/floor/?coordinator=SC1"
    assert world.api(world.auditor).get(address).status_code == 404
    settings.ROOT_URLCONF = "benchmarks.floor"
    assert world.api(world.auditor).get(address).json()["code"] == "SC1"
    assert world.api(None).get(address).status_code == 401


def test_the_calculator_and_a_plain_programme_agree():
    for kind in opportunity_speed.MONTHLY:
        file = opportunity_speed.shortened(opportunity_speed.year_of(kind, 2), 60)
        assert opportunity_speed.calculated(file) == opportunity_speed.plainly(file)


def test_the_plain_programme_is_stopped_on_energy_and_its_ratio_says_so(monkeypatch):
    monkeypatch.setattr(opportunity_speed, "ENERGY_SECONDS", 0)
    assert list(opportunity_speed.measure(1, ("energy",))) == ["opportunity_energy_vs_plain_at_least"]


def test_a_missed_target_is_named():
    assert [targets.missed("filing_vs_floor", ratio) for ratio in (3, 3.01)] == ["", "at most 3"]
    assert [targets.missed("verify_two_core_speedup", ratio) for ratio in (1.7, 1.69)] == ["", "at least 1.7"]
    assert targets.missed("common_search_growth", 99) == ""


def test_each_screen_that_is_timed_with_a_query_is_a_route():
    assert screens.QUERIES.keys() <= set(screens.routes())
