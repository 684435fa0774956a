from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.http import Http404
from django.shortcuts import get_object_or_404

from audits.cases.models import Case
from audits.cases.selectors.lookups import case_for
from audits.cost_recovery.selectors import KIND as CLAIM
from audits.request_audits.selectors.audited import KIND as AUDIT
from audits.uplift.models import UpliftStudy
from audits.uplift.selectors.bases import Basis, basis_of
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.rulebook.selectors import stored_pack
from rules.uplift.other_bids import Study, replayed


@dataclass(frozen=True)
class Standing:
    """`current` has the latest study of each day that rests on the case as it stands, and `earlier` all the others."""

    basis: Basis | None
    current: list[UpliftStudy]
    earlier: list[UpliftStudy]
    days_wanted: list[date]

    @property
    def amount(self) -> Decimal | None:
        """The sum for the days that have been studied."""
        return sum((Decimal(study.result["amount"]) for study in self.current), Decimal(0)) if self.current else None


def case_to_study(user: User, pk: int) -> Case:
    """Return the audit or claim that an address names. Only audit staff may see its studies."""
    case = case_for(user, pk)
    if case.kind not in (AUDIT, CLAIM):
        raise Http404(f"Case {case} is of a kind that has no such route.")
    require_role(user, *AUDIT_STAFF, to="see a case's uplift")
    return case


def study_in(case: Case, pk: int) -> tuple[UpliftStudy, Study]:
    """Return a stored study, and its working under the pack that it was made with."""
    stored = get_object_or_404(case.uplift_studies.select_related("recorded_by"), pk=pk)
    return stored, replayed(stored.inputs, stored_pack(stored.pack_id))


def standing_of(case: Case) -> Standing:
    """Return the case's studies, and the days that still lack one."""
    basis, studies = basis_of(case), list(case.uplift_studies.defer("inputs"))
    latest: dict[date, UpliftStudy] = {}
    for study in studies:
        if basis and study.rests_on == basis.key:
            latest.setdefault(study.trading_day, study)
    wanted = [day for day in basis.days if day not in latest] if basis else []
    earlier = [study for study in studies if latest.get(study.trading_day) != study]
    return Standing(basis, list(latest.values()), earlier, wanted)
