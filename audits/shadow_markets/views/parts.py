"""A result's prices, schedule and constraints: a strip for each row, or one row in full."""

from collections.abc import Mapping
from decimal import Decimal
from http import HTTPStatus
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render

from audits.shadow_markets import drawing
from audits.shadow_markets.models import Run
from audits.shadow_markets.selectors import results, stored
from audits.shadow_markets.selectors.results import Json, Part, Series
from audits.shadow_markets.views.runs import run_at, unfinished
from compliance.web import exports
from compliance.web.views import paging
from rules import words
from rules.costs.working import rounded
from rules.markets.result import STATEMENT

CHANGE = "Change"
_ZERO = Decimal(0)
_WORDS = ("on", "configuration", "direction")


def part_page(request: HttpRequest, pk: int, slug: str) -> HttpResponseBase:
    run = run_at(request, pk)
    if (part := results.PARTS.get(slug)) is None:
        raise Http404(f"A result has no part named {slug}.")
    if not run.has_result:
        return unfinished(request, run, HTTPStatus.CONFLICT if "export" in request.GET else HTTPStatus.OK)
    sides = {name: side["result"] for name, side in results.runs_in(stored.answer(run.outcome)).items()}
    if "export" in request.GET:
        return _export(run, part, sides, request.GET["export"])
    context = {"run": run, "part": part, "parts": results.PARTS.values()}
    count = run.day.intervals
    if name := request.GET.get("name"):
        return render(request, "shadow_markets/row.html", context | _row(part, sides, name, count))
    return render(request, "shadow_markets/part.html", context | _strips(request, part, sides, count))


def _strips(request: HttpRequest, part: Part, sides: Mapping[str, Json], count: int) -> dict[str, Any]:
    views = {name: results.series(result, part, count) for name, result in sides.items()}
    if results.AS_BID in views:
        views = {CHANGE: results.changes(views[results.AS_BID], views[results.SUPPORTED], count), **views}
    side = asked if (asked := request.GET.get("side")) in views else next(iter(views))
    rows, sought = views[side], request.GET.get("q", "").strip().casefold()
    names = [name for name in rows if sought in name.casefold()]
    names.sort(key=lambda name: -sum(abs(value) if side == CHANGE else value for value in _known(rows[name])))
    page = paging(request, names)
    drawn, say = {name: rows[name] for name in page["page_obj"]}, part.say
    # The shades are those of this page's rows. Those of thousands would make each page one colour.
    if side == CHANGE:
        shades = drawing.Shades.of_changes([value for row in drawn.values() for value in _known(row)])
    elif part.slug == "schedule":
        drawn, shades, say = {name: _of_peak(row) for name, row in drawn.items()}, drawing.SHARES, results.percent
    else:
        alike = (views[each].get(name, []) for each in sides for name in drawn)
        shades = drawing.Shades.of_levels([value for row in alike for value in _known(row)])

    def line(name: str) -> dict[str, Any]:
        known = _known(rows[name])
        shown = [n for n, value in enumerate(drawn[name], 1) if shades.tone(value)]
        figures = [part.say(each) for each in (min(known), max(known))] if known else ["", ""]
        return {"name": name, "bars": shades.strip(drawn[name]), "figures": figures, "when": results.spans(shown)}

    return page | {
        "side": side,
        "views": list(views) if len(views) > 1 else [],
        "rows": [line(name) for name in drawn],
        "marks": drawing.interval_marks(count),
        "legend": shades.legend(say),
    }


def _of_peak(row: Series) -> Series:
    peak = max(map(abs, _known(row)), default=_ZERO) or 1
    return [None if value is None else value / peak for value in row]


def _known(row: Series) -> list[Decimal]:
    return [value for value in row if value is not None]


def _row(part: Part, sides: Mapping[str, Json], name: str, count: int) -> dict[str, Any]:
    found = {side: [row for row in result[part.key] if part.name(row) == name] for side, result in sides.items()}
    if not any(found.values()):
        raise Http404(f"This result has no such {part.noun.lower()}.")
    lines = {}
    for side, rows in found.items():
        figures = {row["interval"]: Decimal(row[part.figure]) for row in rows}
        lines[side if len(sides) > 1 else part.figure_label] = [figures.get(n + 1, _ZERO) for n in range(count)]
    used = [f for f in part.details if f == part.figure or any(_said(r, f) for rows in found.values() for r in rows)]
    return {
        "name": name,
        "chart": drawing.interval_chart(lines, part.say),
        "headings": [part.details[field] for field in used],
        "tables": {
            side: [(row["interval"], [_cell(row, field) for field in used]) for row in rows]
            for side, rows in found.items()
        },
    }


def _said(row: Json, field: str) -> bool:
    return bool(_value(row, field))


def _value(row: Json, field: str) -> Decimal | str | None:
    value = row[field]
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return value if field in _WORDS or value is None else Decimal(value)


def _cell(row: Json, field: str) -> str:
    if not isinstance(value := _value(row, field), Decimal):
        return value or ""
    return words.number(rounded(value)) if field.endswith(("mw", "mwh")) else results.dollars(value)


def _export(run: Run, part: Part, sides: Mapping[str, Json], extension: str) -> HttpResponseBase:
    """The statement is on every row, since rows get sorted and copied out."""

    def detail(field: str) -> exports.Column:
        return exports.Column(part.details[field], lambda item: _value(item[1], field))

    columns = [
        *([exports.Column("Bids", lambda item: item[0])] if len(sides) > 1 else []),
        exports.Column(part.noun, lambda item: part.name(item[1])),
        exports.Column("Interval", lambda item: item[1]["interval"]),
        *map(detail, part.details),
        exports.Column("Status", lambda item: str(run.status.label)),
        exports.Column("Statement", lambda item: STATEMENT),
    ]
    rows = ((side, row) for side, result in sides.items() for row in result[part.key])
    return exports.download(f"shadow-run-{run.pk}-{part.slug}", extension, columns, rows)
