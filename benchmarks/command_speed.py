"""The `deadline` command, against the same call to the library in a new Python."""

import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks.timing import Ratio, medians, require_same

_CHECKOUT = Path(__file__).parent.parent
_CALL = """
from datetime import date
from rules.dates.calendar import default_calendar
print(default_calendar().add(date(2025, 11, 21), 5))
"""


def measure(rounds: int = 21) -> dict[str, Ratio]:
    runs = {
        name: partial(subprocess.check_output, [sys.executable, *arguments], cwd=_CHECKOUT)
        for name, arguments in (("command", ["manage.py", "deadline", "2025-11-21", "5"]), ("library", ["-c", _CALL]))
    }
    require_same("dates", runs["command"](), runs["library"]())
    seconds = medians(runs, rounds)
    return {
        "command_vs_library": Ratio(
            seconds["command"] / seconds["library"], {f"{name}, s": s for name, s in seconds.items()}
        )
    }
