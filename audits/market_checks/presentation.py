"""A run's stored values as people read them: on a page, and in an export."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from typing import Any

from audits.market_checks.models import VERDICTS, Finding, Run
from audits.market_checks.selectors import STATES
from compliance.web.exports import Cell, Column
from rules import words

Described = Mapping[str, Any]
_NUMBERS = ("money", "number", "integer")
_TONES = {"difference": "bad", "lead": "warn", "not_judged": "busy", "compliant": "good"}


def label(field: Described) -> str:
    """Return a field's name as a heading."""
    return words.sentence_case(words.name(field["name"]))


def shown(field: Described, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return a field's label and its value in words, for a page."""
    return {"label": label(field), "text": _text(field, values), "is_number": field["type"] in _NUMBERS}


def facts(fields: Iterable[Described], values: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return what `shown` gives for each field that has a value."""
    return [each for field in fields if (each := shown(field, values))["text"]]


def verdict_badge(verdict: str) -> dict[str, str]:
    """Return the tone and the text of a verdict's badge."""
    return {"tone": _TONES.get(verdict, "plain"), "text": dict(VERDICTS)[verdict]}


def state_label(finding: Finding) -> str:
    """Return how far a finding's review has got, or nothing if it needs none."""
    return str(dict(STATES).get(finding.state, ""))


def export_columns(run: Run) -> list[Column]:
    """Return an export's columns: the verdict, what the check gave, the row as read, and what staff decided."""
    outputs, inputs = run.description["outputs"], [each for each in run.description["columns"] if each["name"] != "id"]
    taken = {"section", *(field["name"] for field in outputs)}
    return [
        Column("ID", lambda finding: finding.result["id"]),
        Column("Row", lambda finding: finding.result["row"]),
        Column("Verdict", lambda finding: dict(VERDICTS)[finding.verdict]),
        *(Column(label(field), partial(_cell, field, "result")) for field in outputs),
        Column("Missing", lambda finding: ", ".join(finding.result["missing"])),
        Column("Section", lambda finding: finding.result["section"]),
        Column("Working", lambda finding: " ".join(finding.result["working"])),
        Column("Edition", lambda finding: finding.result["edition"]),
        *(Column(label(f) + " (as given)" * (f["name"] in taken), partial(_cell, f, "inputs")) for f in inputs),
        Column("Review", state_label),
        Column("Reason or case", lambda finding: "; ".join(str(r.case or r.reason) for r in finding.reviews.all())),
    ]


def _typed(field: Described, values: Mapping[str, Any]) -> Cell:
    value = values.get(field["name"])
    if value is None:
        return None
    if field["type"] in _NUMBERS:
        return Decimal(value)
    if field["type"] in ("date", "instant"):
        return (date if field["type"] == "date" else datetime).fromisoformat(value)
    return ("Yes" if value else "No") if field["type"] == "boolean" else str(value)


def _cell(field: Described, part: str, finding: Finding) -> Cell:
    return _typed(field, getattr(finding, part))


def _text(field: Described, values: Mapping[str, Any]) -> str:
    match value := _typed(field, values):
        case None:
            return ""
        case Decimal():
            return words.money(value) if field["type"] == "money" else words.number(value)
        case datetime():
            return words.instant(value)
        case date():
            return words.day(value)
    return words.sentence_case(words.name(str(value))) if field["type"] == "choice" else str(value)
