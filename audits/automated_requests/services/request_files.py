"""Requests in a file: a coordinator's batch, and the kind of import that records past ones."""

from collections.abc import Iterator
from dataclasses import fields
from decimal import Decimal
from functools import lru_cache
from typing import IO

from django.utils import timezone

from audits.automated_requests.services import filing
from audits.automated_requests.services.screening import Screener, Terms
from audits.thresholds.choices import BidType, Market
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.imports.kinds import Counts, Kind
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.reader import read_table
from compliance.imports.tables.rows import Row
from compliance.registry.selectors import coordinator_coded, resource_named
from rules.costs.working import rounded
from rules.errors import InputError
from rules.files.source import PlacedError

_LARGEST_PRICE = 9_999_999
_PLACES = {"requested_amount": 2, "fuel_price": 5}

BATCH_COLUMNS = (
    Column("resource", Type.TEXT, "The resource's ID", "EXAMPL_2_UNIT 1", ("resource_id", "RES_ID"), True, upper=True),
    Column(
        "market",
        Type.CHOICE,
        "The market",
        "DAM",
        ("MARKET_RUN_ID",),
        required=True,
        choices=Market.values,
        synonyms={"day-ahead": "DAM", "real-time": "RTM", **{label: value for value, label in Market.choices}},
    ),
    Column("trading_day", Type.DATE, "The Trading Day", "2024-01-13", ("trade_date", "OPR_DT"), required=True),
    Column(
        "bid_type",
        Type.CHOICE,
        "The Reference Level",
        "minimum_load",
        ("reference_level",),
        required=True,
        choices=BidType.values,
        synonyms={"min load": "minimum_load"},
    ),
    Column("segment", Type.INTEGER, "Of the start-up or energy curve; 1 if blank", "1", minimum=1, maximum=99),
    Column("configuration", Type.TEXT, "Of a multi-stage resource", max_length=64),
    Column(
        "requested_amount",
        Type.DECIMAL,
        "$ a start, $ an hour or $/MWh, with no multiplier",
        "1284.80",
        ("amount",),
        required=True,
        minimum=0,
        maximum=9_999_999_999,
    ),
    Column(
        "fuel_price",
        Type.DECIMAL,
        "The delivered price claimed",
        "14.81",
        unit="$/MMBtu",
        minimum=-_LARGEST_PRICE,
        maximum=_LARGEST_PRICE,
    ),
    Column("includes_imbalance_penalty", Type.BOOLEAN, "Whether the amount holds a gas imbalance penalty", "no"),
)


def read_batch(file: IO[bytes], name: str) -> list[filing.Filing]:
    """Read a coordinator's table of requests. One bad row refuses the whole file."""
    filings: list[filing.Filing] = []
    resource = lru_cache(maxsize=64)(resource_named)
    with read_table(file, name, BATCH_COLUMNS) as table:
        for row in map(_rounded, table.rows):
            if len(filings) == filing.MAX_BATCH:
                raise InputError(f"{name} holds more than the {filing.MAX_BATCH:,} requests that one batch may.")
            try:
                filings.append(filing.Filing(resource(row["resource"]), _terms(row)))
            except InputError as error:
                row.reject(str(error), "resource")
    return filings


class PastRequests(Kind):
    name = "requests"
    help = "Automated requests that the market has already taken"
    roles = AUDIT_STAFF
    columns = (
        *BATCH_COLUMNS,
        Column("submitted_at", Type.INSTANT, "When it was submitted", "2024-01-12 09:30", ("submitted",), True),
        Column("coordinator", Type.TEXT, "Its ID; if blank, the resource's on that day", "", ("SC_ID",), upper=True),
    )

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        return map(_rounded, rows)

    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        screener, now, added, known = Screener(), timezone.now(), 0, 0
        resource_of, coordinator_of = lru_cache(4096)(resource_named), lru_cache(4096)(coordinator_coded)
        for row in rows:
            column = "resource"
            try:
                resource, at, column = resource_of(row["resource"]), row["submitted_at"], "coordinator"
                coordinator = coordinator_of(row[column]) if row[column] else filing.filer_of(resource, at)
                _, new = filing.keep_past(screener, coordinator, resource, _terms(row), at, by=by, now=now)
            except PlacedError as error:
                row.reject(error.problem, str(error.place[0]))
            except InputError as error:
                row.reject(str(error), column)
            else:
                added, known = added + new, known + (not new)
        return Counts(added, 0, known)


def _rounded(row: Row) -> Row:
    """To what the database keeps. A spreadsheet's finer digits would make a known request look new."""
    for name, places in _PLACES.items():
        if isinstance(row[name], Decimal):
            row.values[name] = rounded(row[name], places)
    return row


def _terms(row: Row) -> Terms:
    return Terms(**{field.name: row[field.name] for field in fields(Terms) if row[field.name] is not None})
