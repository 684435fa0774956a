"""The import of a resource's dispatches, which the LMP option rests on (39.7.1.2)."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import cache
from typing import cast

from compliance.accounts.models import User
from compliance.imports.kinds import Counts, Kind
from compliance.imports.tables.columns import Column, Type
from compliance.imports.tables.rows import Row
from compliance.master_file.models import Dispatch
from compliance.prices.kinds import base, lmps
from compliance.prices.kinds.sorting import Entry, Sorter
from compliance.prices.versions import add_versions
from compliance.registry.models import Resource
from compliance.rulebook.selectors import library
from rules.costs.limits import curve_faults
from rules.dates import pacific

_MOST_MWH = 100_000
_MOST_SEGMENTS = 99  # that any pack can allow
_PERIODS = {"on_peak": True, "off_peak": False}


class Dispatches(Kind):
    name = "dispatches"
    help = "The energy that resources were dispatched for in each bid segment, for the LMP option"
    columns = (
        Column("resource", Type.TEXT, "Its ID", "EXAMPL_2_UNIT 1", ("resource_id", "RES_ID"), True, upper=True),
        Column(
            "market",
            Type.CHOICE,
            "The market that dispatched it",
            "DAM",
            ("MARKET_RUN_ID",),
            required=True,
            option=True,
            choices=("DAM", "RTM"),
            synonyms={"day-ahead": "DAM", "real-time": "RTM"},
        ),
        Column("date", Type.DATE, "The trading day", "2024-01-15", base.DATE_HEADINGS),
        Column("hour", Type.INTEGER, "The hour ending; 25 is the repeated one", "18", ("OPR_HR", "hour_ending", "HE")),
        Column("interval", Type.INTEGER, "The real-time interval within the hour, from 1", "", ("OPR_INTERVAL",)),
        Column("start", Type.INSTANT, "When the interval begins, in place of date, hour and interval"),
        Column("configuration", Type.TEXT, "Of a multi-stage resource", "", ("CONFIG_ID",), max_length=100),
        Column("segment", Type.INTEGER, "Of the energy curve; 1 if blank", "1", minimum=1, maximum=_MOST_SEGMENTS),
        Column(
            "mwh",
            Type.DECIMAL,
            "The energy dispatched within the segment; 0 takes a dispatch back",
            "30",
            required=True,
            gaps=True,
            unit="MWh",
            minimum=0,
            maximum=_MOST_MWH,
        ),
        base.price_column("lmp", "The validated LMP at the resource's node", "61.25", "$/MWh", "price"),
        Column(
            "period", Type.CHOICE, "The hours whose bid it counts in; if blank, both", "on_peak", choices=(*_PERIODS,)
        ),
    )

    def is_empty(self) -> bool:
        return not Dispatch.objects.exists()

    def clean(self, rows: Iterator[Row]) -> Iterator[Row]:
        sorter = Sorter(("resource", "market", "start", "configuration", "segment", "mwh", "lmp", "period"), 5)
        for first, *others in sorter.groups(_entries(rows)):
            resource, market, seconds, configuration, segment, mwh, lmp, period = first[:-2]
            for other in others:
                if base.same_prices(other[5:7], (mwh, lmp)) and other[7] == period:
                    sorter.row(other).skip(f"the same as {sorter.place(first, other)}.")
                else:
                    sorter.row(other).reject(f"this segment and interval are also in {sorter.place(first, other)}.")
            start = datetime.fromtimestamp(seconds, UTC)
            key = {"resource": resource, "market": market, "start": start}
            key |= {"configuration": configuration, "segment": segment}
            stored = (*key.values(), mwh, lmp, _PERIODS.get(period))
            figures = {"mwh": base.decimal(mwh), "lmp": base.decimal(lmp), "period": period}
            yield base.cleaned(sorter.row(first), stored, **key, **figures)

    def store(self, rows: Iterator[Row], by: User | None) -> Counts:
        resources = dict(Resource.objects.values_list("resource_id", "pk"))  # no query can run during the COPY
        return add_versions(Dispatch, _of_known_resources(rows, resources), by)


def _entries(rows: Iterator[Row]) -> Iterator[tuple[Row, Entry]]:
    packs, faults_of = library(), cache(curve_faults)
    for row in rows:
        mwh, lmp = row["mwh"], base.price_of(row, "lmp")
        if (start := lmps.interval_start(row, row["market"], priced=mwh is not None)) is None:
            continue
        if mwh is None or lmp is None:
            when = pacific.iso(datetime.fromtimestamp(start, UTC))
            name, column = ("energy", "mwh") if mwh is None else ("LMP", "lmp")
            row.gap(f"no {name} for {row['resource']} at {when}.", column)
            continue
        segment = row["segment"] or 1
        if faults := faults_of(segment + 1, packs, pacific.day_of(datetime.fromtimestamp(start, UTC))):
            row.reject(f"no curve can have a segment {segment} (Section {faults[0].section}).", "segment")
            continue
        key = (row["resource"], row["market"], start, row["configuration"] or "", segment)
        yield row, (*key, str(mwh), lmp, row["period"])


def _of_known_resources(rows: Iterator[Row], resources: dict[str, int]) -> Iterator[Sequence[object]]:
    for row in rows:
        if (pk := resources.get(row["resource"])) is None:
            row.reject(f"there is no resource with the ID {row['resource']}. Import the resources first.", "resource")
        else:
            yield (pk, *cast(base.Shown, row.values).stored[1:])
