"""A claim for cost recovery, and a case of each kind that is a pack alone."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from django.core.files.base import ContentFile

from audits.automated_requests.services import filing
from audits.cases.services.opening import open_case
from audits.cases.services.recording import add_documents, take_step
from audits.cost_recovery.services import give_notice
from audits.demo import market
from audits.demo.cast import Cast
from compliance.evidence.services.intake import Upload
from compliance.registry.models import Resource
from compliance.registry.services import assign
from compliance.rulebook.selectors import current_calendar, pack_in_force
from rules.dates import pacific

_HYDRO = "SAMPLE_4_HYDRO"
# A step is how many Business Days ago it was taken, its event, and its fields.
_Steps = list[tuple[int, str, dict[str, Any]]]


def play_proceedings(cast: Cast, today: date) -> None:
    """Play a case of each kind that is a pack alone, and a claim for cost recovery."""
    _, coordinator, trader = cast.resources["SAMPLE_1_CT1"]
    hydro = Resource.objects.create(
        resource_id=_HYDRO, name="Sample Dam", owner=coordinator.name, energy_source="WATER", unit_type="HYDRO TURBINE"
    )
    assign(hydro, coordinator, starts=today - timedelta(days=365), by=cast.users["administrator"])
    resources = {**cast.resources, _HYDRO: (hydro, coordinator, trader)}
    for (kind, resource_id), steps in _stories(today).items():
        resource, coordinator, trader = resources[resource_id]
        procedure = pack_in_force(kind, today).procedure
        for days_ago, event, data in steps:
            by = trader if "coordinator" in procedure.events[event].owners else cast.users["auditor"]
            now = _ago(today, days_ago)
            if event == "opened":
                about = resource if procedure.resource == "required" else None
                case = open_case(kind, coordinator, about, by=by, data=data, now=now)
            else:
                take_step(case, event, data, by=by, now=now)
    _claim(cast, today)


def _stories(today: date) -> dict[tuple[str, str], _Steps]:
    change = {"change": "configuration_added_or_removed", "configurations": 3, "transitions": 2, "ramp_segments": 2}
    loss = {"loss": "annual_firm_rights", "lost_on": current_calendar().add(today, -5), "hubs": "North hub, 40 MW."}
    outdated = {"value": "maintenance_adder", "ground": "outdated", "request": "Send the new service contract."}
    return {
        ("negotiated_energy_bid", "SAMPLE_2_STEAM"): [
            (20, "opened", {"proposal": "Variable cost, plus $4.00/MWh for water treatment."}),
            (12, "responded", {"outcome": "not_accepted", "reasons": "The invoices support about $2.50/MWh."}),
        ],
        ("maintenance_adder", "EXAMPLE_3_PEAKER"): [
            (6, "opened", {"proposal": "$1,200 a start, from the last two inspections."}),
            (1, "reviewed", {"outcome": "sufficient", "reasons": "The invoices and start counts are complete."}),
        ],
        ("negotiated_opportunity_cost", "FICTION_1_UNIT 1"): [
            (9, "opened", {"limitation": "Two units share one yearly limit on emissions."}),
            (2, "proposed", {"methodology": "Share the limit by last year's run hours.", "schedule": "Monthly."}),
        ],
        ("renegotiation", "FICTION_2_CC1"): [(4, "opened", outdated)],
        ("hydro_rights_notice", _HYDRO): [(2, "opened", loss)],
        ("hydro_rights_audit", _HYDRO): [(8, "opened", {"request": "This year's transmission reservations."})],
        ("meea_negotiation", "FICTION_2_CC1"): [(40, "opened", {"request": "For our two plants next to the grid."})],
        ("meea_audit", "SAMPLE_1_CT1"): [(15, "opened", {"scope": "Last summer's imports."}), (4, "begun", {})],
        ("multi_stage_registration", "EXAMPLE_2_CC1"): [
            (3, "opened", {**change, "wanted_on": today + timedelta(days=20)})
        ],
    }


def _claim(cast: Cast, today: date) -> None:
    resource, coordinator, trader = cast.resources["FICTION_3_CT1"]
    day = current_calendar().add(today, -35)
    price = market.delivered_price(day) + 4
    filed_at = pacific.at_time(day - timedelta(days=1), time(7, 50))
    request = filing.file_request(coordinator, resource, market.terms(day, price), by=trader, now=filed_at)
    notice = {"route": "caiso_evaluation", "quantity": Decimal(12), "amount": Decimal(1500)}
    case = give_notice(request, {**notice, "includes_imbalance_penalties": False}, by=trader, now=_ago(today, 20))
    invoice = ContentFile(f"Imaginary Gas Supply\nInvoice: 960 MMBtu at ${price} on {day}\n".encode(), "invoice.txt")
    add_documents(case, [Upload(invoice, "invoice", gas_day=day, price=price)], by=trader, now=_ago(today, 19))
    answer = {"outcome": "eligible", "explanation": "A pipeline outage raised prices after the index was set."}
    take_step(case, "answered", answer, by=cast.users["auditor"], now=_ago(today, 8))
    found = {"amount": Decimal(1380), "fuel_price": price, "reasons": "Market revenues had covered $120."}
    take_step(case, "verified", found, by=cast.users["audit-lead"], now=_ago(today, 2))


def _ago(today: date, business_days: int) -> datetime:
    return pacific.at_time(current_calendar().add(today, -business_days), time(11))
