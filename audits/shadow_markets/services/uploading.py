"""Reads an uploaded market day, and keeps it with the files that it came from."""

from collections.abc import Sequence
from datetime import date, datetime
from pathlib import PurePath
from tempfile import TemporaryFile
from typing import IO, Any, cast
from zipfile import ZipFile

from django.core.files import File
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from audits.shadow_markets.models import Day, Original
from audits.shadow_markets.selectors.levels import stored_levels
from audits.shadow_markets.selectors.lookups import require_staff
from compliance.accounts.models import User
from compliance.evidence.services import scanning
from compliance.evidence.storage import store
from compliance.ledger.report import printable
from compliance.ledger.services import seal_all
from compliance.market_days import reading as tables
from compliance.web.limits import megabytes
from rules import words
from rules.errors import InputError
from rules.files.source import MAX_FILE_BYTES, Source
from rules.markets.day import MarketDay
from rules.markets.periods import first_hours
from rules.markets.reading import read_day

_TEXT = (".m", ".json", ".yaml", ".yml")
_SEVERAL = "The upload"


def upload(
    files: Sequence["File[Any]"],
    *,
    by: User,
    trading_day: date | None = None,
    hours: int | None = None,
    now: datetime | None = None,
) -> Day:
    """Read a market day from one file, or from a file for each table. If it is refused, nothing is stored."""
    require_staff(by)
    if sum(file.size for file in files) > MAX_FILE_BYTES:
        raise InputError(f"The files are over the limit of {megabytes(MAX_FILE_BYTES)} in all.")
    read = _read(files)
    market = _dated(read.day if hours is None else first_hours(read.day, hours), trading_day)
    as_read = ContentFile(market.model_dump_json(exclude_defaults=True).encode(), "market-day.json")
    day = Day(
        name=printable(market.name or _name(files[0]))[:255],
        trading_day=market.trading_day,
        market=market.market,
        intervals=len(market.intervals),
        nodes=len(market.network.nodes),
        branches=len(market.network.branches),
        resources=len(market.resources),
        remarks=[printable(note) for note in read.notes],
        filename=_name(as_read),
        sha256=_keep(as_read),
        uploaded_at=now or timezone.now(),
        uploaded_by=by,
    )
    originals = [Original(day=day, filename=_name(file), sha256=_keep(file), size=file.size) for file in files]
    with transaction.atomic():
        day.save()
        for each in Original.objects.bulk_create(originals):
            scanning.enqueue(each.sha256, each.size, None, day.uploaded_at)
        seal_all([day, *originals])
    return day


def _read(files: Sequence["File[Any]"]) -> tables.ReadDay:
    for file in files:
        file.seek(0)
    first, *others = files
    if not others and _name(first).lower().endswith(_TEXT):
        return tables.ReadDay(read_day(Source.decoded(_name(first), first.read())), [])
    if not others:
        return tables.read_day(cast(IO[bytes], first), _name(first), stored_levels)
    with TemporaryFile() as packed:
        with ZipFile(packed, "w") as archive:
            for file in files:
                if (name := _name(file)) in archive.namelist():
                    raise InputError(f"Two of the files are named {name}. Send each table once.")
                archive.writestr(name, file.read())
        return tables.read_day(packed, _SEVERAL, stored_levels)


def _dated(market: MarketDay, trading_day: date | None) -> MarketDay:
    if trading_day is None or trading_day == market.trading_day:
        return market
    if market.trading_day:
        raise InputError(f"The file is for {words.day(market.trading_day)}, and not for {words.day(trading_day)}.")
    return market.model_copy(update={"trading_day": trading_day})


def _name(file: "File[Any]") -> str:
    return printable(PurePath(file.name or "table").name)[-255:]


def _keep(file: "File[Any]") -> str:
    store.keep(file, sha256 := store.digest_of(file))
    return sha256
