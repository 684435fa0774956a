import json

import pytest

from rules.engine.pack import Pack
from rules.files.source import Source


@pytest.fixture(scope="session")
def pack_of():
    """A pack of one decision, `d`, whose rules r0, r1, … have the given conditions."""

    def make(facts, conditions, match="all"):
        rules = [{"id": f"r{n}", "section": "1", "when": when, "because": "So."} for n, when in enumerate(conditions)]
        head = {"pack": "p", "version": 1, "title": "T", "edition": "E", "effective": {"starts": None}}
        decisions = {"d": {"title": "D", "match": match, "rules": rules}}
        return Pack.load(Source("p.json", json.dumps({**head, "facts": facts, "decisions": decisions})))

    return make
