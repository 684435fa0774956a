"""The one place that calls durable-rules.

The C engine crashes or answers wrongly on several ordinary inputs (docs/contributing/architecture.md lists them).
It is safe on what this module allows: small rulesets of plain conjunctions over a single flat fact whose values are
all integers.
"""

import json
import os
import threading
import weakref
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from rules.errors import EngineError

try:
    import durable_rules_engine as engine
except ImportError as error:
    if "PyEval_CallObject" not in str(error):
        raise
    raise ImportError(
        "durable-rules was built to call a function that Python 3.13 removed. Build it again:\n\n"
        '    CPPFLAGS="-O2 -DPyEval_CallObject=PyObject_CallObject" '
        "pip install --force-reinstall --no-cache-dir durable-rules==2.0.28\n",
        name="durable_rules_engine",
    ) from error

Operator = Literal["$eq", "$neq", "$gt", "$gte", "$lt", "$lte"]

# The engine holds 64 sibling conditions true at once, and one is the sentinel's. This also keeps a ruleset under
# its limits of 255 rules on one condition and 500 distinct siblings.
MAX_BRANCHES = 60
MAX_FIELDS = 240
MAX_TESTS = 64

_SESSION = "s"
_SENTINEL = "ok"  # every rule has a name of two characters
_RAN = -1  # its answer, which sorts first
_lock = threading.Lock()
# A child forked in the middle of another thread's session would inherit it half finished.
os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)
# Each session allocates its pools afresh, and glibc would hand their pages back to the kernel after each decision.
# Once it has freed a block of this size it keeps twice as much: see M_MMAP_THRESHOLD in mallopt(3).
bytes(2**21)


class Test(NamedTuple):
    """A field compared with a constant, or with the field that `operand` names."""

    field: str
    operator: Operator
    operand: int | str


class Ruleset:
    def __init__(self, branches: Sequence[Sequence[Test]], answers: Sequence[int]) -> None:
        """Each branch has an answer. Several may share one."""
        named = (field for tests in branches for test in tests for field in (test.field, test.operand))
        self.fields = tuple(dict.fromkeys(field for field in named if isinstance(field, str)))
        # The engine parses the fact, and prints it again for every match, so short names save time.
        short = {field: f"f{index}" for index, field in enumerate(self.fields)}
        self._fact = f'{{"sid":"{_SESSION}","id":1,"kind":1' + "".join(f',"{name}":%d' for name in short.values()) + "}"
        rules = {f"{index:02}": _rule(tests, short) for index, tests in enumerate(branches)}
        self._answers = {**dict(zip(rules, answers, strict=True)), _SENTINEL: _RAN}
        # Ending a session in which no rule ever fired kills the process. This rule always fires, and so also
        # tells "nothing matched" from "nothing ran".
        rules[_SENTINEL] = _rule([], short)
        self._definition = json.dumps(rules)
        try:
            with _lock:
                self._create()
        except engine.error as error:
            raise EngineError(f"The rules engine refused a ruleset: {error}") from error

    def matches(self, values: tuple[int, ...]) -> list[int]:
        """The answers of the branches that hold, each once and in order, when `fields` have these values."""
        try:
            with _lock:
                return self._run(self._fact % values)
        except engine.error as error:
            raise EngineError(f"The rules engine failed: {error}") from error

    def _create(self) -> None:
        self._handle = engine.create_ruleset("pack", self._definition)
        self._release = weakref.finalize(self, engine.delete_ruleset, self._handle)
        self._release.atexit = False
        self._in_session = False

    def _run(self, fact: str) -> list[int]:
        if self._in_session:
            # The last session was cut short, and its fact would answer for this one. Such a handle is not safe
            # to clean or to free, so it is abandoned.
            self._release.detach()
            self._create()
        self._in_session = True
        handle, answers, fired = self._handle, self._answers, set()
        code, state = engine.assert_fact(handle, fact)
        if code:
            raise EngineError(f"The rules engine did not accept the facts (code {code}).")
        started = engine.start_action_for_state(handle, state)
        match = started[1] if started else None
        while match:
            fired.add(answers[match[2:4]])  # a match is {"<rule>": <the fact>}
            match = engine.complete_and_start_action(handle, state)
        if _RAN not in fired:
            raise EngineError("The rules engine did not evaluate the facts.")
        engine.delete_state(handle, _SESSION)
        self._in_session = False
        return sorted(fired)[1:]


def _rule(tests: Sequence[Test], short: Mapping[str, str]) -> dict[str, object]:
    conditions: list[object] = [{"$eq": {"kind": 1}}]
    for field, operator, operand in dict.fromkeys(tests):
        conditions.append({operator: {short[field]: {"$m": short[operand]} if isinstance(operand, str) else operand}})
    return {"all": [{"m": {"$and": conditions}}]}
