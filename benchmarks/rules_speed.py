"""Decisions a second on the audit pack, against zen-engine and rule-engine on the same rules.

Every engine starts from the same typed facts and ends with the same trace. A peer replaces only the matching: its rules
are our compiled ones in its own language, and our code checks its facts and words its trace. Its facts are encoded
beforehand, for free. No answer is cached. Plain Python is no peer, but the limit of what better matching could gain.

The adapter retunes the allocator for the whole process, so the peers have that too. All are timed again without it.
"""

import json
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, timedelta
from datetime import time as clock_time
from decimal import Decimal
from functools import partial

import rule_engine
import zen

from benchmarks.timing import Ratio, medians, require_same
from rules.dates import pacific
from rules.engine.adapter import Test
from rules.engine.compiler import CompiledDecision
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.engine.values import Facts, Value, ValueType
from rules.library import shipped

_SIGNS = {"$eq": "==", "$neq": "!=", "$gt": ">", "$gte": ">=", "$lt": "<", "$lte": "<="}
Matcher = Callable[[dict[str, int]], list[int]]
# Naming any of its thresholds stops glibc from adjusting them. This one is its default.
_UNTUNED = {"MALLOC_TRIM_THRESHOLD_": str(128 * 1024)}


def measure() -> dict[str, Ratio]:
    return {"rules_vs_best_peer": _compare({}), "rules_vs_best_peer_untuned": _compare(_UNTUNED)}


def _compare(variables: dict[str, str]) -> Ratio:
    """In a new process, because whatever ran before may have moved the allocator's thresholds."""
    rates = json.loads(subprocess.check_output([sys.executable, "-m", __name__], env=os.environ | variables))  # noqa: S603
    parts = {f"{name}, decisions a second": rate for name, rate in rates.items()}
    return Ratio(rates["ours"] / max(rates["zen-engine"], rates["rule-engine"]), parts)


def _rates(each: int = 100, rounds: int = 11) -> dict[str, float]:
    pack, dice = shipped().in_force("reference_level_audit", date(2025, 11, 21)), random.Random(1)  # noqa: S311
    asked = [(name, facts) for name in pack.decisions for facts in _facts(pack, name, each, dice)]
    runs: dict[str, Callable[[], list[list[FiredRule]]]] = {"ours": lambda: [pack.findings(*one) for one in asked]}
    for peer, build in {"zen-engine": _zen, "rule-engine": _rule_engine, "plain Python": _python}.items():
        runs[peer] = _through(build, pack, asked)
        require_same(peer, runs["ours"](), runs[peer]())
    return {name: len(asked) / seconds for name, seconds in medians(runs, rounds, time.process_time).items()}


def _through(
    build: Callable[[CompiledDecision], Matcher], pack: Pack, asked: Sequence[tuple[str, Facts]]
) -> Callable[[], list[list[FiredRule]]]:
    matchers, ready = {name: build(decision) for name, decision in pack.decisions.items()}, []
    for name, facts in asked:
        decision = pack.decisions[name]
        encoded = decision.encode(decision.read(facts, pack.parameters))
        ready.append((decision, facts, matchers[name], dict(zip(decision.ruleset.fields, encoded, strict=True))))

    def decide(decision: CompiledDecision, facts: Facts, match: Matcher, encoded: dict[str, int]) -> list[FiredRule]:
        values = decision.read(facts, pack.parameters)
        return [decision.rules[index].step(values) for index in match(encoded)]

    return lambda: [decide(*one) for one in ready]


def _expressions(decision: CompiledDecision, true: str = "true") -> list[str]:
    """One for each rule."""

    def conjunction(tests: Sequence[Test]) -> str:
        return " and ".join(f"{field} {_SIGNS[sign]} {operand}" for field, sign, operand in tests) or true

    branches = list(zip(decision.rule_of_branch, decision.branches, strict=True))
    return [
        " or ".join(f"({conjunction(tests)})" for rule, tests in branches if rule == index)
        for index in range(len(decision.rules))
    ]


def _python(decision: CompiledDecision) -> Matcher:
    tests = "".join(f"[{index}] * ({when}) + " for index, when in enumerate(_expressions(decision, true="True")))
    matching = eval(f"lambda {', '.join(decision.ruleset.fields)}: {tests} []")  # noqa: S307 - from a shipped pack
    return lambda fact: matching(*fact.values())


def _rule_engine(decision: CompiledDecision) -> Matcher:
    rules = [rule_engine.Rule(expression) for expression in _expressions(decision)]
    return lambda fact: [index for index, rule in enumerate(rules) if rule.matches(fact)]


def _zen(decision: CompiledDecision) -> Matcher:
    table = {
        "hitPolicy": "collect",
        "inputs": [{"id": "when", "name": "when"}],
        "outputs": [{"id": "rule", "name": "rule", "field": "rule"}],
        "rules": [{"_id": f"r{n}", "when": when, "rule": str(n)} for n, when in enumerate(_expressions(decision))],
    }
    graph = {
        "nodes": [
            {"id": "in", "name": "in", "type": "inputNode"},
            {"id": "table", "name": "table", "type": "decisionTableNode", "content": table},
            {"id": "out", "name": "out", "type": "outputNode"},
        ],
        "edges": [
            {"id": "1", "sourceId": "in", "targetId": "table"},
            {"id": "2", "sourceId": "table", "targetId": "out"},
        ],
    }
    compiled = zen.ZenEngine().create_decision(json.dumps(graph))
    return lambda fact: [int(row["rule"]) for row in compiled.evaluate(fact)["result"]]


def _facts(pack: Pack, name: str, count: int, dice: random.Random) -> Iterator[Facts]:
    """Random values, near enough to each other that each comparison goes both ways."""
    decision = pack.decisions[name]
    # A rule that gives an unknown value is an error, not a decision.
    needed = {fact for rule in decision.rules for fact in rule.references.values()}
    kinds = {fact: pack.types[fact] for fact in decision.uses if fact not in pack.parameters}
    value = partial(_value, dice)
    for _ in range(count):
        yield {
            fact: None if kind.optional and fact not in needed and dice.random() < 0.2 else value(kind)
            for fact, kind in kinds.items()
        }


def _value(dice: random.Random, kind: ValueType) -> Value:
    day = date(2025, 11, 17) + timedelta(days=dice.randrange(4))
    moment: datetime = pacific.at_time(day, clock_time(dice.randrange(24), dice.randrange(60)))
    amount = Decimal(dice.randrange(300, 400)) / 100
    options: dict[str, Sequence[Value]] = {
        "boolean": (True, False),
        "integer": range(3),
        "money": [amount],
        "number": [amount],
        "date": [day],
        "instant": [moment],
        "text": ["RLA-000012"],
        "choice": kind.choices,
    }
    return dice.choice(options[kind.type])


if __name__ == "__main__":
    print(json.dumps(_rates()))
