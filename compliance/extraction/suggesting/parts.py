"""Reads one part of a document: its date, its prices and its kind."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

from compliance.extraction.suggesting.chats import read_chat
from compliance.extraction.suggesting.choosing import choose_lines, without_charges, without_remarks, without_rivals
from compliance.extraction.suggesting.dates import find_time
from compliance.extraction.suggesting.dating import choose_date, find_stamps, stamp_in
from compliance.extraction.suggesting.kinds import choose_kind, is_titled_invoice
from compliance.extraction.suggesting.labels import Role
from compliance.extraction.suggesting.layout import Layout, lay_out
from compliance.extraction.suggesting.mentions import Priced, Stamp
from compliance.extraction.suggesting.pairing import sole_days
from compliance.extraction.suggesting.passages import Passage
from compliance.extraction.suggesting.periods import Reckoning
from compliance.extraction.suggesting.prices import Unit, usual_unit
from compliance.extraction.suggesting.prose import fill_days, read_prose
from compliance.extraction.suggesting.results import Dated, Suggestion
from compliance.extraction.suggesting.sentences import Mention
from compliance.extraction.suggesting.tables import is_history, read_tables
from compliance.extraction.suggesting.threads import Part
from compliance.extraction.suggesting.turns import Turn, find_turns

_OTHER_DAY = "The conversation runs over several days, so the price may have lapsed."
_BESIDE_TABLE = "It stands outside the document's table of prices."


@dataclass(frozen=True)
class Findings:
    """What one part suggests, and the gas days that it names, which a reply may lean on."""

    suggestion: Suggestion
    flows: list[Mention]
    has_prices: bool


def read_part(
    part: Part, reckoning: Reckoning, answered: Sequence[Mention] = (), cover: Dated | None = None
) -> Findings:
    """`answered` is the gas days of the mail that this one answers, and `cover` the date of the mail that holds it."""
    rows = [Passage(row) for row in (part.subject, *part.rows) if row]
    usual = usual_unit("\n".join(row.text for row in rows))
    layout = lay_out(part.rows)
    preamble, turns = (part.rows, []) if layout.records else find_turns(part.rows)
    if turns:
        layout = lay_out(preamble)
    dated, doubts = choose_date(
        _stamps(part, layout, turns, reckoning), is_invoice=not part.sent and is_titled_invoice(rows)
    )
    if not dated and not doubts:
        dated = cover
    reckoning = replace(reckoning, today=dated.day if dated else None)
    prices, flows = read_prose(layout.sentences, reckoning, usual)
    titled, subject = read_prose(rows[:1] if part.subject else [], reckoning, usual)
    answered = [each for each in answered if not (dated and each.days and each.days.first < dated.day)]
    tabled = _read_tables(layout, flows, reckoning, usual)
    if turns:
        prices = read_chat(turns, reckoning, usual, flows or subject)
        if doubts:
            prices = [each if each.outcome else replace(each, doubt=each.doubt or _OTHER_DAY) for each in prices]
        if doubts and (dated := _day_of_deals(turns, prices, reckoning)):
            doubts = []
        dated = _at_first_price(dated, turns, prices)
    else:
        is_reply = part.subject and rows[0].text.lower().replace(" ", "").startswith(("subject:re:", "subject:fw"))
        prices = without_remarks(prices) or ([] if is_reply or layout.records else titled)
        if any(record.columns(Role.TRADED) for record in layout.records):  # a deal need not fill its billing period
            flows = [each for each in flows if each.role != Role.BILLED]
        prices = _with_tables(tabled, prices, flows or subject or answered)
    prices = without_charges(prices, rows)
    kind, place = choose_kind(rows, prices)
    if not turns and (not tabled or (kind == "quote" and is_history(layout.records))):
        prices = without_rivals(prices, kind)
    lines, candidates = choose_lines(prices, kind, reckoning.today)
    suggestion = Suggestion(kind, place, dated, tuple(lines), (*doubts, *candidates))
    return Findings(suggestion, flows or subject or answered[:9], bool(prices))


def _stamps(part: Part, layout: Layout, turns: Sequence[Turn], reckoning: Reckoning) -> list[Stamp]:
    stamps = list(find_stamps(layout, reckoning))
    stamps += [Stamp(Role.TRADED, dated) for turn in turns if (dated := stamp_in(turn.stamp, reckoning))]
    if part.sent and (sent := stamp_in(Passage(part.sent), reckoning)):
        return [Stamp(Role.DATED, sent), *(stamp for stamp in stamps if stamp.role in (Role.INVOICED, Role.TRADED))]
    return stamps


def _at_first_price(dated: Dated | None, turns: Sequence[Turn], prices: Sequence[Priced]) -> Dated | None:
    """A conversation is timed by the message that holds its price."""
    if not dated or not prices:
        return dated
    return replace(dated, time=find_time(_stamp_of(prices[0], turns).text, dated.day) or dated.time)


def _day_of_deals(turns: Sequence[Turn], prices: Sequence[Priced], reckoning: Reckoning) -> Dated | None:
    """A conversation that runs over several days is dated by its deals, if they were all done on one."""
    stamps = [stamp_in(_stamp_of(priced, turns), reckoning) for priced in prices if priced.outcome == "done"]
    return stamps[0] if len({each and each.day for each in stamps}) == 1 else None


def _stamp_of(priced: Priced, turns: Sequence[Turn]) -> Passage:
    """The stamp of the message that holds a price."""
    where = (priced.place.page, priced.place.row)
    after = bisect_right(turns, where, key=lambda turn: (turn.stamp.place().page, turn.stamp.place().row))
    return turns[max(0, after - 1)].stamp


def _with_tables(tabled: list[Priced], prose: list[Priced], flows: Sequence[Mention]) -> list[Priced]:
    """A table of prices outranks the words around it."""
    if not tabled:
        return fill_days(prose, flows)
    seen = {priced.price for priced in tabled}
    return fill_days(tabled, flows) + [replace(each, doubt=_BESIDE_TABLE) for each in prose if each.price not in seen]


def _read_tables(layout: Layout, flows: Sequence[Mention], reckoning: Reckoning, usual: Unit) -> list[Priced]:
    months = {each.days.first.replace(day=1) for each in flows if each.days}
    reckoning = replace(reckoning, month=months.pop() if len(months) == 1 else None)
    return read_tables(layout.records, reckoning, usual, sole_days([each for each in flows if each.role == Role.FLOW]))
