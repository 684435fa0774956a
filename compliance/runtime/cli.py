"""The program behind `manage.py` and `caiso-compliance`. It imports only what the command needs."""

import gc
import os
import signal
import sys
from contextlib import suppress

from rules.errors import InputError


def main() -> None:
    """Run the command that the arguments name."""
    gc.set_threshold(50_000)  # at Python's default, collecting takes a sixth of the start and a quarter of `migrate`
    try:
        if not _answered_without_django(sys.argv[1:]):
            from compliance.runtime import starting

            starting.run_command()
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)


def _answered_without_django(arguments: list[str]) -> bool:
    """Importing Django takes longer than all of `deadline`. Its options and its errors are left to the command."""
    match arguments:
        case ["deadline", start, days] if days.isdecimal():
            from compliance.rulebook.deadline import deadline

            with suppress(InputError, ValueError):
                print(deadline(start, int(days)), flush=True)
                return True
    return False
