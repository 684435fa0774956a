from collections.abc import Sequence
from datetime import datetime

from django.db import transaction

from audits.cases.models import Case
from audits.cases.services import journal
from audits.uplift.models import UpliftStudy
from audits.uplift.selectors.bases import Basis, basis_of
from compliance.accounts.access import require_role
from compliance.accounts.models import AUDIT_STAFF, User
from compliance.ledger.services import seal
from compliance.rulebook.selectors import operator_parameters, pack_in_force
from compliance.rulebook.services import keep_pack
from rules import words
from rules.errors import InputError
from rules.files.source import PlacedError
from rules.uplift import other_bids
from rules.uplift.inputs import UpliftFile
from rules.uplift.recovery import PACK
from rules.uplift.timeline import day_of


@transaction.atomic
def record_studies(
    case: Case, days: Sequence[UpliftFile], *, by: User, now: datetime | None = None
) -> list[UpliftStudy]:
    """Work out each day that concerns the case with the case's bids, and seal it in the case's chain.

    Other resources and days are passed over. A day with a gap is refused, and then nothing is stored.
    """
    require_role(by, *AUDIT_STAFF, to="work out a case's uplift")
    now = journal.lock(case.coordinator_id, now)
    if (basis := basis_of(case)) is None:
        raise InputError(f"{case} has no failed audit that stands, and no amount allowed, so no bid is to be changed.")
    if not (wanted := basis.days):
        raise InputError(f"No unsupported request in {case} revised a reference level, so none can have raised uplift.")
    name = str(case.resource)
    own = [day for day in days if (day.resource or name).upper() == name.upper() and day_of(day) in wanted]
    if not own:
        raise InputError(f"No interval was given for {name} on {words.either(map(words.day, wanted))}.")
    return [_record(case, basis, day, by, now) for day in own]


def _record(case: Case, basis: Basis, file: UpliftFile, by: User, now: datetime) -> UpliftStudy:
    for name in ("supported", "revised", "allowed"):
        if getattr(file, name):
            raise PlacedError((name,), f"The case gives this, so leave out {name}.")
    day = day_of(file)
    if not (changes := list(basis.changes(file))):
        raise InputError(
            f"No unsupported request set a level on {words.day(day)}: each applied later, or was replaced."
        )
    file = file.model_copy(update={"allowed": None, **basis.fields(tuple(change for change, _ in changes))})
    pack = pack_in_force(PACK, day)
    inputs = {
        "day": file.model_dump(mode="json", exclude_unset=True),
        "parameters": operator_parameters(pack),
        "basis": [said for _, said in changes],
    }
    study = other_bids.replayed(inputs, pack)  # from what is stored, as `verify` will
    if gaps := study.settled.gaps or (study.other.gaps if study.other else ()):
        raise InputError(" ".join([f"The uplift for {words.day(day)} cannot be worked out.", *(g.said for g in gaps)]))
    record = {"rests_on": basis.key, "inputs": inputs, "pack_id": keep_pack(pack)}
    latest = case.uplift_studies.filter(trading_day=day).first()
    if latest and all(getattr(latest, name) == value for name, value in record.items()):
        return latest
    made = {"purpose": basis.purpose, "result": study.figures(), "recorded_at": now, "recorded_by": by}
    return seal(UpliftStudy.objects.create(case=case, trading_day=day, **record, **made))
