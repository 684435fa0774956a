"""The spans by which the open cases are ranked."""

from datetime import date, timedelta
from importlib import import_module

from django.db import connection
from django.db.models import F

from audits.cases.models import Case, Deadline, Span
from audits.cases.selectors.lookups import with_status
from audits.cases.selectors.next_actions import by_urgency, pressing, still_open, with_due
from audits.cases.services.rebuilding import rebuild
from compliance.ledger.verification import verify


def stored():
    return list(Span.objects.order_by("case", "pk").values_list("case", "starts", "ends", "due", "owed_by", "drafter"))


def test_spans_follow_the_deadlines_with_no_sweep_and_can_be_made_again(world, docket):
    turns = set(Deadline.objects.filter(done=None).values_list("expires", flat=True))
    for now in (turn + timedelta(seconds=off) for turn in turns for off in (-1, 0)):
        cases, nearest = with_status(Case.objects.all(), now), {each.case_id: each for each in pressing(now).reverse()}
        ranked = by_urgency(with_due(cases, now)).values_list("pk", F("due"), F("owed_by"))
        found = ((case.pk, nearest.get(case.pk)) for case in still_open(cases).order_by("pk"))
        assert sorted(ranked) == [(pk, each and each.due, each and each.owed_by) for pk, each in found], now
    assert set(Span.objects.exclude(drafter=None).values_list("case", "drafter")) == {
        (docket["drafted"].pk, world.lead.pk)
    }

    right = stored()
    Span.objects.all().delete()
    with connection.cursor() as cursor:
        cursor.execute(import_module("audits.cases.migrations.0005_fill_spans").FILL)
    assert stored() == right

    window, fresh = docket["window"], docket["fresh"]
    window.spans.update(due=date(2026, 1, 5))
    fresh.spans.all().delete()
    problems = verify().problems
    assert f"Case {window}: its span 1 has due stored as 2026-01-05, but its events give 2025-12-22." in problems
    assert f"Case {fresh}: its span 1 is missing." in problems
    assert {case for case, _ in rebuild()} == {window, fresh}
    assert stored() == right
