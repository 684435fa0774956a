"""Short ways to take a Rules of Conduct case to any state, at the present time."""

import io
from datetime import date

from django.utils import timezone

from audits.cases.selectors.histories import assessment_of
from audits.cases.services.opening import open_case
from audits.cases.services.recording import take_step
from audits.conduct.services import distributing, meter_data, results
from audits.conduct.services.determining import determine, propose
from audits.conduct.services.opening import KIND
from tests.compliance.prices.importing import store


def opened(world, rule="37.5.1_accurate_information", day="2025-03-03", resource=None, coordinator=None, **fields):
    said = {"rule": rule, "violation_date": date.fromisoformat(day), "discovered_on": timezone.localdate()}
    data = said | {"summary": "A private lead."} | fields
    return open_case(KIND, coordinator or world.sc1, resource, by=world.auditor, data=data)


def step(world, case, event, by=None, **fields):
    return take_step(case, event, fields, by=by or world.auditor, at=fields.get("at"))


def answered(world, *args, **fields):
    case = opened(world, *args, **fields)
    step(world, case, "notice_given", details="The report.")
    return heard(world, case)


def heard(world, case):
    """The results go out on the facts as they now stand, and are answered in full."""
    step(world, case, "results_notified", findings="It was wrong.")
    step(world, case, "responded", coordinator_of(world, case), statement="We disagree.", complete=True)
    return case


def coordinator_of(world, case):
    return world.trader if case.coordinator == world.sc1 else world.rival


def decide(world, case):
    assessment = assessment_of(case, timezone.now())
    found = propose(case, assessment).sanction
    if results.is_outgrown(found, assessment):
        heard(world, case)
    determine(case, by=world.lead, sanction=found.kind, amount=found.amount, findings="As notified.", officer="The CFO")
    return case


def determined(world, *args, **fields):
    return decide(world, answered(world, *args, **fields))


def status(case):
    return assessment_of(case, timezone.now()).standing.status


def lines(case):
    return list(case.charges.order_by("pk").values_list("code", "amount"))


def priced_meter_case(world):
    """Determined, for the scenes that walk every route."""
    store("lmps", "node,date,hour,price\nN1,2025-11-02,25,50\n")
    case = answered(world, "37.5.2_meter_data", "2025-11-02", world.unit1)
    table = io.BytesIO(b"date,hour,submitted_mwh,actual_mwh,node,meter\n2025-11-02,25,140,40,N1,generation\n")
    meter_data.enter(case, table, "meter.csv", by=world.auditor, found_by="caiso", after_reissue=True, rerun=False)
    return decide(world, case)


def distribution(world):
    table = io.BytesIO(f"coordinator,gmc\n{world.sc1.code},900\n".encode())
    return distributing.prepare(table, "gmc.csv", year=2024, penalties=100, interest=0, by=world.auditor)
