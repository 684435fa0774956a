"""Everything that follows from a case's history at a moment."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import tee
from typing import Any

from rules.dates import pacific
from rules.engine.trace import FiredRule
from rules.engine.values import plain
from rules.procedure.clocks import Deadline
from rules.procedure.history import History
from rules.procedure.standing import Standing, standing
from rules.procedure.suspensions import Suspension, struck_out, suspension


@dataclass(frozen=True)
class Assessment:
    """What follows from a case's history at the moment `as_of`, with the reasons.

    `standing` has the case's status, deadlines and facts. `suspension` is the one that the case imposes, if any, and
    may have ended. If there is none, `struck_out` is any that held until its determination was struck out.
    """

    history: History
    as_of: datetime
    standing: Standing
    suspension: Suspension | None
    struck_out: Suspension | None = None

    @property
    def latest_suspension(self) -> Suspension | None:
        """The one that stands, or else the one that held until its determination was struck out."""
        return self.suspension or self.struck_out

    @property
    def trace(self) -> list[FiredRule]:
        """The fired rules behind the status, the deadlines, the suspension and the remarks."""
        return [
            self.standing.status_step,
            *(run.step for deadline in self.standing.deadlines.values() for run in deadline.concurrent_runs),
            *(self.latest_suspension.steps if self.latest_suspension else ()),
            *self.findings,
        ]

    @property
    def findings(self) -> list[FiredRule]:
        """The remarks: what the pack's rules conclude, such as when an agreed value takes effect."""
        pack, found = self.history.pack, []
        for name in pack.procedure.findings:
            fired = pack.findings(name, self.standing.facts)
            found += fired if pack.file.decisions[name].match == "all" else fired[:1]
        return found

    @property
    def cautions(self) -> list[str]:
        """The amendments that the pack does not follow, and that had taken effect by the latest step."""
        return self.history.pack.cautions(pacific.day_of(self.history.events[-1].at)) if self.history.events else []

    def as_json(self) -> dict[str, Any]:
        """Return the status, deadlines, suspension and trace, as the `assess` command prints them."""
        pack = self.history.pack
        return {
            "id": self.history.id,
            **self.results_as_json(),
            "trace": [fired.as_json() for fired in self.trace],
            "pack": {"name": pack.name, "version": pack.version, "edition": pack.file.edition},
            **({"cautions": cautions} if (cautions := self.cautions) else {}),
        }

    def results_as_json(self) -> dict[str, Any]:
        """Return the status, deadlines and suspension, without the reasons."""
        return {
            "status": self.standing.status,
            "deadlines": {name: _deadline_json(deadline) for name, deadline in self.standing.deadlines.items()},
            "suspension": self._suspension_json(),
        }

    def _suspension_json(self) -> dict[str, Any] | None:
        if (imposed := self.suspension) is None:
            return None
        result: dict[str, Any] = {
            "days": imposed.days,
            "starts": plain(imposed.starts),
            "ends": plain(imposed.ends),
            "active": imposed.active_at(self.as_of),
        }
        if other := imposed.other_reading:
            result["other_reading"] = {"parameter": other.parameter, "value": other.value, "ends": plain(other.ends)}
        return result


def _deadline_json(deadline: Deadline) -> dict[str, Any]:
    result: dict[str, Any] = {"due": plain(deadline.due), "state": deadline.state}
    if deadline.promised:
        result["promised"] = plain(deadline.promised)
    if deadline.runs:
        result["runs"] = [_deadline_json(run) for run in deadline.runs]
    return result


def assess(history: History, others: Iterable[History], as_of: datetime) -> Assessment:
    """Work out a case's status, deadlines and suspension at the moment `as_of`.

    `others` are the cases that might lengthen its suspension. Any that do not bear on it are passed over, as are events
    after `as_of`.
    """
    history = history.under_earlier_pack(lambda event: event.at > as_of)
    others, again = tee(others)  # not a list: a case that imposes no suspension reads none of them
    imposed = suspension(history, others, as_of)
    lifted = None if imposed else struck_out(history, again, as_of)
    return Assessment(history.until(as_of), as_of, standing(history, as_of), imposed, lifted)
