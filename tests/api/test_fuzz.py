"""Schemathesis finds no 500 and no mismatch with the schema, on every operation that the schema lists.

Each operation gets its example and a few edge values. `make fuzz` adds generated cases, which are too slow for CI:
CAISO_FUZZ_DEPTH above 1 gives more of them as it rises, and at 5 nearly every edge value.
CAISO_FUZZ_ONLY narrows the run to the paths that match a pattern.
"""

import os
import random
import re
from dataclasses import replace
from unittest import SkipTest

import hypothesis
import pytest
from schemathesis import GenerationMode

from compliance.web.schema.parts import resolved
from compliance.web.schema.views import document
from tests.api.scene import NOW, Scene, sealed

DEPTH = int(os.environ.get("CAISO_FUZZ_DEPTH", "1"))
ONLY = os.environ.get("CAISO_FUZZ_ONLY", "")
EDGES = {
    "date": ["0001-01-01", "9999-12-31", "1900-01-01", "2999-12-31", "2099-12-31", "2025-11-02"],
    "date-time": [f"{day}T00:00:00-08:00" for day in ("0001-01-01", "9999-12-31", "1900-01-01", "2999-12-31")],
    "time-local": ["00:00", "23:59:59.999999", "24:00", "07:15:00Z"],
    "decimal": ["0", "-1", "0.00001", "9999999.99", "9999999999.99", "1e400", "NaN"],
    "integer": [0, -1, 2**31, 2**63 - 1, 2**63],
    "boolean": [True, False],
    "binary": [b"", b"\xff\xfe\0"],
    "string": ["", "a\0b", "ß" * 64, "x" * 30_000, "a\r\nb"],
}


@pytest.fixture
def scene(world, clock, monkeypatch):
    clock(NOW)
    with sealed(monkeypatch):
        yield Scene(world)


def test_every_operation_keeps_to_the_schema(scene):
    unreached = []
    for method, path in scene.in_order():
        if not re.search(ONLY, path):
            continue
        calls = scene.best_calls(method, path)
        if (status := calls[0][0]) >= 400:
            unreached.append((status, method, path, scene.send(method, path, calls[0][1]).text[:200]))
        able = [call for got, call in calls if got == status]
        if method == "post" and status < 400:
            scene.repeat(path, able[0])
        chance = random.Random(f"{method} {path}")
        edges = list(_edges(scene.operations[method, path], able[0]))
        for change in chance.sample(edges, min(len(edges), 3 * DEPTH**3)):
            scene.send(method, path, replace(chance.choice(able) if "body" not in change else able[0], **change))
        for mode in GenerationMode if DEPTH > 1 else ():
            for case in _generated(scene.schema[path][method], mode):
                _try(scene, method, path, case, chance.choice(able), chance)
    print(f"{scene.sent} requests to {len(scene.operations)} operations", *unreached, sep="\n")
    assert not scene.faults, scene.report()
    # A run that is turned away at the door proves little.
    assert ONLY or len(unreached) <= len(scene.operations) // 10, unreached


def _generated(operation, mode):
    cases = []

    @hypothesis.seed(DEPTH)
    @hypothesis.settings(
        max_examples=2 * DEPTH, phases=[hypothesis.Phase.generate], suppress_health_check=list(hypothesis.HealthCheck)
    )
    @hypothesis.given(operation.as_strategy(generation_mode=mode))
    def collect(case):
        cases.append(case)

    try:
        collect()
    except (hypothesis.errors.Unsatisfiable, SkipTest):
        assert mode is GenerationMode.NEGATIVE  # some operations take nothing that could be wrong
    return cases


def _try(scene, method, path, case, call, chance):
    """Sends the case, and then one of its fields in the working example, which gets past the first checks."""
    if chance.random() < 0.8:
        case.path_parameters = call.ids
    case.cookies = {}
    case.headers.pop("Authorization", None)
    scene.send_case(case, call.user, (call.user, case.path_parameters, case.query, case.body))
    for part in ("query", "body"):
        made, working = getattr(case, part), getattr(call, part)
        if made and isinstance(made, dict) and isinstance(working, dict):
            name = chance.choice(sorted(made))
            if _is_plain(made[name]):
                scene.send(method, path, replace(call, **{part: working | {name: made[name]}}))


def _is_plain(value):
    if isinstance(value, list | dict):
        return all(map(_is_plain, value.values() if isinstance(value, dict) else value))
    return value is None or type(value) in (str, int, float, bool)


def _edges(spec, call):
    """Changes to the working example that each put one field at an edge."""
    for parameter in spec.get("parameters", ()):
        for value in _values(parameter["schema"], None):
            if parameter["in"] == "query":
                yield {"query": call.query | {parameter["name"]: value}}
    for name in call.ids:
        yield from ({"ids": call.ids | {name: value}} for value in ("9" * 18, "9" * 30, "%00", "x"))
    if call.media_type:
        for body in _values(spec["requestBody"]["content"][call.media_type]["schema"], call.body):
            yield {"body": body}


def _values(schema, working, depth=0):
    schema = resolved(schema, document())
    if options := schema.get("allOf") or schema.get("oneOf") or schema.get("anyOf"):
        for option in options:
            yield from _values(option, working, depth)
    elif "properties" in schema:
        working = working if isinstance(working, dict) else {}
        for name, field in schema["properties"].items() if depth < 4 else ():
            yield from (working | {name: value} for value in (None, *_values(field, working.get(name), depth + 1)))
    elif "items" in schema:
        first, *rest = working or [None]
        yield from ([], [first, first], *([value, *rest] for value in _values(schema["items"], first, depth)))
    elif "enum" in schema:
        yield from schema["enum"]
    else:
        types = schema.get("type", "string")
        kind = types if isinstance(types, str) else types[0]
        yield from EDGES.get(schema.get("format")) or EDGES.get("decimal" if kind == "number" else kind, ())
