"""CAISO's generating capability list (OASIS report ATL_GEN_CAP_LST)."""

import re
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal

from compliance.accounts.models import User
from compliance.imports.kinds import Counts, Kind, store_list
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.report import quoted
from compliance.imports.tables.rows import Row
from compliance.registry.models import Resource

_ID = re.compile(r"\w[\w .&/#+()'-]*")
_MW_STEP = Decimal("0.0001")  # what the database keeps; finer digits would look like a change at each import
_MW_LIMIT = 1_000_000


def _text(name: str, help: str, example: str, *aliases: str, upper: bool = False, required: bool = False) -> Column:
    max_length = getattr(Resource, name).field.max_length
    return Column(name, Type.TEXT, help, example, aliases, required, upper=upper, max_length=max_length)


def _megawatts(name: str, help: str, example: str, *aliases: str) -> Column:
    return Column(name, Type.DECIMAL, help, example, aliases, unit="MW", minimum=-_MW_LIMIT, maximum=_MW_LIMIT)


class Resources(Kind):
    name = "resources"
    help = "CAISO's generating capability list"
    oasis_reports = ("ATL_GEN_CAP_LST",)
    columns = (
        _text("resource_id", "The resource's ID", "EXAMPL_2_UNIT 1", "RES_ID", upper=True, required=True),
        _text("name", "The unit's name", "Example Peaker 1", "GEN_UNIT_NAME", "RESOURCE_NAME"),
        _text("parent_resource_id", "The aggregate that a child unit belongs to", "EXAMPL_2_UNITS", upper=True),
        _text("classification", "Whether it takes part in the market", "Participating Unit"),
        _text("resource_type", "Generator (GEN) or tie generator (TG)", "GEN"),
        _text("unit_type", "Its technology", "COMBUSTION TURBINE"),
        _text("energy_source", "Its fuel", "NATURAL GAS"),
        _text("zone", "Its congestion zone", "SP15"),
        _text("balancing_authority", "Its balancing authority area", "CISO", "BAA_ID"),
        _text("owner", "Its owner", "Example Power LLC", "OWNER_OR_QF"),
        _megawatts("net_dependable_mw", "Net dependable capacity", "47.5", "NET_DEPENDABLE_CAPACITY"),
        _megawatts("nameplate_mw", "Nameplate capacity", "49.9", "NAMEPLATE_CAPACITY"),
    )

    def is_empty(self) -> bool:
        return not Resource.objects.exists()

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        seen: dict[str, Row] = {}
        for row in rows:
            for name, value in row.values.items():
                if isinstance(value, Decimal):
                    row.values[name] = value.quantize(_MW_STEP, ROUND_HALF_UP)
            resource_id = row["resource_id"]
            if row["parent_resource_id"] == resource_id:  # how the list marks an aggregate
                row.values["parent_resource_id"] = None
            first = seen.setdefault(resource_id, row)
            where = f"row {first.number}" + ("" if first.file == row.file else f" of {first.file}")
            if not _ID.fullmatch(resource_id):
                row.reject(f"{quoted(resource_id)} is not a resource ID.", "resource_id")
            elif first is row:
                yield row
            elif first.values == row.values:
                row.skip(f"the same as {where}.")
            else:
                row.reject(f"{resource_id} is also in {where}, with other values.", "resource_id")

    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        return store_list(Resource, rows, column="resource_id", key="resource_id")
