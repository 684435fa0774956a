"""Scores the reading of a folder of documents against the `labels.json` in it.

The labels give each file's `kind`, `dated` and `lines` as `read_document` prints them, and a `phrase` from its text.
"""

import argparse
import json
from collections import Counter
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from compliance.extraction.services import extract
from compliance.extraction.suggesting import suggest
from compliance.extraction.text import Text

MEASURES = {
    "found": "Text found",
    "right": "Date and all lines right",
    "wrong": "A wrong date or line",
    "kind": "Kind right",
}


def score(text: Text, label: dict[str, Any]) -> dict[str, bool]:
    """Which of the measures hold for one document. What is left out is not right, but neither is it wrong."""
    suggestion = suggest(text)
    dated = suggestion.dated.day.isoformat() if suggestion.dated else None
    lines = Counter((line.days.first, line.days.last, line.price) for line in suggestion.lines)
    labelled = Counter(
        (date.fromisoformat(line["gas_day"]), date.fromisoformat(line["last_gas_day"]), Decimal(line["price"]))
        for line in label["lines"]
    )
    return {
        "found": _squeezed(label["phrase"]) in _squeezed(text.plain),
        "right": dated == label["dated"] and lines == labelled,
        "wrong": dated not in (None, label["dated"]) or bool(lines - labelled),
        "kind": suggestion.kind == label["kind"],
    }


def _squeezed(text: str) -> str:
    """A phrase counts as found whatever its case and spacing."""
    return "".join(text.casefold().split())


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reading", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--quiet", action="store_true", help="print the shares alone, and nothing of any one file")
    options = parser.parse_args(arguments)
    try:
        labels = json.loads((options.folder / "labels.json").read_text())
    except (OSError, ValueError) as error:
        parser.error(f"cannot read labels.json in {options.folder}: {error}")
    if missing := [name for name in labels if not (options.folder / name).is_file()]:
        parser.error(f"labels.json names files that are not in {options.folder}: {', '.join(missing)}")
    totals: Counter[str] = Counter()
    for name, label in labels.items():
        with (options.folder / name).open("rb") as file:
            held = [measure for measure, holds in score(extract(file, name), label).items() if holds]
        totals.update(held)
        if not options.quiet:
            print(f"{name}: {'; '.join(MEASURES[measure].lower() for measure in held) or 'nothing read'}")
    for measure, title in MEASURES.items():
        print(f"{title}: {totals[measure]} of {len(labels)} ({totals[measure] / max(len(labels), 1):.0%})")


if __name__ == "__main__":
    main()
