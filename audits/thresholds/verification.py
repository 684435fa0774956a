"""Replays the same-day updates, and runs the replay of any record that has a rule set."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import lru_cache

from django.core.exceptions import ObjectDoesNotExist
from django.db.models import QuerySet

from audits.thresholds.choices import Market
from audits.thresholds.models import RuleSet, SameDayUpdate
from audits.thresholds.services.rule_sets import digest_of, replayer_of
from compliance.ledger.verification import CHUNK, Report, by_rows
from rules.costs.index import Purchase, same_day_update
from rules.procedure.replay import FAULTS, Replayer, Stored, unreplayable

Replayers = Callable[[str], Replayer]


def replay_each(
    report: Report, noun: str, rows: Iterable[Stored], differences: Callable[[Stored, Replayers], Iterator[str]]
) -> None:
    """Count each row as replayed, and report what `differences` finds in it, or why it cannot be replayed."""
    replayers = lru_cache(8)(replayer_of)
    for row in rows:
        report.checked[f"{noun.lower()}s replayed"] += 1
        try:
            found = list(differences(row, replayers))
        except (*FAULTS, ObjectDoesNotExist) as error:
            found = [unreplayable(error)]
        for difference in found:
            report.differs(f"{noun} {row['id']}: {difference}.")


def check_rule_sets(report: Report) -> None:
    """Check each stored rule set against its digest."""
    for stored in RuleSet.objects.order_by("pk").iterator(CHUNK):
        if digest_of(stored.packs, stored.calendar_id) != stored.digest:
            report.differs(f"The stored set of packs {stored.digest} has been changed.")


@by_rows(SameDayUpdate.objects.exclude(price=None).order_by("pk"))
def check(report: Report, updates: QuerySet[SameDayUpdate]) -> None:
    """Replay the same-day updates."""
    replay_each(report, "Same-day update", updates.values(), _differences)


def _differences(row: Stored, replayers: Replayers) -> Iterator[str]:
    replayer = replayers(row["rule_set_id"])
    rules = [replayer.step(fired).rule for fired in row["trace"]]
    average = [] if row["manual_price"] is None else [Purchase(row["manual_price"], Decimal(1))]
    again = same_day_update(
        row["trading_day"], Market.RTM, row["previous_price"], replayer.library, row["exchange_price"], average
    )
    if again.price != row["price"]:
        yield f"its price replays as {again.price}, not {row['price']}"
    if rules != [again.step.rule]:
        yield f"it replays under another rule: {again.step.rule}"
