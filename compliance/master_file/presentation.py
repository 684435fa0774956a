"""Cost data as a page shows it: only what is given, under the tariff's names."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from compliance.imports.tables.columns import Type
from compliance.master_file import layout
from rules import words
from rules.costs.resource import OperatingData, ResourceData


@dataclass(frozen=True)
class Table:
    caption: str
    headings: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Section:
    title: str
    facts: list[tuple[str, str]]
    tables: list[Table]


def sections(data: ResourceData) -> list[Section]:
    """Lay out cost data as a page's sections: the resource, its operating data and each configuration."""
    facts = _facts(data, layout.RESOURCE)
    for name, fields in layout.OPTIONS.items():
        facts += _facts(getattr(data, name), fields)
    rights = data.hydro.transmission_rights if data.hydro else {}
    hubs = _table(
        "Further hubs", layout.HUB.label, [layout.HUB_RIGHTS], [(hub, {"mw": mw}) for hub, mw in rights.items()]
    )
    moves = [(f"{each.from_configuration} to {each.to_configuration}", dict(each)) for each in data.transitions]
    found = [
        Section("The resource", facts, hubs + _table("Feasible transitions", "Transition", layout.TRANSITION, moves)),
        _stage("Operating data", data),
        *(_stage(f"Configuration {each.name}", each) for each in data.configurations),
    ]
    return [each for each in found if each.facts or each.tables]


def _stage(title: str, stage: OperatingData) -> Section:
    points: dict[Decimal, dict[str, object]] = {}
    for point in map(dict, (*stage.heat_rate_curve, *stage.cost_curve)):
        points.setdefault(point["mw"], {}).update(point)
    curve = [(words.number(mw), values) for mw, values in points.items()]
    starts = [(str(number), dict(each)) for number, each in enumerate(stage.start_up, 1)]
    return Section(
        title,
        _facts(stage, (*layout.OPERATING, layout.NEGOTIATED)),
        _table("Curve", layout.OUTPUT.label, list(layout.CURVES.values()), curve)
        + _table("Start-ups, the hottest first", "Segment", layout.START_UP, starts),
    )


def _facts(part: object, fields: Sequence[layout.Field]) -> list[tuple[str, str]]:
    texts = ((field.label, _text(field, getattr(part, field.attribute, None))) for field in fields)
    return [(label, text) for label, text in texts if text]


def _table(
    caption: str, first: str, fields: Sequence[layout.Field], rows: Sequence[tuple[str, dict[str, object]]]
) -> list[Table]:
    used = [field for field in fields if any(values.get(field.attribute) is not None for _, values in rows)]
    cells = [[name, *(_text(field, values.get(field.attribute)) for field in used)] for name, values in rows]
    return [Table(caption, [first, *(field.label for field in used)], cells)] if rows else []


def _text(field: layout.Field, value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "Yes" if value else "No"
        case Decimal() if field.column.unit.startswith("$"):
            return words.money(value)
        case Decimal() | int():
            return words.number(value)
        case date():
            return words.day(value)
        case tuple():
            return ", ".join(_text(field, each) for each in value)
        case str() if field.column.type is Type.CHOICE or field.attribute == "energy_options":
            return words.sentence_case(words.name(value))
    return str(value)
