"""Whatever is done to whichever case, and whenever, what is stored is what `assess` makes of the events."""

import os
from collections import Counter
from contextlib import suppress
from datetime import timedelta

import hypothesis
from django.db import transaction
from django.db.models import F
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from audits.cases.models import Case, Event
from audits.cases.selectors import lookups
from audits.cases.selectors.histories import histories_of
from audits.cases.selectors.next_actions import pressing, with_due
from audits.cases.services import recording
from audits.cases.services.calendar_changes import change_calendar
from audits.cases.services.sweep import sweep
from audits.request_audits.services import auditing as audit
from compliance.ledger.verification import verify
from compliance.rulebook.selectors import current_calendar
from rules.dates import pacific
from rules.errors import InputError, Refusal
from rules.files.source import PlacedError
from rules.procedure.assessment import assess
from tests.world import pt

DEPTH = int(os.environ.get("CAISO_FUZZ_DEPTH", "1"))
OUTCOMES = ["overturned", "overturned", "upheld", "withdrawn"]


class Histories(RuleBasedStateMachine):
    def __init__(self, world, time_machine, seen):
        super().__init__()
        self.world, self.time_machine, self.seen = world, time_machine, seen
        self.savepoint = transaction.savepoint()
        self.units = [world.unit1, world.unit2, world.rival_unit]
        self.now = pt("2025-12-16 09:00")
        time_machine.move_to(self.now, tick=False)

    def teardown(self):
        try:
            assert verify().problems == []
            self.seen.update(Event.objects.values_list("type", flat=True))
        finally:
            transaction.savepoint_rollback(self.savepoint)

    @initialize()
    def begin(self):
        """The first case escalates the second, unless its outcome is corrected."""
        first = self.world.disputed(self.world.unit1, at="2025-12-15 16:00")
        self.world.failed(self.world.unit2, at="2025-12-15 17:00")
        audit.record_adr_outcome(first, by=self.world.adr, outcome="upheld", now=pt("2025-12-15 18:00"))
        self.world.responded(self.world.rival_unit)

    @rule(chance=st.randoms(use_true_random=True))
    def take_a_step(self, chance):
        """Mostly the step that the case is ready for, and sometimes any, which the rules may refuse."""
        steps = {
            "awaiting_response": self.respond,
            "under_review": self.determine,
            "adr_window": self.dispute_by_letter,
            "adr_pending": self.resolve,
            "closed": self.correct,
        }
        case = chance.choice(list(lookups.with_status(Case.objects.order_by("pk"), self.now)))
        other = chance.choice([*steps.values(), self.assign, self.open, self.open])
        earlier = self.now - timedelta(hours=chance.choice([0, 0, 1, 30]))
        with suppress(Refusal, PlacedError):
            (steps[case.status] if chance.random() < 0.7 else other)(case, chance, earlier)

    def open(self, case, chance, earlier):
        audit.open_audit([self.world.request(chance.choice(self.units))], by=self.world.auditor)

    def respond(self, case, chance, earlier):
        audit.submit_response(case, by=case.coordinator.users.get())

    def determine(self, case, chance, earlier):
        outcome = chance.choice(["unsupported", "unsupported", "supported"])
        reasons = {"reasons": "Reasons.", "departure_reason": "Reasons."}
        draft = audit.draft_determination(case, by=self.world.auditor, outcome=outcome, **reasons)
        audit.countersign(case, by=self.world.lead, draft=draft.pk)

    def dispute_by_letter(self, case, chance, earlier):
        audit.request_adr(case, by=self.world.auditor, received_at=earlier)

    def resolve(self, case, chance, earlier):
        audit.record_adr_outcome(case, by=self.world.adr, outcome=chance.choice(OUTCOMES), at=earlier)

    def correct(self, case, chance, earlier):
        step, data = "adr_outcome_voided", {"reason": "A mistake."}
        if outcome := chance.choice([None, *OUTCOMES]):
            step, data = "adr_corrected", data | {"outcome": outcome, "took_effect_at": earlier}
        recording.take_step(case, step, data, by=self.world.adr)

    def assign(self, case, chance, earlier):
        recording.assign_case(case, chance.choice([self.world.auditor, self.world.lead]), by=self.world.lead)

    @rule(chance=st.randoms(use_true_random=True))
    def let_time_pass(self, chance):
        """With or without a scheduler, and sometimes after a change to the calendar."""
        if chance.random() < 0.4:
            day = pacific.day_of(self.now) + timedelta(days=chance.randint(-1, 6))
            is_holiday = day not in current_calendar().holidays
            with suppress(InputError):  # a weekend
                change_calendar(day, is_holiday=is_holiday, reason="A storm.", by=self.world.administrator)
        self.now += timedelta(hours=chance.choice([1, 1, 14, 14, 24, 24, 24, 72, 170, 24 * 61]))
        self.time_machine.move_to(self.now, tick=False)
        if chance.random() < 0.5:
            sweep()
            assert not Case.objects.filter(next_alarm_at__lte=self.now).exists()
            assert sweep() == 0

    @invariant()
    def what_is_stored_is_what_is_assessed(self):
        cases = lookups.with_status(Case.objects.select_related("suspension"), self.now)
        histories = histories_of(cases.prefetch_related("deadlines"))
        ranked = dict(with_due(cases, self.now).values_list("pk", F("due")))
        nearest = dict(pressing(self.now).reverse().values_list("case", "due"))
        for case, history in histories.items():
            assessed, row = assess(history, histories.values(), self.now), getattr(case, "suspension", None)
            assert case.status == assessed.standing.status
            deadlines = {name: (each.due, each.done) for name, each in assessed.standing.deadlines.items()}
            assert {each.name: (each.due, each.done) for each in case.deadlines.all()} == deadlines
            assert ranked[case.pk] == (None if case.status == "closed" else nearest.get(case.pk))
            assert _terms(row) == _terms(assessed.suspension)
            assert not row or row.escalated == bool(assessed.suspension.escalated_by)


def _terms(suspension):
    return suspension and (suspension.days, suspension.starts, suspension.ends, suspension.lifted, suspension.section)


def test_the_stored_state_always_equals_the_assessment(world, time_machine):
    seen = Counter()
    settings = hypothesis.settings(
        max_examples=4 * DEPTH,
        stateful_step_count=30,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[hypothesis.Phase.generate],
    )
    run_state_machine_as_test(hypothesis.seed(DEPTH)(lambda: Histories(world, time_machine, seen)), settings=settings)
    # A run in which everything is refused proves little.
    assert seen.keys() >= {
        "adr_resolved",
        "adr_corrected",
        "suspension_changed",
        "calendar_changed",
        "adr_window_lapsed",
    }
