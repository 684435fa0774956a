"""Asking for a run, and ending one. The run waits in PostgreSQL for a worker of the markets' queue."""

from datetime import datetime
from decimal import Decimal
from http import HTTPStatus
from typing import Any

from django.db import transaction
from django.utils import timezone

from audits.shadow_markets.models import Day, Outcome, Run, Status
from audits.shadow_markets.selectors.lookups import require_staff
from compliance.accounts.models import User
from compliance.ledger.services import seal
from compliance.web.statuses import Declined
from rules.errors import InputError

GAP, WIDEST_GAP = Decimal("0.001"), Decimal("0.2")
SECONDS, MOST_SECONDS = 300, 3600


class WrongState(Declined):
    status, code = HTTPStatus.CONFLICT, "wrong_state"


@transaction.atomic
def start(
    day: Day, *, by: User, gap: Decimal = GAP, seconds: int = SECONDS, now: datetime | None = None, **what: Any
) -> Run:
    """Queue a run. `what` may give `mitigate`, `commitment_phase`, or a `pricing` with its `supported` bids."""
    require_staff(by)
    if not (0 <= gap <= WIDEST_GAP and 1 <= seconds <= MOST_SECONDS):
        raise InputError(f"The gap must be from 0 to {WIDEST_GAP:%}, and the limit from 1 to {MOST_SECONDS:,} seconds.")
    if what.get("commitment_phase"):
        what["mitigate"] = True
    asked = {"gap": gap, "seconds": seconds, "started_at": now or timezone.now(), "started_by": by}
    return seal(Run.objects.create(day=day, day_sha256=day.sha256, **asked, **what))


@transaction.atomic
def start_again(run: Run, *, by: User, gap: Decimal | None = None, seconds: int | None = None) -> Run:
    """Queue a new run on the same inputs. One whose worker has died is stopped first."""
    require_staff(by)
    if run.waiting:
        if run.status != Status.INTERRUPTED:
            raise WrongState(f"{run} has not ended. Stop it first.")
        stop(run, by=by)
    same = {name: getattr(run, name) for name in ("mitigate", "commitment_phase", "pricing", "supported")}
    return start(run.day, by=by, gap=run.gap if gap is None else gap, seconds=seconds or run.seconds, **same)


def stop(run: Run, *, by: User) -> None:
    """End a run with no result. Its worker, if it has one, ends the solver at its next report."""
    require_staff(by)
    if not end(run, Outcome(status=Status.CANCELLED, stopped_by=by)):
        raise WrongState(f"{run} has already ended.")


@transaction.atomic
def end(run: Run, outcome: Outcome, now: datetime | None = None) -> bool:
    """Seal a run's outcome, unless it already has one. An outcome with no result keeps the last gap reported."""
    this = Run.objects.filter(pk=run.pk, waiting=True)
    progress = this.select_for_update(no_key=True).values_list("progress", flat=True).first()
    if progress is None:
        return False
    outcome.run, outcome.ended_at = run, now or timezone.now()
    outcome.summary = outcome.summary or {"gap": progress.get("gap")}
    outcome.save()
    this.update(waiting=False)
    run.waiting = False
    seal(outcome)
    return True
