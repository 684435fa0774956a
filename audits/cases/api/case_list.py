"""The API's list of cases. `CaseRowSerializer` describes a row; models and serializers would triple its time."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from audits.cases.models import Case, Deadline, reference_of
from rules.engine.values import plain
from rules.procedure.clocks import state_at
from rules.procedure.suspensions import is_in_force

Row = dict[str, Any]
_READ = (
    *("pk", "prefix", "kind", "opened_at", "status", "coordinator__code", "resource__resource_id"),
    *("assignee__username", "suspension__days", "suspension__section", "suspension__starts", "suspension__ends"),
)


def values_of(cases: QuerySet[Case]) -> Any:
    """Return the columns that a row needs. The cases must have `status`."""
    return cases.values(*_READ)


def as_json(rows: Sequence[Row], now: datetime) -> list[Row]:
    """Return the rows as `CaseRowSerializer` would give them, with their deadlines."""
    deadlines: dict[int, Row] = defaultdict(dict)
    stored = Deadline.objects.filter(case__in=[row["pk"] for row in rows], run=0)
    for case, name, due, expires, done, optional in stored.values_list(
        "case", "name", "due", "expires", "done", "optional"
    ):
        deadlines[case][name] = {
            "due": plain(due),
            "state": state_at(now, expires=expires, done=done, optional=optional),
        }
    return [_case_json(row, deadlines[row["pk"]], now) for row in rows]


def _case_json(row: Row, deadlines: Row, now: datetime) -> Row:
    reference, suspension = reference_of(row["prefix"], row["pk"]), None
    parties = {"coordinator": row["coordinator__code"], "resource": row["resource__resource_id"]}
    if starts := row["suspension__starts"]:
        ends = row["suspension__ends"]
        suspension = {
            "case": row["pk"],
            "reference": reference,
            **parties,
            "days": row["suspension__days"],
            "section": row["suspension__section"],
            "starts": plain(starts),
            "ends": plain(ends),
            "active": is_in_force(starts, ends, now),
        }
    return {
        "id": row["pk"],
        "reference": reference,
        "kind": row["kind"],
        **parties,
        "assignee": row["assignee__username"],
        "opened_at": plain(row["opened_at"]),
        "status": row["status"],
        "deadlines": deadlines,
        "suspension": suspension,
    }
