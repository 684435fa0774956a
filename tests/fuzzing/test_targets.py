"""The targets still fit the parsers. This needs no atheris."""

from random import Random

import pytest

from tests.fuzzing import mutating, targets
from tests.fuzzing.inputs import ROOT, parted


@pytest.mark.parametrize("name", targets.NAMES)
def test_a_target_reads_its_seeds_and_refuses_nonsense(name):
    target = targets.named(name)
    seeds = list(target.seeds())
    assert [refusal for seed in seeds if (refusal := targets.attempt(target, seed))] == []
    assert [pattern for pattern in target.SOURCES if not any(ROOT.glob(pattern))] == []
    if name != "facts":  # any text has facts or has none
        assert targets.attempt(target, f"{parted(seeds[0])[0]}\nnonsense".encode())


@pytest.mark.parametrize("content", [b"day,price\n2024-01-13,3.25\n\xff\n", b'{"days": ["2024-01-13"], "price": "3"}'])
def test_most_mutations_change_the_content(content):
    words = mutating.words_in([ROOT / "compliance/imports/tables/dates.py"])
    assert {"utc", "thu"} <= set(words)
    assert len({mutating.mutated(content, words, Random(seed)) for seed in range(100)}) > 50
