from tests import conduct
from tests.compliance.ledger.tampering import forge


def test_a_sanction_is_worked_out_again_from_the_full_copy_alone(world, take, django_assert_num_queries):
    conduct.determined(world, day="2025-03-03")
    second = conduct.determined(world, day="2025-04-03")
    assert conduct.lines(second) == [(1591, 5000)]  # 37.5.1.2
    for case in (second, conduct.priced_meter_case(world)):
        dossier = take(case, world.lead)
        with django_assert_num_queries(0):
            verdict = dossier.verdict()
        assert (verdict["checked"]["sanctions replayed"], verdict["not_checked"]) == (1, [])


def test_the_coordinators_copy_says_that_it_was_not(world, take):
    verdict = take(conduct.determined(world), world.trader).verdict()
    assert "sanctions replayed" not in verdict["checked"]
    assert "the sanction was not worked out again" in " ".join(verdict["not_checked"])


def test_a_rung_that_does_not_follow_from_the_earlier_violations(world, take):
    conduct.determined(world, day="2025-03-03")
    event = conduct.determined(world, day="2025-04-03").events.get(type="determined")
    event.details["sanction"]["before"] = []
    forge(event, details=event.details)
    assert "it imposes 5000.00, where its working gives 2500.00" in take(event.case, world.lead).complaints()
