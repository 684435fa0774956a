"""Works out each stored study again."""

from django.db.models import QuerySet

from audits.uplift.models import UpliftStudy
from compliance.ledger.verification import Report, by_rows
from compliance.rulebook.selectors import stored_pack
from rules.procedure.replay import FAULTS, unreplayable
from rules.uplift.other_bids import differences

_CHUNK = 20  # a study holds a day of intervals


@by_rows(UpliftStudy.objects.order_by("pk"), size=_CHUNK)
def check(report: Report, studies: QuerySet[UpliftStudy]) -> None:
    """Replay each study under the pack that it was made with, and report each figure that differs."""
    for study in studies:
        report.checked["uplift studies replayed"] += 1
        try:
            for difference in differences(study.inputs, study.result, stored_pack(study.pack_id)):
                report.differs(f"{study}: {difference}.")
        except FAULTS as error:
            report.differs(f"{study}: {unreplayable(error)}.")
