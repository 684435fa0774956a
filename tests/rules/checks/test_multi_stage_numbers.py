"""Section 27.8's numbers are stated once, in the registration pack."""

from rules.library import shipped
from tests.rules.checks.test_false_alarms import stage, verdicts
from tests.screening import amended

STAGES = [stage(name) for name in "ABCDEF"]
CHANGE = {"change": "ramp_rate", "submitted_on": "2025-03-01", "effective_on": "2025-03-17", "old_value": 10}
CHANGES = [CHANGE | {"previous_change_on": "2024-01-01", "new_value": 25}]


def test_the_checks_follow_an_amendment_of_the_registration_pack():
    assert shipped().versions("multi_stage")[-1].parameters == {}
    fewer = ("most_configurations: {type: integer, value: 10", "most_configurations: {type: integer, value: 5")
    longer = ("lead_days: {type: integer, value: 16", "lead_days: {type: integer, value: 17")
    stricter = amended("multi_stage_registration", fewer, longer)
    assert {*verdicts("multi-stage", STAGES), *verdicts("multi-stage-changes", CHANGES)} == {"compliant"}
    assert set(verdicts("multi-stage", STAGES, stricter)) == {"difference"}
    assert verdicts("multi-stage-changes", CHANGES, stricter) == ["difference"]
    wider = amended("multi_stage_registration", longer, ("number, value: 200", "number, value: 250"))
    assert verdicts("multi-stage-changes", CHANGES, wider) == ["compliant"]  # no longer material


def test_a_version_with_numbers_of_its_own_keeps_them():
    pack = shipped().versions("multi_stage")[-1]
    numbers = shipped().versions("multi_stage_registration")[-1].parameters | {
        "most_configurations": 5,
        "lead_days": 17,
    }
    own = {name: value for name, value in numbers.items() if name in pack.file.facts}
    lines = [f"  {name}: {{type: integer, value: {value}, section: '27.8'}}\n" for name, value in own.items()]
    lines.append("  material_factor: {type: number, value: 3, section: '27.8.3'}\n")
    moved = [(f"\n  {name}: integer", "") for name in own] + [(f"\n      {name}: ", "\n      # ") for name in own]
    older = amended("multi_stage", *moved, ("\nfacts:\n", f"\nparameters:\n{''.join(lines)}facts:\n"))
    assert set(verdicts("multi-stage", STAGES, older)) == {"difference"}
    assert verdicts("multi-stage-changes", [*CHANGES, CHANGES[0] | {"new_value": 31}], older) == [
        "compliant",
        "difference",
    ]
