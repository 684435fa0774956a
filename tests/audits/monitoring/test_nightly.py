from datetime import timedelta

import pytest

from audits.monitoring import metrics, services
from audits.monitoring.models import Verification
from compliance.ledger import checkpoints
from compliance.ledger.models import Action
from compliance.ledger.services import Topic, log
from compliance.ledger.verification import Report, Unfinished
from compliance.notices.models import Notice
from tests.compliance.ledger.tampering import change
from tests.world import pt

FIRST = pt("2025-12-01 02:00")


def night(number, hours=0):
    return services.verify_if_due(FIRST + timedelta(days=number, hours=hours))


@pytest.fixture
def signed(world, settings):
    settings.VERIFY_DAYS = 3
    entries = [log(Topic.OPERATION, "As written", by=None) for _ in range(2)]
    checkpoints.sign_heads(FIRST)
    return entries[0]


def test_a_change_to_an_old_row_is_found_within_the_cycle_and_stays_in_view_until_mended(world, signed, clock):
    assert (night(0).since, night(0, hours=23)) == (None, None)
    change(signed, text="As edited")
    found = next(number for number in (1, 2, 3) if night(number).problem_count)
    problem = f"Action {signed.pk} of the chain log/operation has been changed."
    assert night(found + 1).problems == [problem]
    told = Notice.objects.filter(subject="The record does not verify")
    assert sorted(told.values_list("user__username", flat=True)) == ["administrator", "lead", "other-lead"]
    assert Action.objects.first().text.endswith("found differences: 1")

    clock(f"2025-12-0{found + 2} 09:00")
    lead, administrator = world.browser(world.lead), world.browser(world.administrator)
    assert all("The record does not verify" in browser.get("/").text for browser in (lead, administrator))
    assert "does not verify" not in world.browser(world.auditor).get("/").text
    assert problem in lead.get("/verification/").text
    assert problem not in administrator.get("/verification/").text
    assert b"caiso_verify_differences 1.0" in metrics.exposition()

    change(signed, text="As written")
    failed = Verification.objects.first()
    assert night(found + 2).problem_count == 0
    assert "does not verify" not in lead.get("/").text
    assert problem in lead.get(f"/verification/?run={failed.pk}").text


def test_missed_and_broken_nights_leave_no_hole(signed, settings, monkeypatch):
    settings.VERIFY_DAYS, asked = 7, []

    def verify(since=None, slices=None):
        asked.append(slices and slices.chosen)
        return Report(since=since)

    def die(**scope):
        raise Unfinished

    for number, how in ((0, verify), (1, verify), (2, die), (4, verify), (7, verify), (14, verify)):
        monkeypatch.setattr(services, "_verify_aside", how)
        if how is die:
            with pytest.raises(Unfinished):
                night(number)
        else:
            night(number)
    first, *cycle, after_a_week = asked
    assert (first, [len(slices) for slices in cycle], after_a_week) == (None, [1, 3, 3], None)
    assert set().union(*cycle) == set(range(7))
    settings.VERIFY_DAYS = 5  # the slices are cut afresh
    assert (night(15).since, night(16).since) == (None, 1)


def test_a_record_that_waits_too_long_is_overdue(world, signed, clock):
    clock("2025-12-02 13:59")
    lead = world.browser(world.lead)
    assert "verification is overdue" not in lead.get("/").text
    clock("2025-12-02 14:01")
    assert "The nightly verification is overdue. It has never finished." in lead.get("/").text
    scraped = metrics.exposition()
    assert b"caiso_verify_age_seconds 129660.0" in scraped
    assert b"caiso_verify_differences" not in scraped


def test_an_unused_database_is_left_with_no_row(db):
    assert (night(0), Verification.objects.count()) == (None, 0)
