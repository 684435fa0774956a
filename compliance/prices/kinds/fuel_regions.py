"""CAISO's workbook of gas price index fuel regions. It names each region's tariffs, and gives no rates."""

from collections.abc import Iterator

from compliance.accounts.models import User
from compliance.imports.kinds import Counts, Kind, store_list
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.rows import Row
from compliance.prices.models import CODE_LENGTH, FuelRegion


class FuelRegions(Kind):
    name = "fuel-regions"
    help = "CAISO's workbook of fuel regions"
    columns = (
        Column("region", Type.TEXT, "Its code", "FRSCE3", ("Fuel Region",), True, upper=True, max_length=CODE_LENGTH),
        Column("pricing_hub", Type.TEXT, "Where its gas is priced", "SoCal Citygate", required=True, gaps=True),
        Column("transportation_cost", Type.TEXT, "The pipeline tariffs that apply", "Example Pipeline, firm service"),
        Column("fuel_reimbursement_rate", Type.TEXT, "The tariffs that set its shrinkage allowance"),
        Column("cap_and_trade_credit", Type.BOOLEAN, "Whether it has the credit", "N", ("Cap & Trade Credit",)),
        Column("miscellaneous_costs", Type.TEXT, "Taxes and other charges"),
        Column("balancing_authority", Type.TEXT, "Its balancing authority area", "CISO"),
    )

    def is_empty(self) -> bool:
        return not FuelRegion.objects.exists()

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        seen: dict[str, Row] = {}
        for row in rows:
            first = seen.setdefault(row["region"], row)
            if first is row:
                yield row
            elif first.values == row.values:
                row.skip(f"the same as row {first.number}.")
            else:
                row.reject(f"{row['region']} is also in row {first.number}, with other values.", "region")

    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        return store_list(FuelRegion, rows, column="region", key="code")
