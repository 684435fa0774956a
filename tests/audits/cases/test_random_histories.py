"""Whatever is done to whichever case, and whenever, what is stored is what `assess` makes of the events."""

import os
from collections import Counter
from contextlib import suppress
from datetime import timedelta

import hypothesis
from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from audits.cases import selectors, services
from audits.cases.histories import histories_of
from audits.cases.models import Case, Event
from audits.cases.sweep import sweep
from audits.reference_levels import services as audit
from compliance.ledger.verification import verify
from compliance.rulebook.selectors import current_calendar
from rules import pacific
from rules.errors import InputError, Refusal
from rules.procedure.assessment import assess
from tests.world import pt

DEPTH = int(os.environ.get("CAISO_FUZZ_DEPTH", "1"))
PICK = st.integers(0, 99)
OUTCOME = st.sampled_from(["overturned", "upheld", "withdrawn"])
HOURS_AGO = st.sampled_from([0, 1, 30, 100])
WAIT = st.sampled_from([0, 1, 14, 24, 24, 72, 170, 24 * 61]).map(lambda hours: timedelta(hours=hours))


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

    def case(self, pick, *statuses):
        """Mostly one that is ready for the step, and sometimes any."""
        cases = list(selectors.with_status(Case.objects.order_by("pk"), self.now))
        ready = [case for case in cases if case.status in statuses and pick < 90] or cases
        return ready[pick % len(ready)]

    @initialize()
    def begin(self):
        self.world.disputed(self.world.unit1, at="2025-12-15 16:00")
        self.world.failed(self.world.unit2, at="2025-12-15 17:00")
        self.world.responded(self.world.rival_unit)

    @rule(pick=PICK)
    def open(self, pick):
        audit.open_audit([self.world.request(self.units[pick % 3])], by=self.world.auditor)

    @rule(pick=PICK)
    def respond(self, pick):
        case = self.case(pick, "awaiting_response")
        with suppress(Refusal):
            audit.submit_response(case, by=case.coordinator.users.get())

    @rule(pick=PICK, outcome=st.sampled_from(["unsupported", "unsupported", "supported"]))
    def determine(self, pick, outcome):
        case, reasons = self.case(pick, "under_review"), {"reasons": "Reasons.", "departure_reason": "Reasons."}
        with suppress(Refusal):
            draft = audit.draft_determination(case, by=self.world.auditor, outcome=outcome, **reasons)
            audit.countersign(case, by=self.world.lead, draft=draft.pk)

    @rule(pick=PICK, hours=HOURS_AGO)
    def dispute_by_letter(self, pick, hours):
        with suppress(Refusal):
            received = self.now - timedelta(hours=hours)
            audit.request_adr(self.case(pick, "adr_window"), by=self.world.auditor, received_at=received)

    @rule(pick=PICK, outcome=OUTCOME, hours=HOURS_AGO)
    def resolve(self, pick, outcome, hours):
        case, at = self.case(pick, "adr_pending"), self.now - timedelta(hours=hours)
        with suppress(Refusal):
            audit.record_adr_outcome(case, by=self.world.adr, outcome=outcome, at=at)

    @rule(pick=PICK, outcome=st.none() | OUTCOME, hours=HOURS_AGO)
    def correct(self, pick, outcome, hours):
        step, data = "adr_outcome_voided", {"reason": "A mistake."}
        if outcome:
            step, data = (
                "adr_corrected",
                data | {"outcome": outcome, "took_effect_at": self.now - timedelta(hours=hours)},
            )
        with suppress(Refusal):
            services.take_step(self.case(pick, "closed"), step, data, by=self.world.adr)

    @rule(pick=PICK)
    def assign(self, pick):
        services.assign_case(self.case(pick), [self.world.auditor, self.world.lead][pick % 2], by=self.world.lead)

    @rule(days=st.integers(-1, 9))
    def change_calendar(self, days):
        day = pacific.day_of(self.now) + timedelta(days=days)
        is_holiday = day not in current_calendar().holidays
        with suppress(InputError):  # a weekend
            services.change_calendar(day, is_holiday=is_holiday, reason="A storm.", by=self.world.administrator)

    @rule(wait=WAIT, swept=st.booleans())
    def let_time_pass(self, wait, swept):
        self.now += wait
        self.time_machine.move_to(self.now, tick=False)
        if swept:
            sweep()
            assert not Case.objects.filter(next_alarm_at__lte=self.now).exists()
            assert sweep() == 0

    @invariant()
    def what_is_stored_is_what_is_assessed(self):
        cases = selectors.with_status(Case.objects.select_related("suspension"), self.now)
        histories = histories_of(cases.prefetch_related("deadlines"))
        for case, history in histories.items():
            assessed, row = assess(history, histories.values(), self.now), getattr(case, "suspension", None)
            assert case.status == assessed.standing.status
            deadlines = {name: (each.due, each.done) for name, each in assessed.standing.deadlines.items()}
            assert {each.name: (each.due, each.done) for each in case.deadlines.all()} == deadlines
            assert _terms(row) == _terms(assessed.suspension)
            assert not row or row.escalated == bool(assessed.suspension.escalated_by)


def _terms(bar):
    return bar and (bar.days, bar.starts, bar.ends, bar.lifted, bar.section)


def test_the_stored_state_always_equals_the_assessment(world, time_machine):
    seen = Counter()
    settings = hypothesis.settings(
        max_examples=5 * DEPTH, stateful_step_count=40, suppress_health_check=list(hypothesis.HealthCheck)
    )
    run_state_machine_as_test(hypothesis.seed(DEPTH)(lambda: Histories(world, time_machine, seen)), settings=settings)
    print(seen)
    # A run in which everything is refused proves little.
    assert seen.keys() >= {
        "adr_resolved",
        "adr_corrected",
        "suspension_changed",
        "calendar_changed",
        "adr_window_lapsed",
    }
