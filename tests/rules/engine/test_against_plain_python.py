"""Random packs give the same answers through durable-rules as through a plain evaluator."""

import operator
import random
from datetime import date, datetime, time
from decimal import Decimal

import pytest

NUMBERS = ["-92233720367", "-1", "0", "0.00001", "1", "1.0", "42.94967296", "92233720367", "92233720366.99999999"]
# Few values, so that equal ones are common; among them the extremes, and neighbours that a float would merge.
POOLS = {
    "boolean": [True, False],
    "choice": ["red", "green", "true"],
    "integer": [-92233720367, -1, 0, 1, 2**32, 92233720367],
    "money": NUMBERS,
    "number": NUMBERS,
    "date": ["1969-12-31", "2024-02-29", "2024-03-01"],
    "time": ["00:00", "08:00", "08:00:00.5", "08:00:01"],
    "instant": [
        "1969-12-31T23:59:59+00:00",
        "2025-11-02T01:30:00-07:00",
        "2025-11-02T08:30:00+00:00",
        "2025-11-02T08:30:00.000001+00:00",
        "2025-11-02T01:10:00-08:00",
    ],
}
PARSERS = {
    "money": Decimal,
    "number": Decimal,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "instant": datetime.fromisoformat,
}
OPERATORS = {
    "equals": operator.eq,
    "not": operator.ne,
    "above": operator.gt,
    "at_least": operator.ge,
    "below": operator.lt,
    "at_most": operator.le,
}


def random_facts(rng):
    kinds = rng.choices(list(POOLS), k=3) * 2  # in pairs, so that facts can be compared with each other
    return {
        f"f{n}": {"type": kind, "optional": rng.random() < 0.4, "choices": POOLS[kind] if kind == "choice" else []}
        for n, kind in enumerate(kinds)
    }


def random_condition(rng, name, facts):
    kind = facts[name]["type"]
    operands = POOLS[kind] + [other for other in facts if facts[other]["type"] == kind]
    words = ["equals", "not"] if kind in ("boolean", "choice") else list(OPERATORS)
    forms = [rng.choice(operands), {"not": rng.sample(operands, 2)}]
    forms += [{word: rng.choice(operands) for word in rng.sample(words, size)} for size in (1, 1, 2)]
    if facts[name]["optional"]:
        forms.append(rng.choice(["known", "unknown"]))
    return rng.choice(forms)


def random_when(rng, facts):
    names = rng.sample(list(facts), rng.randint(1, 3))
    when = {name: random_condition(rng, name, facts) for name in names}
    if rng.random() < 0.3:
        when[names[0]] = [when[names[0]], random_condition(rng, names[0], facts)]
    return when


def holds(name, condition, facts, values):
    if isinstance(condition, list):
        return any(holds(name, item, facts, values) for item in condition)
    if condition in ("known", "unknown"):
        return (values[name] is None) == (condition == "unknown")
    parse = PARSERS.get(facts[name]["type"], lambda value: value)
    for word, operands in (condition if isinstance(condition, dict) else {"equals": condition}).items():
        for operand in operands if isinstance(operands, list) else [operands]:
            left, right = values[name], values.get(operand, operand)
            if left is None or right is None or not OPERATORS[word](parse(left), parse(right)):
                return False
    return True


@pytest.mark.parametrize("seed", range(4))
def test_random_packs(pack_of, seed):
    rng, fired, tried = random.Random(seed), 0, 0
    for _ in range(50):
        facts = random_facts(rng)
        rules = [[random_when(rng, facts) for _ in range(rng.randint(1, 2))] for _ in range(rng.randint(1, 15))]
        pack = pack_of(facts, rules)
        for _ in range(20):
            values = {name: rng.choice(POOLS[f["type"]] + [None] * f["optional"]) for name, f in facts.items()}
            expected = [
                f"r{n}"
                for n, rule in enumerate(rules)
                if any(all(holds(name, condition, facts, values) for name, condition in when.items()) for when in rule)
            ]
            assert [step.rule for step in pack.findings("d", values)] == expected, (facts, rules, values)
            fired, tried = fired + len(expected), tried + len(rules)
    assert 0.15 < fired / tried < 0.85, "the packs should exercise both answers"


@pytest.mark.parametrize("conditions", [[{"n": {"at_least": -n}} for n in range(60)], [{"n": 0}] * 60])
def test_the_largest_decision_with_every_rule_true(pack_of, conditions):
    assert len(pack_of({"n": "integer"}, conditions).findings("d", {"n": 0})) == 60


def test_the_widest_decision(pack_of):
    names = [f"f{n}" for n in range(120)]
    facts = {name: {"type": "integer", "optional": True} for name in names}
    pack = pack_of(facts, [dict.fromkeys(names[start : start + 32], 1) for start in (0, 32, 64, 88)])
    assert [step.rule for step in pack.findings("d", {**dict.fromkeys(names, 1), "f63": 0})] == ["r0", "r2", "r3"]
