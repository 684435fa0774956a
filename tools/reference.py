"""Writes the parts of docs/reference that come from the code. `make reference` runs it.

A page marks such a part with a comment that calls one of these functions, and Cog puts the output after it.
"""

import argparse
import inspect
import os
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import django
from cogapp import Cog
from django.core.management import get_commands, load_command_class

from rules import api, words
from rules.engine.schema import EventField, EventType
from rules.library import shipped
from rules.screening.catalogue import all_checks

ROOT = Path(__file__).parents[1]
# `#:` comments, then the next variable that is named, and its default if that is a literal.
_SETTING = re.compile(r'((?:^ *#: [^\n]*\n)+).*?"([A-Z]+_[A-Z_]+)"(?:, (?:"([^"]+)"|([\d_]+))[,)])?', re.M | re.S)
_DJANGOS_OPTIONS = {"help", "version", "verbosity", "settings", "pythonpath", "traceback", "no_color", "force_color"}


def settings(*modules: str) -> None:
    """The variables that those modules of `compliance` read. A comment may end with `Default: ` and its words."""
    rows = []
    for module in modules:
        source = (ROOT / "compliance" / f"{module}.py").read_text(encoding="utf-8")
        for comment, name, text, number in _SETTING.findall(source):
            meaning, _, default = " ".join(comment.replace("#:", "").split()).partition(" Default: ")
            literal = f"`{text}`" if text else number.replace("_", "")
            rows.append((f"`{name}`", default or literal or "none", meaning))
    _table(("Variable", "Default", "Meaning"), rows)


def commands() -> None:
    """Each of the product's commands, from its own help. Argparse's layout is not used, as it varies with Python."""
    for name, app in sorted(get_commands().items()):
        if not app.startswith(("audits.", "compliance.")):
            continue
        command = load_command_class(app, name)
        actions = command.create_parser("", name)._actions
        shown = [each for each in actions if each.dest not in _DJANGOS_OPTIONS and each.help != argparse.SUPPRESS]
        shown.sort(key=lambda each: bool(each.option_strings))
        usage = (_typed(each) if each.required else f"[{_typed(each)}]" for each in shown)
        print(f"\n## {name}\n\n{command.help}\n\n`{' '.join([name, *usage])}`")
        if told := [f"- `{_typed(each)}`: {each.help}" for each in shown if each.help and each.dest != "data_dir"]:
            print("", *told, sep="\n")
    print()


def checks() -> None:
    """Each market check, with its columns."""
    rows = [
        (
            f"`{check.name}`: {check.title} ({check.section})",
            _codes(each.name for each in check.all_columns() if not each.optional),
            _codes(each.name for each in check.all_columns() if each.optional and each.name != "id"),
        )
        for check in all_checks()
    ]
    _table(("Check", "Required columns", "Optional columns"), rows)


def events() -> None:
    """The steps of each kind of case. Those that are alike in every kind are listed once."""
    packs = [shipped().versions(kind)[-1] for kind in shipped().case_kinds]
    steps = [[_step(name, spec) for name, spec in pack.procedure.events.items() if spec.by] for pack in packs]
    common = [step for step in steps[0] if all(step in others for others in steps)]
    print("\n## In every kind of case")
    _table(("Type", "Step", "By", "Fields"), common)
    for pack, own in zip(packs, steps, strict=True):
        print(f"## {pack.file.title}\n\nThe kind is `{pack.file.pack}`. Its `resource` is", end=" ")
        print({"none": "left out"}.get(pack.procedure.resource, pack.procedure.resource) + ".")
        _table(("Type", "Step", "By", "Fields"), (step for step in own if step not in common))
        automatic = (name for name, spec in pack.procedure.events.items() if not spec.by)
        print(f"The service records these itself: {_codes(automatic)}.\n")


def library() -> None:
    """Each name in `rules.api`, with the first paragraph of its docstring. Those of one module stay together."""
    rows = []
    for each in sorted((getattr(api, name) for name in api.__all__), key=lambda each: each.__module__):
        arguments = "" if inspect.isclass(each) else f"({', '.join(inspect.signature(each).parameters)})"
        rows.append((f"`{each.__name__}{arguments}`", " ".join(each.__doc__.split("\n\n")[0].split())))
    _table(("Name", "What it is or does"), rows)


def _step(name: str, spec: EventType) -> tuple[str, ...]:
    fields = ", ".join(_field(*each) for each in spec.fields.items())
    return f"`{name}`", spec.label, ", ".join(map(words.name, spec.by)), fields


def _field(name: str, field: EventField) -> str:
    holds = words.either(f"`{choice}`" for choice in field.choices) if field.choices else field.type
    return (f"`{name}`" if field.optional else f"**`{name}`**") + ("" if holds == "text" else f" ({holds})")


def _typed(action: argparse.Action) -> str:
    value = "|".join(action.choices) if action.choices else str(action.metavar or action.dest.upper())
    return " ".join([*action.option_strings[-1:], *([] if action.nargs == 0 else [value])])


def _codes(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    print("", lines[0], "|---" * len(headings) + "|", *lines[1:], "", sep="\n")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "compliance.settings"
    django.setup()
    pages = sorted(map(str, (ROOT / "docs/reference").glob("*.md")))
    options = ["-P", "--verbosity=1", "-p", "from tools.reference import *", *sys.argv[1:]]
    sys.exit(Cog().main(["cog", *options, *pages]))
