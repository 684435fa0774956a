"""No order of drafting, publishing and taking effect lets one amendment undo another unseen."""

from datetime import date, timedelta
from itertools import permutations

import pytest

from audits.amendments.services import drafting, publishing
from compliance.rulebook import lineage, selectors
from compliance.rulebook.selectors import library, pack_in_force
from rules.amending.periods import stamped
from rules.engine.pack import Pack
from rules.files.source import PlacedError, Source
from rules.library import Library
from tests.amending import SCREENS, checked, drafted, edited, published, text_of, with_values, without_examples

BASE = text_of(SCREENS)
JAN, MAR, JUN = "2026-01-01", "2026-03-01", "2026-06-01"


@pytest.fixture(autouse=True)
def _today(clock):
    clock("2025-12-16 08:00")


def value(name, day):
    return pack_in_force(SCREENS, date.fromisoformat(day)).parameters[name]


def peers(world, count, **more):
    return drafted(world, with_values(BASE, fewest_peers=count), **more)


@pytest.mark.parametrize("dates", [*permutations([JAN, MAR, JUN]), (MAR, MAR, MAR)])
def test_each_day_has_every_amendment_that_is_effective_by_then_and_no_other(world, dates):
    changes = {"fewest_peers": (2, 3), "near_threshold_percent": (99, 98), "habit_percent": (80, "79.95")}
    drafts = [drafted(world, with_values(BASE, **{name: new})) for name, (_, new) in changes.items()]
    for draft, day in zip(drafts, dates, strict=True):
        published(world, draft, day)
    for (name, (old, new)), effective in zip(changes.items(), dates, strict=True):
        for start in map(date.fromisoformat, (JAN, MAR, JUN)):
            for day in (str(start - timedelta(days=1)), str(start)):
                assert str(value(name, day)) == str(new if day >= effective else old)


def test_the_record_has_a_version_for_each_period_and_marks_the_one_overtaken(world):
    published(world, peers(world, 3), MAR, "DEMO-1")
    published(world, drafted(world, with_values(BASE, near_threshold_percent=98)), JAN, "DEMO-2")
    versions = world.api(world.trader).get(f"/api/v1/rule-packs/{SCREENS}/").json()["versions"]
    assert [(each["docket"], each["effective"], each["periods"], len(each["holds"])) for each in versions] == [
        ("", None, [{"starts": None, "ends": "2025-12-31"}], 0),
        ("DEMO-1", MAR, [], 1),
        ("DEMO-2", JAN, [{"starts": JAN, "ends": "2026-02-28"}], 1),
        ("DEMO-2", MAR, [{"starts": MAR, "ends": None}], 2),
    ]
    assert versions[1]["sections"] == ["30.11.3.5(a)"]
    page = world.browser(world.trader).get(f"/rules/{SCREENS}/4/").text
    assert "Overtaken by a later version" in page
    assert "Also holds DEMO-1" in page


def test_a_draft_on_a_future_version_does_not_bring_it_forward(world):
    published(world, peers(world, 3), JUN)
    future = library().versions(SCREENS)[-1].source.text
    published(world, drafted(world, with_values(future, near_threshold_percent=98), version=2), JAN)
    assert [value("fewest_peers", day) for day in (JAN, JUN)] == [2, 3]
    assert [value("near_threshold_percent", day) for day in (JAN, JUN)] == [98, 98]


@pytest.mark.parametrize(("side", "later"), [("ours", 4), ("theirs", 3)])
def test_a_conflict_is_named_and_bars_publishing_until_someone_chooses(world, side, later):
    first, second = peers(world, 3), peers(world, 4)
    overlaps = world.api(world.lead).get(f"/api/v1/amendments/{second.pk}/").json()["overlaps"]
    assert overlaps == [{"draft": first.pk, "conflicts": ["“Fewest peers”"]}]
    published(world, first, MAR, "DEMO-1")
    review = checked(world, second, JAN)
    [clash] = review.findings.conflicts
    detail = clash.differences[0].details[0]
    assert clash.dockets == ["DEMO-1"]
    assert str(clash.spans[0].starts) == MAR
    assert detail.before == "3"
    assert detail.after == "4"
    with pytest.raises(drafting.OutOfTurn, match="did not pass"):
        publishing.publish(second, review=review.pk, effective=review.effective, docket="X", by=world.lead)
    drafting.revise(second, choices={clash.key: side}, by=world.administrator)
    with pytest.raises(PlacedError, match=r"published in docket DEMO-1|gives way"):
        published(world, second, JAN)
    published(world, second, JAN, confirmed=True)
    assert [value("fewest_peers", day) for day in (JAN, MAR)] == [4, later]


def test_a_provision_that_was_amended_back_to_its_base_still_conflicts(world):
    stale = peers(world, 4)
    published(world, peers(world, 3), JAN)
    published(world, peers(world, 2, version=2), MAR, "DEMO-2", confirmed=True)
    assert checked(world, stale, JUN).findings.conflicts[0].dockets == ["DEMO-1", "DEMO-2"]


def test_a_file_downloaded_before_an_amendment_does_not_repeal_it(world):
    published(world, peers(world, 3), "2025-12-01")
    published(world, drafted(world, with_values(BASE, near_threshold_percent=98)), JAN)
    assert (value("fewest_peers", JAN), value("near_threshold_percent", JAN)) == (3, 98)


def test_a_publication_voids_the_reviews_of_other_drafts(world):
    draft = drafted(world, with_values(BASE, near_threshold_percent=98))
    review = checked(world, draft, JAN)
    published(world, peers(world, 3), JAN)
    with pytest.raises(drafting.OutOfTurn, match="has had a new version"):
        publishing.publish(draft, review=review.pk, effective=review.effective, docket="X", by=world.lead)


def test_drafts_that_merge_cleanly_are_tried_together(world):
    example = "      - {name: eight, given: {days_with_requests: 8}, fires: []}\n"
    lower = drafted(world, with_values(without_examples(BASE), frequent_days=8))
    published(world, drafted(world, BASE + example), JAN)
    [version] = checked(world, lower, MAR).findings.versions
    assert version.outcome.problems == ["An example fails. leads: eight: fired frequent-requests"]


def test_a_later_release_undoes_nothing_and_waits_to_be_merged(world, monkeypatch):
    published(world, peers(world, 3), JAN)
    text = stamped(edited(with_values(BASE, near_threshold_percent=95), "points: 5", "points: 6"), 2, None, None, None)
    release = Library([Pack.load(Source("old", BASE)), Pack.load(Source("new", text))])
    for module in (selectors, lineage):
        monkeypatch.setattr(module, "shipped", lambda: release)
    selectors._with_published.cache_clear()
    library(fresh=True)
    assert (value("fewest_peers", MAR), value("near_threshold_percent", MAR)) == (3, 99)
    browser = world.browser(world.administrator)
    assert "Draft the merge" in browser.get("/amendments/").text
    assert "points: 6" in browser.get(f"/amendments/new/?pack={SCREENS}&release").text
    published(world, drafted(world, "", pack=SCREENS, release=True), MAR)
    assert (value("fewest_peers", MAR), value("near_threshold_percent", MAR)) == (3, 95)
    assert world.api(world.lead).get(f"/api/v1/rule-packs/{SCREENS}/").json()["held_back"] is False
