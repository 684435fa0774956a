"""Fuzzes one target in this process. Its arguments are the target, a folder to work in, and seconds of CPU."""

import gc
import hashlib
import os
import resource
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from types import CodeType, FrameType, FunctionType, ModuleType

import atheris
import django

from rules.library import shipped
from tests.fuzzing import mutating, targets
from tests.fuzzing.inputs import ROOT

HANG_SECONDS = 4  # of CPU, for one input
MEMORY_BYTES = 2**30  # beyond what the process needs to start
LONGEST_INPUT = 100_000


class Hang(BaseException):
    """No `except Exception` in a parser can swallow it."""


class Run:
    def __init__(self, target: ModuleType, folder: Path, seconds: float) -> None:
        self.target, self.folder, self.seconds = target, folder, seconds
        self.files = [file for pattern in target.SOURCES for file in ROOT.glob(pattern)]
        self.words = mutating.words_in(self.files)
        self.seeds = list(target.seeds())
        self.lines: set[tuple[str, int]] = set()
        self.executions = 0

    def start(self) -> None:
        for seed in self.seeds:
            (self.folder / "corpus" / hashlib.sha256(seed).hexdigest()).write_bytes(seed)
        entries = (word.encode() for word in (*self.words, *mutating.TEXTS, *mutating.NUMBERS))
        quoted = ("".join(f"\\x{byte:02x}" for byte in entry) for entry in entries if 0 < len(entry) <= 64)
        (dictionary := self.folder / "dictionary").write_text("".join(f'"{each}"\n' for each in quoted))
        self._instrument()
        self._limit()
        flags = [f"-dict={dictionary}", f"-max_len={LONGEST_INPUT}", f"-artifact_prefix={self.folder}/faults/"]
        # The clock ends only a hang in compiled code, which hears no signal.
        flags += ["-timeout=60", "-report_slow_units=60", "-rss_limit_mb=0", "-mutate_depth=2"]
        atheris.Setup([sys.argv[0], *flags, str(self.folder / "corpus")], self._execute, custom_mutator=self._mutate)
        atheris.Fuzz()

    def _instrument(self) -> None:
        """`atheris.instrument_imports` can choose only whole top-level packages."""
        names = set(map(str, self.files))
        for each in gc.get_objects():
            if type(each) is FunctionType and each.__code__.co_filename in names:
                self.lines.update(_lines_of(each.__code__))
                atheris.instrument_func(each)
        gc.freeze()

    def _limit(self) -> None:
        def hang(*_: object) -> None:
            raise Hang(f"over {HANG_SECONDS} s of CPU")

        signal.signal(signal.SIGPROF, hang)
        most = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + MEMORY_BYTES
        resource.setrlimit(resource.RLIMIT_AS, (most, most))

    def _mutate(self, data: bytes, most: int, seed: int) -> bytes:
        chance = Random(seed)
        # Most of a corpus is refused early, and one odd value in a sound input goes deepest.
        how, _, content = (chance.choice(self.seeds) if chance.random() < 0.3 else data).partition(b"\n")
        if content and chance.random() < 0.25:
            content = atheris.Mutate(content, len(content) + 100)
        else:
            content = mutating.mutated(content, self.words, chance)
        return (how + b"\n" + content)[:most]

    def _execute(self, data: bytes) -> None:
        if time.process_time() > self.seconds:
            signal.setitimer(signal.ITIMER_REAL, 0)  # or libFuzzer would take the count of lines for one long input
            print(f"#{self.executions} DONE, {self._coverage()}", file=sys.stderr, flush=True)
            os._exit(0)  # libFuzzer can stop only by the clock
        if b"\n" not in data:  # it begins with an empty input
            return
        self.executions += 1
        self._attempt(data)

    def _coverage(self) -> str:
        """Read the corpus once more, and count the lines of the instrumented functions that it reaches."""
        names, reached = set(map(str, self.files)), set()

        def trace(frame: FrameType, *_: object) -> Callable | None:
            reached.add((frame.f_code.co_filename, frame.f_lineno))
            return trace if frame.f_code.co_filename in names else None

        for path in (self.folder / "corpus").iterdir():
            sys.settrace(trace)
            self._attempt(path.read_bytes())
        sys.settrace(None)
        missed = sorted(self.lines - reached)
        (self.folder / "unreached").write_text("".join(f"{name}:{line}\n" for name, line in missed))
        return f"{len(self.lines) - len(missed):,} of {len(self.lines):,} lines"

    def _attempt(self, data: bytes) -> None:
        try:
            signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
            try:
                targets.attempt(self.target, data)
            finally:
                signal.setitimer(signal.ITIMER_PROF, 0)
        except (Exception, Hang) as error:
            self._keep(data, error)

    def _keep(self, data: bytes, error: BaseException) -> None:
        """Faults are distinct if their type, or the last line of ours that they passed, differs."""
        frames = traceback.extract_tb(error.__traceback__)
        last = [each for each in frames if each.filename.startswith(str(ROOT)) and ".venv" not in each.filename][-1]
        path = self.folder / "faults" / f"{type(error).__name__}-{Path(last.filename).stem}-{last.lineno}"
        if not path.exists() or len(data) < path.stat().st_size:
            path.write_bytes(data)
            path.with_suffix(".txt").write_text("".join(traceback.format_exception(error)), errors="backslashreplace")


def _lines_of(code: CodeType) -> Iterator[tuple[str, int]]:
    yield from ((code.co_filename, line) for *_, line in code.co_lines() if line)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _lines_of(inner)


if __name__ == "__main__":
    django.setup()
    from compliance.rulebook import selectors as rulebook

    rulebook._seen, rulebook.STALE_SECONDS = rulebook._Seen(shipped(), at=0), float("inf")  # so it needs no database
    Run(targets.named(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3])).start()
