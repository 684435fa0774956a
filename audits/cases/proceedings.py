"""What a kind of case adds to the shared pages and API. An app registers its own when Django starts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from audits.cases.models import Case
from compliance.accounts.models import User
from rules.procedure.assessment import Assessment
from rules.procedure.standing import order_refusals


@dataclass(frozen=True)
class StepPage:
    """The page on which a person records an event. It is offered whenever the pack allows the step."""

    event: str
    url_name: str
    label: str
    offered: Callable[[Assessment, User], bool] | None = None

    def is_open_to(self, user: User, assessment: Assessment) -> bool:
        pack = assessment.history.pack
        if user.role not in pack.procedure.events[self.event].by:
            return False
        if self.offered:
            return self.offered(assessment, user)
        return not order_refusals(pack, self.event, assessment.standing.facts)


@dataclass(frozen=True)
class Proceeding:
    steps: tuple[StepPage, ...]
    panel: str
    panel_context: Callable[[Case, User], Mapping[str, Any]]
    subject: Callable[[Case], Mapping[str, Any]]


PROCEEDINGS: dict[str, Proceeding] = {}
