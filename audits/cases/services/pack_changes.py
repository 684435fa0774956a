"""Moving an open case to the current version of its pack."""

from dataclasses import dataclass, replace
from datetime import datetime

from django.db import transaction

from audits.cases.models import Case, Event
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors.histories import history_of, pack_of, suspended_siblings
from audits.cases.services import journal
from audits.cases.services.recording import begin
from compliance.accounts.models import User
from compliance.rulebook.selectors import operator_parameters, pack_in_force
from compliance.rulebook.services import digest_of, keep_pack
from rules.amending import impact
from rules.amending.book import EXAMPLE
from rules.amending.differences import Difference, differences
from rules.dates import pacific
from rules.engine.pack import Pack
from rules.engine.standard import PACK_CHANGED
from rules.errors import InputError, PackError
from rules.procedure.casefile import read_fields
from rules.procedure.history import History, PackChange
from rules.procedure.replay import FAULTS
from rules.procedure.standing import check_order, standing


@dataclass(frozen=True)
class Preview:
    """`shifts` are what would change in the case, and `differences` what the newer rules say that the older do not."""

    old: Pack
    new: Pack
    shifts: list[impact.Shift]
    differences: list[Difference]

    @property
    def digest(self) -> str:
        return digest_of(self.new)


def newer_pack(case: Case, *, fresh: bool = False) -> Pack | None:
    """Return the pack that the case would get if it were opened again on the same day, or None if it has that."""
    try:
        current = pack_in_force(case.kind, pacific.day_of(case.opened_at), fresh=fresh)
    except PackError:
        return None
    return None if current.source.text == pack_of(case).source.text else current


def preview(case: Case, now: datetime) -> Preview:
    """Work out what a move to the current rules would change, and record nothing.

    Raise InputError if there is no newer pack, or if it cannot read the case.
    """
    history = history_of(case)
    old, new = history.pack, newer_pack(case, fresh=True)
    if new is None:
        raise InputError(f"Case {case} already follows the current rules.")
    _check_readable(case, new)
    siblings = list(suspended_siblings(case).values())
    before = _results(case, history, siblings, now)
    try:
        after = _results(case, replace(history, pack=new), siblings, now)
    except FAULTS as error:
        raise InputError(f"The current rules cannot decide case {case}: {error}") from error
    changed = [each for each in differences(old.file, new.file) if each.kind != EXAMPLE]
    return Preview(old, new, impact.shifts(before, after), changed)


@transaction.atomic
def change_pack(case: Case, *, by: User, reason: str, pack: str = "", now: datetime | None = None) -> Event:
    """Move the case to the current rules.

    `pack` is the digest of the rules that the lead previewed. If others are current by now, nothing is recorded.
    """
    now = begin(case, PACK_CHANGED, by=by, now=now)
    case.refresh_from_db(fields=["moved_to"])
    journal.catch_up(case, now)
    history = history_of(case)
    fields = read_fields(history.pack.procedure.events[PACK_CHANGED], {"reason": reason})
    entry = journal.proposed(PACK_CHANGED, now, fields)
    check_order(history, entry)
    seen = preview(case, now)
    if pack and pack != seen.digest:
        raise InputError("The rules have been amended since you previewed the move. Check what changes again.")
    case.moved_to = {"pack": keep_pack(seen.new), "parameters": operator_parameters(seen.new)}
    case.save(update_fields=["moved_to"])
    entry = replace(entry, pack_change=PackChange(seen.old, seen.new))
    return journal.append(case, entry, now=now, by=by, particulars=case.moved_to)


def _results(case: Case, history: History, siblings: list[History], now: datetime) -> impact.Results:
    status = history.pack.procedure.statuses[standing(history, now).status]
    own = proceeding_of(case).results(case, history.pack)
    return {"status": ("Status", status), **impact.results(history, siblings, now), **own}


def _check_readable(case: Case, pack: Pack) -> None:
    specs = pack.procedure.events
    for type, data in case.events.values_list("type", "data"):
        cannot = f"The current rules cannot read this case's step “{pack_of(case).procedure.events[type].label}”"
        if type not in specs or data.keys() - specs[type].fields.keys():
            raise InputError(f"{cannot}: they lack that step, or one of its fields.")
        try:
            read_fields(specs[type], data)
        except InputError as error:
            raise InputError(f"{cannot}: {error}") from error
