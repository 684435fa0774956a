"""Whether each sealed row has a link, and is still what its link says."""

from functools import partial
from typing import Any

from django.db.models import Max, QuerySet

from compliance.ledger import hashing, services
from compliance.ledger.models import Link, Revision
from compliance.ledger.report import Report
from compliance.ledger.sealed import Sealed, sealed_models
from compliance.ledger.verification.dividing import Divided
from compliance.ledger.verification.scope import Scope, union


def checks() -> dict[str, Divided]:
    """Return a check for each sealed table."""
    return {
        f"the sealed rows of {table}": Divided(partial(_keys, model), partial(_check, model))
        for table, model in sealed_models().items()
    }


def _keys(model: type[Sealed], scope: Scope) -> QuerySet[Any, Any]:
    """Those of the rows and those in the links, since either may be there without the other."""
    links, rows = Link.objects.filter(table=model._meta.db_table), model._base_manager.order_by()
    of_links, of_rows = [links], [rows]
    if scope.since is not None:
        of_links = [links.filter(row__in=scope.added(model)) if scope.adds_to(model) else links.none()]
        of_links += [scope.slices.among(links, "row")] if scope.slices.chosen else []
        # A row that was slipped in has no link to show that it is new, but it took a later key than those signed.
        first = scope.first_added(model)
        signed = (links if first is None else links.filter(row__lt=first)).aggregate(last=Max("row"))["last"]
        of_rows = [scope.of(rows), rows if signed is None else rows.filter(pk__gt=signed)]
    keys = [*(each.values_list("pk") for each in of_rows), *(each.values_list("row") for each in of_links)]
    return union(keys).order_by("pk")


def _check(model: type[Sealed], report: Report, keys: list[tuple[int]]) -> None:
    noun, ids = str(model._meta.verbose_name).capitalize(), [key for (key,) in keys]
    links = Link.objects.filter(table=model._meta.db_table, row__in=ids).order_by("row")
    stored, sealed = services.records(model, ids), set()
    for row, name, salt, digest in links.values_list("row", "chain", "salt", "digest"):
        sealed.add(row)
        if row not in stored:
            report.differs(f"{noun} {row} of the chain {name} has been deleted.")
        elif not _matches(salt, stored[row], digest):
            report.differs(f"{noun} {row} of the chain {name} has been changed.")
    for row in sorted(stored.keys() - sealed):
        report.differs(f"{noun} {row} is in no chain: it was slipped in, or its link was removed.")
    if model.revised:
        revisions = Revision.objects.filter(table=model._meta.db_table, row__in=ids)
        last = dict(revisions.order_by("pk").values_list("row", "record"))
        for row, record in sorted(services.revised_records(model, ids).items()):
            if last.get(row) != record:
                report.differs(f"{noun} {row} has been changed since it was last sealed.")


def _matches(salt: str, record: dict[str, object], digest: str) -> bool:
    try:
        return hashing.digest(salt, record) == digest
    except ValueError:
        return False
