"""Runs one trial in a copy of this process, with its memory and its CPU time capped. It needs Linux."""

import json
import os
import re
import resource
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from compliance import sandbox
from rules.errors import InputError

MB = 2**20
TARGET_SECONDS, TARGET_MB = 1, 100
CAP_SECONDS, CAP_MB = 10, 300

# Makes the input, in a folder if it needs one, and returns the function that sends it. That returns the answer.
Preparation = Callable[[Path], Callable[[], object]]


@dataclass(frozen=True)
class Trial:
    prepare: Preparation
    refusal: str  # words that the answer must hold


@dataclass(frozen=True)
class Cost:
    seconds: float  # of CPU time, the sandbox's included
    megabytes: float  # by which the peak of memory rose
    answer_bytes: int


TRIALS: dict[str, Trial] = {}


def trial(name: str, refusal: str) -> Callable[[Preparation], Preparation]:
    def add(prepare: Preparation) -> Preparation:
        TRIALS[name] = Trial(prepare, refusal)
        return prepare

    return add


def attempt(name: str) -> Cost:
    """Raises an error unless the input is refused, for the expected reason and within the caps."""
    with TemporaryDirectory(prefix="caiso-trial-") as folder:
        send, result = TRIALS[name].prepare(Path(folder)), Path(folder, "result.json")
        if not (child := os.fork()):
            try:
                result.write_text(json.dumps(_capped(send)))
            except BaseException:
                traceback.print_exc()
                os._exit(1)
            os._exit(0)
        if status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]):
            raise AssertionError(f"{name}: failed, or passed a cap (status {status})")
        seconds, megabytes, answer = json.loads(result.read_text())
    if TRIALS[name].refusal not in answer:
        raise AssertionError(f"{name}: expected {TRIALS[name].refusal!r}, and got {answer[:500]!r}")
    return Cost(seconds, megabytes, len(answer))


def _capped(send: Callable[[], object]) -> tuple[float, float, str]:
    sandbox.MEMORY_BYTES = TARGET_MB * MB  # a reader that needed more would fail with another message
    resource.setrlimit(resource.RLIMIT_AS, ((_memory("VmSize") + CAP_MB * MB),) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (CAP_SECONDS,) * 2)
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    memory, started = _memory("VmRSS"), sum(os.times()[:4])
    try:
        answer = send()
    except InputError as error:
        answer = error
    return sum(os.times()[:4]) - started, (_memory("VmHWM") - memory) / MB, str(answer)


def _memory(name: str) -> int:
    return 1024 * int(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0])
