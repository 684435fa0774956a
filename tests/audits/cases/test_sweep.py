from datetime import date, timedelta

from audits.cases.selectors.histories import assessment_of
from audits.cases.services import journal
from audits.cases.services.calendar_changes import change_calendar
from audits.cases.services.sweep import sweep
from compliance.notices.models import Notice
from tests.world import pt


def rung(case):
    return list(case.events.exclude(alarm="").values_list("type", "at"))


def sweep_daily(start, days):
    for day in range(days):
        sweep(pt(start) + timedelta(days=day))
        assert sweep(pt(start) + timedelta(days=day)) == 0


def test_reminders_come_two_business_days_before_and_on_the_day_then_the_miss_is_flagged(world):
    case = world.opened()
    sweep_daily("2025-11-22 00:00", 30)
    assert rung(case) == [
        ("response_reminded", pt("2025-11-26 00:00")),
        ("response_reminded", pt("2025-12-02 00:00")),
        ("response_missed", pt("2025-12-03 00:00")),
    ]
    missed = Notice.objects.filter(subject__contains="missed")
    assert {notice.address for notice in missed} == {"trader@example.com", "sc1@example.com", "auditor@example.com"}
    assert assessment_of(case, pt("2026-06-01 00:00")).suspension is None


def test_a_late_determination_goes_to_the_leads_and_not_to_the_coordinator(world):
    world.responded()
    sweep_daily("2025-12-03 00:00", 20)
    told = {notice.user.username for notice in Notice.objects.filter(subject__contains="escalated")}
    assert told == {"lead", "other-lead", "auditor"}


def test_after_downtime_each_deadline_has_its_effect_once_and_no_stale_reminder_is_sent(world):
    case = world.failed()
    before = rung(case)
    assert (sweep(pt("2026-06-01 09:00")), sweep(pt("2026-06-01 09:01"))) == (2, 0)
    assert rung(case) == [
        *before,
        ("adr_window_lapsed", pt("2025-12-23 00:00")),
        ("suspension_ended", pt("2026-02-13 14:00")),
    ]
    case.refresh_from_db()
    assert (case.recorded_status, case.next_alarm_at) == ("closed", None)


def test_a_suspension_in_adr_does_not_end(world):
    case = world.disputed()
    sweep(pt("2027-01-01 00:00"))
    assert not case.events.filter(type__in=["suspension_ended", "adr_window_lapsed"]).exists()


def test_a_lapsed_window_shows_as_closed_with_no_worker_running(world, clock):
    world.failed()
    for moment, status in (("2025-12-22 23:59:59", "adr_window"), ("2025-12-23 00:00", "closed")):
        clock(moment)
        assert len(world.api(world.auditor).get("/api/v1/cases/", {"status": status}).json()["results"]) == 1


def test_one_broken_case_does_not_stop_the_others(world, monkeypatch, caplog):
    broken, sound = world.opened(), world.opened(world.rival_unit)
    catch_up = journal.catch_up
    monkeypatch.setattr(journal, "catch_up", lambda case, now: 1 / 0 if case == broken else catch_up(case, now))
    assert sweep(pt("2025-12-03 00:00")) == 1
    assert rung(sound) == [("response_missed", pt("2025-12-03 00:00"))]
    assert str(broken) in caplog.text


def test_a_new_holiday_extends_a_running_deadline_and_removing_one_never_shortens_it(world):
    case, change = world.opened(), {"reason": "Storm", "by": world.administrator}
    change_calendar(date(2025, 12, 1), is_holiday=True, **change, now=pt("2025-11-24 09:00"))
    assert case.deadlines.get().due == date(2025, 12, 3)
    assert Notice.objects.filter(user=world.trader, subject__contains="extended").count() == 1
    change_calendar(date(2025, 11, 28), is_holiday=False, **change, now=pt("2025-11-24 10:00"))
    world.upload(case, at="2025-11-25 09:00")
    assert case.deadlines.get().due == date(2025, 12, 3)
    assert world.opened(at="2025-11-25 09:00").deadlines.get().due == date(2025, 12, 4)
