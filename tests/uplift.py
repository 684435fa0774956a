"""The unit of the worked cases: PMin 50 MW, $3,600 a start, $2,400/h, $40/MWh to 80 MW and $50/MWh to 100 MW."""

from datetime import date, datetime, timedelta

from django.utils import timezone

from audits.uplift.models import UpliftStudy
from compliance.ledger.services import seal
from compliance.rulebook.services import keep_pack
from rules.library import shipped
from rules.uplift.inputs import UpliftFile
from rules.uplift.other_bids import replayed, uplift

CURVE = [{"to_mw": "80", "price": "40"}, {"to_mw": "100", "price": "50"}]
BIDS = {"start_up": "3600", "minimum_load": "2400", "energy": CURVE}


def hours(*each, first=10, market="IFM", minutes=60, day="2025-07-15T00:00-07:00", **usually):
    """Consecutive intervals, at 50 MW and $30 unless one says otherwise. `first` is hours after midnight."""
    start = datetime.fromisoformat(day) + timedelta(hours=first)
    usual = {"minutes": minutes, "market": market, "committed_by": "caiso", "mw": "50", "lmp": "30", **usually}
    return [
        {"start": (start + timedelta(minutes=n * minutes)).isoformat(), **usual, **own} for n, own in enumerate(each)
    ]


def file(*runs, **changes):
    every = [one for some in runs for one in some]
    return {"pmin": "50", "tolerance_mw": "5", "bids": BIDS, "intervals": every, **changes}


def worked(*runs, **changes):
    """What `uplift FILE --json` prints."""
    return uplift(UpliftFile.model_validate(file(*runs, **changes)), shipped()).as_json()


B1 = hours({}, {"mw": "100", "lmp": "70"}, {"mw": "80", "lmp": "45"})


def stored_study(case_id, by):
    """A sealed study of B1 in any case, for tests that only need one to be there."""
    pack = shipped().versions("bid_cost_recovery")[0]
    day = file(B1, supported=[{"bid_type": "minimum_load", "amount": "1800"}])
    inputs = {"day": day, "parameters": {}, "basis": ["A lower level."]}
    about = {"case_id": case_id, "trading_day": date(2025, 7, 15), "purpose": "overpayment", "rests_on": "event 0"}
    made = {"result": replayed(inputs, pack).figures(), "recorded_at": timezone.now(), "recorded_by": by}
    return seal(UpliftStudy.objects.create(inputs=inputs, pack_id=keep_pack(pack), **about, **made))
