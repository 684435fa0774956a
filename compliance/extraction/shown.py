"""A document's suggested facts as JSON, and as a table for people."""

from datetime import date
from decimal import Decimal
from typing import Any

from compliance.extraction.suggesting import Candidate, GasDays, Line, Place, Suggestion
from compliance.extraction.text import Text


def as_json(suggestion: Suggestion, text: Text) -> dict[str, Any]:
    """What cannot be told is null. Pages and rows count from 1."""
    dated = suggestion.dated
    return {
        "kind": suggestion.kind,
        "kind_place": _place(suggestion.kind_place, text),
        "dated": dated.day.isoformat() if dated else None,
        "time": dated.time.isoformat() if dated and dated.time else None,
        "dated_place": _place(dated.place if dated else None, text),
        "lines": [_line(line, text) for line in suggestion.lines],
        "candidates": [_candidate(candidate, text) for candidate in suggestion.candidates],
    }


def _line(line: Line, text: Text) -> dict[str, Any]:
    return {
        **_days(line.days),
        "price": f"{line.price:f}",
        "hub": line.hub,
        "volume": None if line.volume is None else f"{line.volume:f}",
        "basis": line.basis,
        "place": _place(line.place, text),
        "gas_day_place": _place(line.days.place, text),
    }


def _candidate(candidate: Candidate, text: Text) -> dict[str, Any]:
    return {
        "fact": _fact(candidate),
        "value": str(candidate.value) if isinstance(candidate.value, date) else f"{candidate.value:f}",
        **_days(candidate.days),
        "reason": candidate.reason,
        "place": _place(candidate.place, text),
    }


def _fact(candidate: Candidate) -> str:
    return "dated" if isinstance(candidate.value, date) else "price"


def _days(days: GasDays | None) -> dict[str, str | None]:
    return {"gas_day": str(days.first) if days else None, "last_gas_day": str(days.last) if days else None}


def _place(place: Place | None, text: Text) -> dict[str, Any] | None:
    if place is None:
        return None
    box = [round(edge, 4) for edge in place.box] if place.box else None
    return {"page": place.page + 1, "label": text.pages[place.page].label, "row": place.row + 1, "box": box}


def table_rows(suggestion: Suggestion, text: Text) -> list[tuple[str, str, str, str]]:
    """Each fact and candidate: its name, its value, where it was read, and any doubt."""
    rows: list[tuple[str, str, Place | None, str]] = []
    if suggestion.kind:
        rows.append(("kind", suggestion.kind, suggestion.kind_place, ""))
    if dated := suggestion.dated:
        rows.append(("dated", f"{dated.day} {dated.time or ''}".strip(), dated.place, ""))
    for line in suggestion.lines:
        terms = (_priced(line.price, line.days), line.basis, line.hub, line.volume and f"{line.volume:,f} MMBtu")
        rows.append(("line", ", ".join(str(term) for term in terms if term), line.place, ""))
    for each in suggestion.candidates:
        value = str(each.value) if isinstance(each.value, date) else _priced(each.value, each.days)
        rows.append((f"{_fact(each)}?", value, each.place, each.reason))
    return [
        (fact, value, f"{text.pages[place.page].label}, row {place.row + 1}" if place else "", doubt)
        for fact, value, place, doubt in rows
    ]


def _priced(price: Decimal, days: GasDays | None) -> str:
    run = " to ".join(dict.fromkeys((str(days.first), str(days.last)))) if days else "unknown days"
    return f"{price:f} for {run}"
