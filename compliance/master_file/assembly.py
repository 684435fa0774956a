"""Builds a resource's `ResourceData` from its rows. A value may stand on one row, or be repeated on all."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from compliance.imports.tables.rows import Row
from compliance.master_file import layout
from compliance.rulebook.selectors import library
from rules.costs.inputs import ResourceData
from rules.costs.limits import breaches
from rules.files.source import Place, PlacedError, problems_of

Data = dict[str, Any]

_HEADINGS = {each.attribute: each.heading for each in reversed(layout.FIELDS)} | {
    name: each.heading for name, each in layout.CURVES.items()
}
_INTERNAL_NAME = re.compile(r"\b(?:pmin|pmax|[a-z]+_[a-z_]+)\b")
_GHG_COSTS = ("ENERGY_GHG_COST", "MIN_LOAD_GHG_COST", "STRT_GHG_COST")


class Assembly:
    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        self._origins: dict[Place, tuple[Row, str | None]] = {(): (rows[0], None)}
        self._faulty = False

    def resource_data(self) -> ResourceData | None:
        """Return the resource's data, or None once its faults are reported on their rows."""
        try:
            data = ResourceData.model_validate(self._resource(self._rows))
        except ValidationError as error:
            for problem in problems_of(error):
                self._report(problem)
            return None
        for breach in breaches(data, library(), self._rows[0]["effective_date"]):
            self._report(breach)
        return None if self._faulty else data

    def _resource(self, rows: list[Row]) -> Data:
        self._apply_obligation(rows)
        data = self._values((), rows, layout.RESOURCE)
        if ranked := data.get("energy_options"):
            data["energy_options"] = [re.sub(r"[\s-]+", "_", each.strip()) for each in re.split(r"[,;>/|]", ranked)]
        if "fuel" not in data and _having(rows, "HEAT_HEAT_RATE") and not _having(rows, "HEAT_AVG_COST", "FUEL_PRICE"):
            data["fuel"] = "gas"
            rows[0].note(f"{rows[0]['RES_ID']} has heat rates and no FUEL_TYPE, so it is taken to burn gas.")
        for name, fields in layout.OPTIONS.items():
            if values := self._values((name,), rows, fields):
                data[name] = values
        for hub, its_rows in self._keyed(rows, layout.HUB, [layout.HUB_RIGHTS]).items():
            place = ("hydro", "transmission_rights", hub)
            rights = self._values(place, its_rows, [layout.HUB_RIGHTS]).get("mw")
            self._origins[place] = its_rows[0], layout.HUB_RIGHTS.heading
            data.setdefault("hydro", {}).setdefault("transmission_rights", {})[hub] = rights
        stages = _grouped(rows, layout.CONFIGURATION.heading)
        data |= self._stage((), stages.pop(None, []))
        names = sorted(stages, key=lambda name: _lowest_output(stages[name]))
        data["configurations"] = [
            {"name": name, **self._stage(("configurations", index), stages[name])} for index, name in enumerate(names)
        ]
        data["transitions"] = self._transitions(rows)
        return data

    def _apply_obligation(self, rows: list[Row]) -> None:
        obligation = self._values((), rows, [layout.OBLIGATION]).get("obligation")
        priced = _having(rows, "GHG_EMISSION_RATE", *_GHG_COSTS)
        if obligation and not priced:
            self._reject(rows[0], "a resource with a compliance obligation needs this rate.", "GHG_EMISSION_RATE")
        elif obligation is False and priced:
            priced[0].note(f"{rows[0]['RES_ID']} has no compliance obligation, so it has no greenhouse gas costs.")
            for row in priced:
                row.values |= dict.fromkeys(("GHG_EMISSION_RATE", *_GHG_COSTS))

    def _stage(self, place: Place, rows: list[Row]) -> Data:
        data = self._values(place, rows, layout.OPERATING)
        points = sorted(self._keyed(rows, layout.OUTPUT, list(layout.CURVES.values())).items())
        for name, field in layout.CURVES.items():
            if _having(rows, field.heading):
                self._origins[*place, name] = rows[0], layout.OUTPUT.heading
                data[name] = [
                    self._values((*place, name, index), its_rows, [layout.OUTPUT, field])
                    for index, (_, its_rows) in enumerate(points)
                ]
        if points and not data.keys() & layout.CURVES.keys():
            self._reject(points[0][1][0], "a point needs HEAT_HEAT_RATE or HEAT_AVG_COST.", layout.OUTPUT.heading)
        data["negotiated_energy"] = self._negotiated(place, rows, [its_rows for _, its_rows in points])
        segments = _start_up_segments(rows)
        if segments:
            self._origins[*place, "start_up"] = segments[-1][0], layout.SEGMENT.heading
        data["start_up"] = [
            self._values((*place, "start_up", index), its_rows, layout.START_UP)
            for index, its_rows in enumerate(segments)
        ]
        return data

    def _negotiated(self, place: Place, rows: list[Row], points: list[list[Row]]) -> list[object]:
        """One price for all segments, or each segment's on the row of its lower point."""
        field = layout.NEGOTIATED
        one_for_all = len({row[field.heading] for row in _having(rows, field.heading)}) < 2 or not points
        groups = [rows] if one_for_all else points[:-1]
        if not one_for_all and (stray := _having(points[-1], field.heading)):
            self._reject(stray[0], "a segment's price goes on the row of its lower point.", field.heading)
        prices = [self._values(place, each, [field]).get(field.attribute) for each in groups]
        return [] if prices == [None] else prices

    def _transitions(self, rows: list[Row]) -> list[Data]:
        moves: list[Data] = []
        for name, its_rows in _grouped(rows, layout.CONFIGURATION.heading).items():
            for move in self._keyed(its_rows, layout.TRANSITION_TO, layout.TRANSITION).values():
                values = self._values(("transitions", len(moves)), move, [layout.TRANSITION_TO, *layout.TRANSITION])
                self._origins["transitions", len(moves), "from_configuration"] = move[0], layout.CONFIGURATION.heading
                moves.append({"from_configuration": name, **values})
        return moves

    def _keyed(self, rows: list[Row], key: layout.Field, fields: Sequence[layout.Field]) -> dict[Any, list[Row]]:
        groups = _grouped(rows, key.heading)
        for row in groups.pop(None, []):
            if given := next((each for each in fields if row[each.heading] is not None), None):
                self._reject(row, f"needs a value, since the row has {given.heading}.", key.heading)
        return groups

    def _values(self, place: Place, rows: list[Row], fields: Sequence[layout.Field]) -> Data:
        data = {}
        for field in fields if rows else ():
            given = _having(rows, field.heading)
            first = (given or rows)[0]
            self._origins.setdefault(place, (first, None))
            self._origins[*place, field.attribute] = first, field.heading
            for row in given:
                data[field.attribute] = first[field.heading]
                if row[field.heading] != first[field.heading]:
                    self._reject(
                        row, f"differs from row {first.number}, which has {first[field.heading]}.", field.heading
                    )
        return data

    def _report(self, problem: PlacedError) -> None:
        place = problem.place
        while place not in self._origins:
            place = place[:-1]
        row, heading = self._origins[place]
        text = _INTERNAL_NAME.sub(lambda name: _HEADINGS.get(name[0], name[0]), problem.problem)
        self._reject(row, f"{row['RES_ID']}: {text}.", heading)

    def _reject(self, row: Row, reason: str, heading: str | None) -> None:
        self._faulty = True
        row.reject(reason, heading)


def _having(rows: list[Row], *headings: str) -> list[Row]:
    return [row for row in rows if any(row[heading] is not None for heading in headings)]


def _grouped(rows: list[Row], heading: str) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[heading]].append(row)
    return groups


def _lowest_output(rows: list[Row]) -> Any:
    return min(
        (row[name] for row in rows for name in ("MIN_GEN", "HEAT_MW_OUTPUT") if row[name] is not None), default=0
    )


def _start_up_segments(rows: list[Row]) -> list[list[Row]]:
    """By number, else by cooling time, else in the file's order. Unnumbered rows that say the same are one segment."""
    headings = [each.heading for each in layout.START_UP]
    groups: dict[object, list[Row]] = defaultdict(list)
    for row in _having(rows, *headings):
        groups[row[layout.SEGMENT.heading] or tuple(row[each] for each in headings)].append(row)
    return sorted(groups.values(), key=lambda its: (its[0][layout.SEGMENT.heading] or 0, its[0][headings[0]] or 0))
