"""Reads the prices in a table's records."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from compliance.extraction.suggesting import cues
from compliance.extraction.suggesting.dates import TIME, find_dates
from compliance.extraction.suggesting.grids import Record
from compliance.extraction.suggesting.labels import MADE, PRICES, Role
from compliance.extraction.suggesting.mentions import NO_DAYS, NO_UNIT, NOT_THE_GAS, RIVALS, Outcome, Priced, Side
from compliance.extraction.suggesting.passages import Passage, blank, pattern, words
from compliance.extraction.suggesting.periods import DAY, Period, Precision, Reckoning, ends_at_turn, find_periods
from compliance.extraction.suggesting.prices import (
    Figure,
    Unit,
    find_figures,
    per_mmbtu,
    unit_named,
    unit_per,
    usual_unit,
)
from compliance.extraction.suggesting.results import GasDays
from compliance.extraction.suggesting.terms import GAS, MMBTU, find_basis, find_hub, volume_in

_FLOW = (Role.FLOW, Role.BEGIN, Role.END, Role.BILLED)
_INDEX_CODE = re.compile(r"\bID\b(?! ?\d)|(?i:\bGD ?[-+] ?\$?\d*\.\d)")
_NOT_GAS = words(r"power|electricity|(?:on|off) peak|mwh?|diesel|propane")
_PREFERRED = words(r"fixed|commodity|contract|deal|revised|corrected|new|current|final")
_OWN = words(r"my (?:order|bid)|mine|own|(?:y?our) (?:order|bid)|^(?:you|me|us)$")
_OTHER_WORD = words(rf"(?!{MMBTU}|therm|usd|per|fixed|firm|flat|cent|cad|mcf|bid|offer|ask)[a-z]{{3,}}")
_BUYS = words(r"b|buy|bought|bid|purchase")
_SELLS = words(r"s|sell|sold|sale|offer|ask")
_BETWEEN_SIDES = pattern(r"\s*(?:/|x|@|-)\s*")
_OF_THE_MARKET = words(r"reference|recent|historical|history|(?:market|other|last) (?:trades|deals|prices|activity)")
_SUPPLY = words(
    r"purchases?|sales?|supply|commodity|fixed|fp|spot|phys\w*|base load|swing|next day|intra day"
    r"|same day|day ahead|week end|daily|firm|interruptible|package|deal|buy|bid|offer"
)
_CREDIT = re.compile(r"\$? ?[-(]\$? ?\d")
_OTHER_SECTION = "It is under a title that speaks of indexes, charges or the market."
_GIVEN_BACK = "Its volume or amount is negative, so it may be a sale or a credit."
_DOES_NOT_ADD_UP = "Its volume and amount do not agree with it, so it may be misread."


def read_tables(records: list[Record], reckoning: Reckoning, usual: Unit, stated: GasDays | None) -> list[Priced]:
    """The fixed prices of gas in the records. They have no gas days, and no doubt, if a table has no place for any.

    `stated` is the period of delivery that the document gives outside its tables.
    """
    prices: list[Priced] = []
    above: Record | None = None
    has_sections = len({record.section for record in records}) > 1
    unnamed: set[int] = set()
    for record in _own_records(records):
        if above and above.header is record.header and record.columns(Role.HUB) and not record.columns(*_FLOW):
            # A day is often written once for several deals.
            record = replace(
                record, values={column: above.values[column] for column in above.columns(*_FLOW)} | record.values
            )
        for priced in _read(record, reckoning, usual):
            if has_sections and _is_other_section(record):
                priced = replace(priced, doubt=_OTHER_SECTION)
            elif not _names_gas(record):
                unnamed.add(len(prices))
            is_outside = stated and priced.days and not stated.first <= priced.days.first <= stated.last
            prices.append(replace(priced, doubt=NO_DAYS) if is_outside and date_is_gas_day(record) else priced)
        above = record
    # What is not described as gas, and costs far less than gas, is a charge.
    gas = (each.price for index, each in enumerate(prices) if index not in unnamed and not each.doubt)
    least = max(min(gas, default=Decimal(0)) / 2, Decimal(1))
    return [
        replace(each, doubt=NOT_THE_GAS) if index in unnamed and abs(each.price) < least else each
        for index, each in enumerate(prices)
    ]


def is_history(records: list[Record]) -> bool:
    """Whether the records are one party's prices as they changed, and so may displace each other."""
    return all(record.columns(Role.TIME) and not record.columns(Role.NAME, Role.STATUS) for record in records)


def _is_other_section(record: Record) -> bool:
    is_other = any(cue.search(record.section) for cue in (cues.INDEX, cues.CHARGE, cues.STALE, _OF_THE_MARKET))
    return is_other and not cues.FIXED.search(f"{record.section}  {record.row.text}")


def _own_records(records: list[Record]) -> list[Record]:
    """Where a screen marks some orders as the user's own, only those."""
    own = [record for record in records if _OWN.search(record.text(None, Role.NAME, Role.NOTE, Role.STATUS, Role.SIDE))]
    is_book = any(record.columns(Role.SIDE, Role.BID) for record in own)
    return own if is_book else records


def _read(record: Record, reckoning: Reckoning, usual: Unit) -> Iterator[Priced]:
    if not _is_fixed_price_gas(record):
        return
    figures = list(_figures(record, reckoning))
    for column, cell, figure, side in figures:
        heading = record.header.cells[column]
        unit = figure.unit or _unit(record, heading.text) or usual
        if unit == Unit.NOT_GAS:
            continue
        days = _days_in(Passage((heading,)), reckoning) if column in record.header.dated else _days(record, reckoning)
        volumes = record.columns(Role.VOLUME)
        priced = Priced(
            per_mmbtu(figure, unit, f"{heading.text} {record.text(Role.UNIT)}"),
            cell.place(figure.start),
            days,
            side or _side(record),
            _outcome(record),
            record.text(Role.HUB) or find_hub(record.row.text) or find_hub(heading.text),
            _volume(record, volumes, side),
            find_basis(heading.text),
        )
        is_rival = not side and not record.header.dated and sum(not each[3] for each in figures) > 1
        if unit == Unit.UNCONVERTED:
            priced = replace(priced, doubt=NO_UNIT)
        elif is_rival and not find_hub(heading.text):
            priced = replace(priced, doubt=RIVALS)
        elif _lacks_days(record, days):
            priced = replace(priced, days=None, doubt=NO_DAYS)
        elif priced.volume in (0, 1) and not priced.side:
            priced = replace(priced, doubt=NOT_THE_GAS)
        elif priced.price > 0 and any(_CREDIT.match(record.text(role)) for role in (Role.VOLUME, Role.AMOUNT)):
            priced = replace(priced, doubt=_GIVEN_BACK)
        elif heading.by_ocr and not _adds_up(record, priced, figure):
            priced = replace(priced, doubt=_DOES_NOT_ADD_UP)
        yield priced


def _lacks_days(record: Record, days: GasDays | None) -> bool:
    """Whether the table has a place for gas days and the record's are unclear, or are not as many as it counts."""
    if days is None:
        return bool(record.header.dated or set(record.header.roles) & set(_FLOW))
    counts = (
        record.values[column].text
        for column in record.columns(Role.FLOW)
        if record.header.cells[column].text.lower().endswith("days")
    )
    return any(re.fullmatch(r"\d\d?", count) and int(count) != (days.last - days.first).days + 1 for count in counts)


def _names_gas(record: Record) -> bool:
    """Whether the record's description, if it has one, is of gas. A pipeline has more charges than can be listed."""
    described = record.text(Role.PRODUCT)
    return not described or bool(GAS.search(described) or _SUPPLY.search(described) or find_hub(described))


def _is_fixed_price_gas(record: Record) -> bool:
    described = record.text(None, Role.PRODUCT, Role.STATUS, Role.OTHER_PRICE, Role.UNIT, *PRICES, *_FLOW)
    described = described if record.values else record.row.text
    if cues.TOTAL.match(record.row.text) or cues.DEAD.search(f"{described}  {record.text(Role.NOTE)}"):
        return False
    if any(cue.search(described) for cue in (cues.CHARGE, cues.TOTAL, _NOT_GAS)):
        return False
    if cues.CHARGE.match(record.text(Role.HUB, Role.NAME)) and not find_hub(record.row.text):
        return False
    if cues.STALE.match(record.text(None, Role.PRODUCT)) or _is_index_and_adder(record):
        return False
    note = record.text(Role.NOTE)
    described = f"{described}  {record.text(Role.HUB)}  {note if cues.INDEX.match(note) else ''}"
    return bool(cues.FIXED.search(described)) or not (cues.INDEX.search(described) or _INDEX_CODE.search(described))


def _is_index_and_adder(record: Record) -> bool:
    """Whether the record's price is the sum of an index and an adder that stand beside it."""
    columns = [each for each in record.columns(Role.OTHER_PRICE) if cues.INDEX.search(record.header.cells[each].text)]
    terms = [figure.number for column in columns for figure in find_figures(record.values[column].text)]
    return len(terms) == 2 and any(figure.number == sum(terms) for figure in find_figures(record.text(Role.PRICE)))


def _figures(record: Record, reckoning: Reckoning) -> Iterator[tuple[int, Passage, Figure, Side | None]]:
    roles = record.header.roles
    if not record.values:
        yield from _lone_figure(record, reckoning)
        return
    columns = record.columns(*PRICES, Role.SIDE)
    plain = record.columns(Role.PRICE)
    if preferred := [column for column in plain if _PREFERRED.search(record.header.cells[column].text)]:
        columns = [column for column in columns if column in preferred or column not in plain]
    # Beside the name of an index, or under that of a charge, a small price is not that of the gas.
    is_remark = cues.INDEX.search(f"{record.row.text}  {record.section}") or cues.CHARGE.search(record.section)
    for column in columns:
        cell = record.values[column]
        found = [figure for figure in find_figures(cell.text) if figure.number]
        if cell.text.startswith("+") or _OTHER_WORD.search(cell.text) or find_dates(cell.text):
            continue
        if is_remark and all(abs(figure.number) < 1 for figure in found) and not cues.FIXED.search(record.row.text):
            continue
        if len(found) == 2 and _BETWEEN_SIDES.fullmatch(cell.text, found[0].end, found[1].start):
            yield column, cell, found[0], "bid"
            yield column, cell, found[1], "offer"
        elif len(found) == 1 and roles[column] != Role.SIDE and (found[0].decimals or not cell.cells[0].by_ocr):
            side: Side | None = "bid" if roles[column] == Role.BID else "offer" if roles[column] == Role.OFFER else None
            yield column, cell, found[0], side


def _lone_figure(record: Record, reckoning: Reckoning) -> Iterator[tuple[int, Passage, Figure, None]]:
    """A row that cannot be lined up is read only if it has one price, and the table one place for it."""
    columns = [index for index, role in enumerate(record.header.roles) if role in (*PRICES, Role.OTHER_PRICE)]
    text = blank(record.row.text, ((each.start, each.end) for each in find_periods(record.row.text, reckoning)))
    found = [figure for figure in find_figures(text) if figure.decimals >= 2]
    if len(found) == len(columns) == 1 and record.header.roles[columns[0]] == Role.PRICE:
        yield columns[0], record.row, found[0], None


def _unit(record: Record, heading: str) -> Unit | None:
    units = record.text(Role.UNIT)
    stated = unit_per(heading) or unit_per(units) or unit_named(heading) or unit_named(units)
    is_by_volume = usual_unit(Passage(record.header.cells).text) == Unit.UNCONVERTED
    return stated or unit_named(record.text(Role.VOLUME)) or (Unit.UNCONVERTED if is_by_volume else None)


def _best(cell: Passage, reckoning: Reckoning) -> Period | None:
    periods = find_periods(cell.text, reckoning)
    precision = max((period.precision for period in periods), default=None)
    best = [period for period in periods if period.precision == precision]
    if len({period.days for period in best}) > 1:
        return replace(best[0], days=None)
    return best[0] if best else None


def _days_in(cell: Passage, reckoning: Reckoning) -> GasDays | None:
    if reckoning.month and re.fullmatch(r"\d\d?", cell.text):
        day = reckoning.month + (int(cell.text) - 1) * DAY
        return GasDays(day, day, cell.place()) if day.month == reckoning.month.month else None
    period = _best(cell, reckoning)
    return GasDays(*period.days, cell.place(period.start)) if period and period.days else None


def _days(record: Record, reckoning: Reckoning) -> GasDays | None:
    """The record's gas days, from the columns that name them most exactly."""
    if not record.values:
        return None if set(record.header.roles) & set(MADE) - {Role.DATED} else _days_in(record.row, reckoning)
    made = [record.values[column] for column in record.columns(Role.TRADED, Role.DATED)]
    if made and (traded := _days_in(made[0], reckoning)):
        reckoning = replace(reckoning, today=traded.first)
    if reckoning.month and re.fullmatch(r"\d\d?", record.text(Role.FLOW)) and not record.columns(Role.BEGIN):
        return _days_in(record.values[record.columns(Role.FLOW)[0]], reckoning)
    begins, ends = ([record.values[column] for column in record.columns(role)] for role in (Role.BEGIN, Role.END))
    if ends and not begins:
        begins = [record.values[column] for column in record.columns(Role.FLOW)]
    if begins and (first := _days_in(begins[0], reckoning)):
        if not ends:
            return None if re.fullmatch(r"[2-9]|\d\d", record.text(Role.FLOW)) else first  # a count of days
        last = _days_in(ends[0], reckoning)
        if not last or last.last < first.first:
            return None
        early = last.last > first.first and ends_at_turn(begins[0].text, ends[0].text)
        return replace(first, last=last.last - DAY if early else last.last)
    for roles in ((Role.FLOW, Role.BILLED), (Role.PRODUCT, Role.HUB, None)):
        cells = [record.values[column] for column in record.columns(*roles)]
        named = [(period.precision, each) for each in cells if (period := _best(each, reckoning))]
        precision, cell = max(named, key=lambda each: each[0], default=(Precision.MONTH, None))
        if cell and (precision > Precision.MONTH or not made):
            return _days_in(cell, reckoning)
    return _days_in(made[0], reckoning) if made and date_is_gas_day(record) else None


def date_is_gas_day(record: Record) -> bool:
    """Whether a column headed only "Date" holds gas days: it does if no other could, and no time goes with it."""
    roles = set(record.header.roles)
    if roles & {*_FLOW, Role.TIME} or TIME.search(record.text(Role.DATED)):
        return False
    return Role.DATED in roles and not find_periods(record.text(Role.PRODUCT, None), Reckoning())


def _volume(record: Record, columns: list[int], side: Side | None) -> Decimal | None:
    of_side = cues.BID if side == "bid" else cues.OFFER
    for column in sorted(columns, key=lambda column: not of_side.search(record.header.cells[column].text)):
        return volume_in(record.values[column].text, f"{record.header.cells[column].text} {record.text(Role.UNIT)}")
    return None


def _side(record: Record) -> Side | None:
    text = record.text(Role.SIDE) or record.text(Role.PRODUCT)
    return "bid" if _BUYS.fullmatch(text) else "offer" if _SELLS.fullmatch(text) else None


def _outcome(record: Record) -> Outcome | None:
    status = record.text(Role.STATUS, Role.SIDE)
    if filled := re.match(r"[\d,]+", record.text(Role.FILLED)):
        return "done" if filled[0].strip("0,") else "failed"
    if cues.UNFILLED.search(f"{status}  {record.text(Role.NOTE)}") or cues.ENDED.search(status):
        return "failed"
    return "done" if cues.DONE.search(status) else None


def _adds_up(record: Record, priced: Priced, figure: Figure) -> bool:
    """Whether volume times price gives the amount, for one day or for all. True if the table has no such figures."""
    amount = re.fullmatch(r"[-($ ]*(\d[\d,]{0,15}\.\d\d)\)?", record.text(Role.AMOUNT))
    if not amount or not priced.volume:
        return True
    count = (priced.days.last - priced.days.first).days + 1 if priced.days else 1
    stated = Decimal(amount[1].replace(",", ""))
    products = (priced.volume * abs(price) * days for price in (priced.price, figure.number) for days in (1, count))
    return any(abs(product - stated) <= 1 for product in products)
