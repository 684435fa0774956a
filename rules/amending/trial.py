"""Tries a pack before the service loads it. Run as a module, this is the child process that does so."""

import resource
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from rules.amending import contract, examples, faults, untrusted
from rules.amending.faults import Fault
from rules.engine.pack import Pack
from rules.errors import RulesError
from rules.files.source import PlacedError, Source

SECONDS = 30
MEGABYTES = 1024
_MOST_LINES, _LONGEST_LINE = 100, 1000


@dataclass(frozen=True)
class Candidate:
    """The texts of a pack, of the version that it would replace, and of the shipped one that it descends from."""

    text: str
    replaces: str | None = None
    shipped: str | None = None


@dataclass(frozen=True)
class Outcome:
    """Any problem prevents publishing. `overturned` are examples of the version replaced that no longer hold.

    `faults` are the problems again, each with its line in the text that was tried.
    """

    problems: list[str]
    cautions: list[str] = field(default_factory=list)
    overturned: list[str] = field(default_factory=list)
    examples: int = 0
    faults: list[Fault] = field(default_factory=list)


def in_this_process(candidate: Candidate) -> Outcome:
    """Compile a pack, run its examples and test it against the contract. Use this only on trusted text."""
    try:
        pack = _compiled(candidate.text)
    except RulesError as error:
        return Outcome(_cut(str(error).splitlines()), faults=_cut_faults(faults.of_unusable(candidate.text)))
    shipped = _compiled(candidate.shipped) if candidate.shipped else None
    breaches, failing = list(contract.breaches(pack, shipped)), list(examples.placed_failures(pack))
    failed = [examples.worded(*each) for each in failing]
    placed = [faults.of_breach(pack.source, pack.file, breach) for breach in breaches]
    placed += [faults.of_example(pack.source, *each) for each in failing]
    overturned = examples.failures(pack, untrusted.read(candidate.replaces)) if candidate.replaces else ()
    return Outcome(
        _cut([*breaches, *(f"An example fails. {line}" for line in failed)]),
        _cut(list(contract.cautions(pack, shipped))),
        _cut([line for line in overturned if line not in failed]),
        examples.count(pack.file),
        _cut_faults(placed),
    )


def in_child(candidate: Candidate, seconds: float = SECONDS, megabytes: int = MEGABYTES) -> Outcome:
    """Try a pack in a child process that has limits on its time and memory.

    The child has none of the service's environment, and so none of its secrets.
    """
    try:
        done = subprocess.run(  # noqa: S603 - the pack goes in as input, never as an argument
            [sys.executable, "-m", "rules.amending.trial", str(int(seconds) + 1), str(megabytes)],
            input=TypeAdapter(Candidate).dump_json(candidate),
            capture_output=True,
            timeout=seconds,
            check=True,
            cwd=Path(__file__).parents[2],
            env={},
        )
        return TypeAdapter(Outcome).validate_json(done.stdout)
    except subprocess.TimeoutExpired:
        return Outcome([f"The pack's trial was stopped after {seconds:g} seconds."])
    except (subprocess.CalledProcessError, ValidationError):
        return Outcome([f"The pack's trial crashed, or needed more than {megabytes:,} MB of memory."])


def _compiled(text: str) -> Pack:
    source = Source(untrusted.NAME, text)
    try:
        return Pack(untrusted.read(text), source)
    except PlacedError as error:
        raise RulesError(source.locate(error)) from error


def _cut(lines: list[str]) -> list[str]:
    more = [f"There are {len(lines) - _MOST_LINES:,} more."] if len(lines) > _MOST_LINES else []
    return [line[:_LONGEST_LINE] for line in lines[:_MOST_LINES]] + more


def _cut_faults(found: list[Fault]) -> list[Fault]:
    more = [Fault(None, f"There are {len(found) - _MOST_LINES:,} more.")] if len(found) > _MOST_LINES else []
    return [Fault(each.line, each.says[:_LONGEST_LINE]) for each in found[:_MOST_LINES]] + more


def _serve(seconds: int, megabytes: int) -> None:
    """The limit on processor time also ends a child whose parent has died."""
    for limit, most in (
        (resource.RLIMIT_CPU, seconds),
        (resource.RLIMIT_AS, megabytes * 2**20),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError):  # a lower limit is already set, or the system has no such limit
            resource.setrlimit(limit, (most, most))
    candidate = TypeAdapter(Candidate).validate_json(sys.stdin.buffer.read())
    sys.stdout.buffer.write(TypeAdapter(Outcome).dump_json(in_this_process(candidate)))


if __name__ == "__main__":
    _serve(*map(int, sys.argv[1:]))
