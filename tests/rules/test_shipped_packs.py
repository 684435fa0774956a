"""What every shipped pack must satisfy."""

import pytest
import yaml

from rules.amending.examples import failures
from rules.engine.pack import Pack
from rules.library import PACKS, shipped

pytestmark = pytest.mark.parametrize("pack", shipped().packs, ids=lambda pack: f"{pack.name}-{pack.version}")


def without(pack, name, rule):
    decision = pack.file.decisions[name]
    smaller = decision.model_copy(update={"rules": tuple(other for other in decision.rules if other is not rule)})
    return Pack(pack.file.model_copy(update={"decisions": {**pack.file.decisions, name: smaller}}), pack.source)


def test_examples_pass(pack):
    assert list(failures(pack)) == []


def test_removing_any_rule_fails_an_example(pack):
    rules = [(name, rule) for name, decision in pack.file.decisions.items() for rule in decision.rules]
    assert rules
    assert [rule.id for name, rule in rules if not any(failures(without(pack, name, rule)))] == []


def test_name_and_version_are_its_own(pack):
    assert [other for other in shipped().packs if (other.name, other.version) == (pack.name, pack.version)] == [pack]
    assert len(shipped().packs) == len(list(PACKS.rglob("*.y*ml"))), "a pack file lies where it is not loaded"


def test_each_clock_is_written_out(pack):
    """A reader must see a clock's days where it stands, and not have to follow a YAML merge."""

    def under(node, name):
        return next((value for key, value in node.value if key.value == name), None)

    procedure = under(yaml.compose(pack.source.text, yaml.CSafeLoader), "procedure")
    clocks = procedure and under(procedure, "clocks")
    assert [name.value for name, clock in (clocks.value if clocks else ()) if under(clock, "<<")] == []
