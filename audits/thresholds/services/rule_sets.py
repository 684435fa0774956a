"""The packs and the calendar that a price or a request was decided under."""

from collections.abc import Iterable
from datetime import date

from audits.thresholds.models import RuleSet
from compliance import prepared
from compliance.ledger import hashing
from compliance.rulebook import services as rulebook
from compliance.rulebook.selectors import stored_calendar, stored_pack
from rules.costs.day import PACKS
from rules.dates.calendar import Calendar
from rules.engine.pack import Pack
from rules.library import Library
from rules.procedure.replay import Replayer


def keep_rules(library: Library, calendar: Calendar, trading_day: date, *others: Pack) -> str:
    """Store the library's pricing packs for that day with the `others`, if the set is new, and return its digest."""
    covered = (name for name in PACKS if any(pack.covers(trading_day) for pack in library.versions(name)))
    packs = [*(library.in_force(name, trading_day) for name in covered), *others]
    digests, calendar_id = sorted(set(map(rulebook.digest_of, packs))), rulebook.calendar_digest(calendar)
    digest = digest_of(digests, calendar_id)
    if not prepared.exists(RuleSet, digest):
        rulebook.keep_calendar(calendar)
        for pack in packs:
            rulebook.keep_pack(pack)
        RuleSet.objects.bulk_create([RuleSet(digest, packs=digests, calendar_id=calendar_id)], ignore_conflicts=True)
    return digest


def digest_of(packs: Iterable[str], calendar: str) -> str:
    """Return the SHA-256 that names a set of packs and a calendar."""
    return hashing.sha256({"calendar": calendar, "packs": list(packs)})


def replayer_of(digest: str) -> Replayer:
    """Return a replayer that holds the stored packs and calendar of that rule set."""
    stored = RuleSet.objects.get(pk=digest)
    return Replayer(map(stored_pack, stored.packs), stored_calendar(stored.calendar_id))
