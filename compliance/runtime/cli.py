"""The program behind `manage.py` and `caiso-compliance`.

Settings depend on the data folder and the database, so both are made ready before Django loads.
"""

import argparse
import os
import signal
import sys
from contextlib import ExitStack

from django.core.management import execute_from_command_line

from compliance.runtime import data_folder

_USES_DATA = {
    "backup",
    "changepassword",
    "checkpoint",
    "create_token",
    "create_user",
    "dbshell",
    "dossier",
    "import_data",
    "migrate",
    "reset_second_factor",
    "rebuild",
    "restore",
    "send_webhooks",
    "serve",
    "shell",
    "showmigrations",
    "signing_key",
    "sweep",
    "verify",
}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "compliance.settings")
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir")
    options, arguments = parser.parse_known_args()
    if options.data_dir:
        os.environ[data_folder.VARIABLE] = options.data_dir
    # Leave through the `finally` blocks, which stop what was started.
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    try:
        with ExitStack() as stack:
            if arguments and arguments[0] in _USES_DATA and not {"--dry-run", "--help", "-h"} & set(arguments):
                _open_data(stack, demo="--demo" in arguments)
            execute_from_command_line([sys.argv[0], *arguments])
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)


def _open_data(stack: ExitStack, *, demo: bool) -> None:
    from compliance.runtime import database  # slow to import, and most commands never need it

    folder = data_folder.current(demo=demo)
    os.environ[data_folder.VARIABLE] = str(folder)
    os.umask(0o077)
    try:
        data_folder.prepare(folder)
        if not os.environ.get("DATABASE_URL"):
            os.environ["DATABASE_URL"] = stack.enter_context(database.embedded_database(folder))
    except database.START_ERRORS as error:
        sys.exit(f"Cannot use the data folder {folder}: {error}")
