"""Rules of Conduct cases: a penalty awaiting payment, a meter error to determine, a paid one, and a hidden case."""

import io
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from audits.cases.models import Case
from audits.cases.services.opening import open_case
from audits.cases.services.recording import take_step
from audits.conduct.services import distributing, meter_data
from audits.conduct.services.determining import determine
from audits.conduct.services.opening import KIND
from audits.demo.cast import Cast
from compliance.prices.models import Lmp
from compliance.prices.versions import add_versions
from rules.dates import pacific

_NODES = {"EXAMPLE_1_CT1": "EXAMPLE_1_N001", "FICTION_2_CC1": "FICTION_2_N001"}
_GMC = b"""coordinator,participant,gmc,penalised
EXMP,,310000,
EXMP,Imaginary Wind,45000,
FICT,,220000,yes
SMPL,,96000,
"""


def play_conduct(cast: Cast, today: date) -> None:
    """Play four Rules of Conduct cases, and prepare last year's distribution."""
    auditor, lead = cast.users["auditor"], cast.users["audit-lead"]

    def day(ago: int) -> date:
        return today - timedelta(days=ago)

    def at(ago: int) -> datetime:
        return pacific.at_time(day(ago), time(11))

    def opened(resource_id: str, rule: str, violated: int, ago: int, summary: str) -> Case:
        resource, coordinator, _ = cast.resources[resource_id]
        said = {"rule": rule, "violation_date": day(violated), "discovered_on": day(ago + 3), "summary": summary}
        return open_case(KIND, coordinator, resource, by=auditor, data=said, now=at(ago))

    def step(case: Case, event: str, ago: int, **data: object) -> None:
        take_step(case, event, data, by=auditor, now=at(ago))

    late = opened("FICTION_2_CC1", "37.4.3_outage_explanation", 95, 85, "A Forced Outage was explained late.")
    step(late, "outage_facts_entered", 84, system_emergency=True, deviation_penalty=False)
    step(late, "delay_entered", 84, late_until=day(89))
    step(late, "notice_given", 80, details="The explanation of the unit's Forced Outage appears to have come late.")
    findings = "The explanation came six days late, during a System Emergency."
    step(late, "results_notified", 60, findings=findings)
    officer = "Vice President, Operations"
    determine(late, by=lead, sanction="penalty", amount=Decimal(9000), findings=findings, officer=officer, now=at(25))
    step(late, "assessed", 10, amount="9000")

    def meter_error(resource_id: str, violated: int, ago: int, summary: str) -> Case:
        case, node = opened(resource_id, "37.5.2_meter_data", violated, ago, summary), _NODES[resource_id]
        starts = [pacific.at_time(day(violated), time(hour)) for hour in range(12, 22)]
        prices = [(node, "DAM", start, Decimal(9 * n - 4), None, None, None, None) for n, start in enumerate(starts)]
        add_versions(Lmp, prices, None, at(violated - 1))
        hours = "".join(f"{start.isoformat()},48,40,{node},generation\n" for start in starts)
        table = io.BytesIO(f"start,submitted_mwh,actual_mwh,node,meter\n{hours}".encode())
        meter_data.enter(
            case, table, "meter.csv", by=auditor, found_by="caiso", after_reissue=True, rerun=False, now=at(ago - 2)
        )
        details = "The unit's meter data for ten hours appears to overstate its output."
        step(case, "notice_given", ago - 4, details=details)
        return case

    findings = "Output was overstated by 8 MWh in each of ten hours."
    meter = meter_error("EXAMPLE_1_CT1", 200, 40, "A meter's multiplier was set too high.")
    step(meter, "results_notified", 20, findings=findings)
    trader = cast.resources["EXAMPLE_1_CT1"][2]
    response = {"statement": "We agree, and have corrected the meter.", "complete": True}
    take_step(meter, "responded", response, by=trader, now=at(4))

    opened("SAMPLE_3_CC1", "37.2.1_operating_order", 12, 6, "The unit did not follow an order to raise its output.")

    paid = meter_error("FICTION_2_CC1", 240, 100, "A meter was read twice.")
    step(paid, "results_notified", 90, findings=findings)
    determine(paid, by=lead, sanction="penalty", amount=Decimal(2304), findings=findings, officer=officer, now=at(55))
    step(paid, "assessed", 45, amount="2304")
    step(paid, "paid", 30, amount="2304")

    table, year = io.BytesIO(_GMC), today.year - 1
    distributing.prepare(table, "gmc.csv", year=year, penalties=Decimal(17500), interest=Decimal("412.37"), by=auditor)
