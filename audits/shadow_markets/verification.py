"""`verify` checks that each stored schedule is feasible and costs what it says. It does not solve again."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from django.db.models import QuerySet
from pydantic import ValidationError

from audits.shadow_markets.models import Outcome, Run
from compliance.ledger.services import records
from compliance.ledger.verification import Report, by_rows
from compliance.rulebook.selectors import stored_pack
from rules.engine.pack import Pack
from rules.errors import RulesError
from rules.library import Library

Record = Mapping[str, Any]


@by_rows(Outcome.objects.filter(Outcome.with_file).order_by("pk"), size=5)
def check_results(report: Report, outcomes: QuerySet[Outcome]) -> None:
    """Report each result that does not fit its market day, or its sealed figures."""
    from audits.shadow_markets.selectors import stored  # slow to import, and every command loads this module

    for outcome in outcomes.select_related("run__day"):
        run = outcome.run
        report.checked["shadow runs"] += 1
        try:
            rows = records(Run, [run.pk])[run.pk], records(Outcome, [outcome.pk])[outcome.pk]
            found = list(differences(*rows, stored.content(run.day), stored.content(outcome), stored_pack))
        except (RulesError, ValidationError) as error:
            found = [f"It cannot be checked. {error}"]
        if run.day_sha256 != run.day.sha256:
            found.append("Its market day is not the one that it was run on.")
        for difference in found:
            report.differs(f"{run}: {difference}")


def differences(
    run: Record, outcome: Record, day: bytes, result: bytes, pack_of: Callable[[str], Pack]
) -> Iterator[str]:
    """Yield a sentence for each fault of a result, given its sealed records and files. It reads no database."""
    from audits.shadow_markets.answers import Answer  # numpy and scipy are slow to import
    from rules.markets.day import MarketDay
    from rules.markets.levels import SupportedBid

    answer, supported = (
        Answer.model_validate_json(result),
        [*map(SupportedBid.model_validate, run.get("supported", ()))],
    )
    if not answer.runs or bool(answer.impact) != bool(supported):
        yield "Its result is not of the kind that was asked for."
        return
    summary = answer.summary()
    if outcome["status"] != summary["status"] or any(summary.get(k) != v for k, v in outcome["summary"].items()):
        yield "Its status or its main figures are not those of its result."
    packs = Library(map(pack_of, outcome.get("packs", ())))
    yield from answer.faults(MarketDay.model_validate_json(day), supported, packs)
