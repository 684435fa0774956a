import pytest

from audits.amendments import tasks
from audits.amendments.services import drafting, impact, publishing
from audits.cases.models import Deadline
from tests.amending import AUDIT, checked, drafted, text_of, with_values, without_examples
from tests.conduct import determined

HARSHER = with_values(without_examples(text_of(AUDIT)), response_days=6, repeat_suspension_days=90)


def test_the_report_has_dates_and_lengths_and_old_cases_keep_their_rules(world, clock, monkeypatch):
    first, second = world.failed(), world.failed(world.unit2, at="2025-12-15 15:00")
    clock("2025-12-16 08:00")
    monkeypatch.setattr(publishing, "_IMPACT_SECONDS", 0)
    monkeypatch.setattr(impact, "_CASES_AT_ONCE", 1)
    draft = drafted(world, HARSHER)
    review = checked(world, draft, "2025-12-16")
    assert (review.examined, review.cases, review.finished_at) == (1, 2, None)
    terms = {"review": review.pk, "effective": review.effective, "docket": "DEMO-1", "confirmed": True}
    with pytest.raises(drafting.OutOfTurn, match="not finished"):
        publishing.publish(draft, **terms, by=world.lead)
    tasks.report_impact()
    tasks.report_impact()
    lines = world.api(world.administrator).get(f"/api/v1/amendments/{draft.pk}/impact/").json()["results"]
    assert sorted(tuple(line.values()) for line in lines) == [
        (first.reference, "Response", "Dec 2, 2025", "Dec 3, 2025"),
        (second.reference, "End of the suspension", "Jun 13, 2026 15:00 PDT", "Mar 15, 2026 15:00 PDT"),
        (second.reference, "Length of the suspension", "180 days", "90 days"),
        (second.reference, "Response", "Dec 2, 2025", "Dec 3, 2025"),
    ]
    page = world.browser(world.administrator).get(draft.get_absolute_url()).text
    assert "2 of 2 cases" in page
    report = page.partition('id="impact"')[2]
    assert not any(private in report for private in ("UNIT", "SC1", second.get_absolute_url()))

    publishing.publish(draft, **terms, by=world.lead)
    new = world.opened(world.rival_unit, at="2025-12-16 08:00")
    assert new.pack.version == 2
    assert str(Deadline.objects.get(case=new).due) == "2025-12-24"
    old = world.api(world.auditor).get(f"/api/v1/cases/{second.pk}/").json()
    assert (old["pack"]["version"], old["suspension"]["days"]) == (1, 180)


def test_a_penalty_that_would_differ_is_reported_without_its_amount(world, clock):
    clock("2025-06-02 10:00")
    *_, third = (determined(world, day=day) for day in ("2025-03-03", "2025-04-01", "2025-05-20"))
    shorter = with_values(without_examples(text_of("conduct_sanctions")), rolling_months=1)
    review = checked(world, drafted(world, shorter), "2025-07-01")
    assert review.examined == 3
    assert [(each.case, each.what, each.before, each.after) for each in review.shifts.all()] == [
        (third, "Sanction", "One result", "Another result")
    ]


def test_a_holiday_is_previewed_and_a_removed_one_shortens_nothing(world, clock):
    case = world.opened()
    clock("2025-11-24 09:00")
    api, change = world.api(world.administrator), {"day": "2025-12-01", "is_holiday": True, "reason": "Closed"}
    moved = {"reference": case.reference, "deadline": "Response", "before": "2025-12-02", "after": "2025-12-03"}
    assert api.post("/api/v1/calendar-changes/preview/", change).json() == [moved]
    form = {**change, "is_holiday": "yes", "preview": ""}
    assert "Dec 3, 2025" in world.browser(world.administrator).post("/calendar/change/", form).text
    assert str(Deadline.objects.get().due) == "2025-12-02"
    api.post("/api/v1/calendar-changes/", change)
    assert api.post("/api/v1/calendar-changes/preview/", change).status_code == 400
    assert api.post("/api/v1/calendar-changes/preview/", change | {"is_holiday": False}).json() == []
    api.post("/api/v1/calendar-changes/", change | {"is_holiday": False})
    assert str(Deadline.objects.get().due) == "2025-12-03"
