"""Starts a command.

Settings depend on the data folder and the database, so both are made ready before Django loads.
"""

import argparse
import os
import signal
import sys
from contextlib import ExitStack
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class

from compliance.runtime import data_folder, production, variables

# These can do nothing with a new data folder, so they do not make one.
_NEEDS_RECORD = {
    "backup",
    "changepassword",
    "checkpoint",
    "create_token",
    "dossier",
    "rebuild",
    "reset_second_factor",
    "verify",
    "web",
    "worker",
}
_USES_DATA = _NEEDS_RECORD | {
    "create_user",
    "dbshell",
    "grant_role",
    "import_data",
    "migrate",
    "restore",
    "scheduler",
    "send_webhooks",
    "serve",
    "shell",
    "showmigrations",
    "signing_key",
    "sweep",
}
# The commands that use no model, each with its app. Loading all the apps would take most of their time.
WITHOUT_APPS = {
    "assess": "compliance.rulebook",
    "clear": "compliance.rulebook",
    "generated_bid": "audits.generated_bids",
    "levels": "compliance.rulebook",
    "market_day": "compliance.rulebook",
    "opportunity_cost": "compliance.rulebook",
    "review": "compliance.rulebook",
    "uplift": "audits.uplift",
}
_SETTINGS = "compliance.settings"


def run_command() -> None:
    """Prepare the data folder and the database if the command needs them, and run it."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", _SETTINGS)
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
            command = arguments[0] if arguments and not {"--dry-run", "--help", "-h"} & set(arguments) else ""
            demo = "--demo" in arguments or command == "make_demo"
            if variables.production() and (demo or command in _USES_DATA):
                production.refuse(production.unsafe_settings(demo=demo))
            if command in _USES_DATA:
                _open_data(stack, demo=demo, needs_record=command in _NEEDS_RECORD)
            _execute(command, [sys.argv[0], *arguments])
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except ImportError as error:
        if error.name != "durable_rules_engine":
            raise
        sys.exit(str(error))


def _execute(command: str, argv: list[str]) -> None:
    settings = os.environ["DJANGO_SETTINGS_MODULE"]
    import_module(settings)  # Django would hide a fault here until later
    if command in WITHOUT_APPS and settings == _SETTINGS:  # other settings may add an app that replaces the command
        load_command_class(WITHOUT_APPS[command], command).run_from_argv(argv)
    else:
        execute_from_command_line(argv)


def _open_data(stack: ExitStack, *, demo: bool, needs_record: bool) -> None:
    folder = data_folder.current(demo=demo)
    os.environ[data_folder.VARIABLE] = str(folder)
    os.umask(0o077)
    try:
        if needs_record and not os.environ.get("DATABASE_URL") and not (folder / "postgres").exists():
            problem = f"The folder {folder} holds no database" if folder.exists() else f"There is no folder {folder}"
            sys.exit(f"{problem}. Check --data-dir or DATABASE_URL, or run `migrate` to start a new record.")
        data_folder.prepare(folder)
        if not os.environ.get("DATABASE_URL"):
            from compliance.runtime.database import embedded  # slow to import, and most commands never need it

            os.environ["DATABASE_URL"] = stack.enter_context(embedded.embedded_database(folder))
    except data_folder.START_ERRORS as error:
        sys.exit(f"Cannot use the data folder {folder}: {error}")
