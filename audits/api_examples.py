"""The schema's written examples: the worked case of docs/concepts/readings.md, and the twins of the commands.

Every other example is made from compliance.web.schema.vocabulary.
"""

from typing import Any

from compliance.web.schema.parts import Json, operations
from compliance.web.schema.vocabulary import BY_FORMAT
from rules.markets.result import STATEMENT

_UNIT = {"coordinator": "EXMP", "resource": "EXAMPLE_1_CT2"}
_TERMS = {"resource": "EXAMPLE_1_CT2", "market": "DAM", "trading_day": "2025-12-17"}
_ASKED = {**_TERMS, "bid_type": "minimum_load", "requested_amount": "380.00", "fuel_price": "3.50"}
_QUOTE = {"file": [BY_FORMAT["binary"]], "kind": ["quote"], "price": ["3.50"]}
_NEW_VALUE = {"pack": "reference_level_audit", "values": {"early_reminder_days": 3}, "effective": "2026-03-01"}
_OPENED = {"type": "opened", "at": "2025-11-21T10:00:00-08:00"}
_AWAITING = {
    "status": "awaiting_response",
    "deadlines": {"response": {"due": "2025-12-02", "state": "open"}},
    "suspension": None,
}
_CLOCK = {
    "rule": "response-clock",
    "section": "30.11.3.5(a)",
    "because": "Response: 5 Business Days from Nov 21, 2025 run to the end of Dec 2, 2025, Pacific time.",
    "facts": {"started": _OPENED["at"], "response_days": 5},
    "reading": "The day of the event is day 0.",
}
_CASE = {
    "id": 12,
    "reference": "RLA-000012",
    "kind": "reference_level_audit",
    **_UNIT,
    "assignee": "auditor",
    "opened_at": _OPENED["at"],
    "subject": {"requests": [41]},
    **_AWAITING,
    "trace": [_CLOCK],
    "pack": {"name": "reference_level_audit", "version": 1, "edition": "Section 30.11 as filed in 2020"},
}
_BAR = {"days": 60, "starts": "2025-12-15T14:00:00-08:00", "ends": "2026-02-13T14:00:00-08:00"}
_SUSPENDS = {
    "rule": "first-failure-suspends",
    "section": "30.11.3.5(c)(1)",
    "because": "No earlier determination counts, so the suspension lasts 60 days.",
    "facts": {"standing_earlier_failures": 0, "first_suspension_days": 60},
    "reading": None,
}
_DRAFT = {
    "outcome": "unsupported",
    "reasons": "No document shows the price claimed for that gas day.",
    "departure_reason": "The quote is for another hub.",
}
_CURVE = [{"mw": mw, "btu_per_kwh": rate} for mw, rate in (("10", "8000"), ("40", "7700"))]

QUERIES: dict[str, Json] = {"deadline_retrieve": {"date": "2025-11-21", "days": 5}}
_UPLIFT_HOUR = {"start": "2025-07-15T10:00:00-07:00", "minutes": 60, "market": "IFM", "committed_by": "caiso"}
_UPLIFT_DAY = {
    "pmin": "50",
    "tolerance_mw": "5",
    "bids": {"start_up": "3600", "minimum_load": "2400", "energy": [{"to_mw": "80", "price": "40"}]},
    "intervals": [{**_UPLIFT_HOUR, "mw": "80", "lmp": "45"}],
}
REQUESTS: dict[str, Json] = {
    "amendments_create": {"title": "A stricter screen", "pack": "audit_candidates"},
    "amendments_parameters_preview_create": _NEW_VALUE,
    "amendments_parameters_create": {**_NEW_VALUE, "docket": "DEMO-0002"},
    "amendments_revisions_create": {"title": "A stricter screen for comparing peers"},
    "market_days_create": {"file": [BY_FORMAT["binary"]], "hours": 24},
    "shadow_runs_create": {"market_day": 7, "gap": "0.001", "seconds": 300, "mitigate": True},
    "shadow_runs_again_create": {"gap": "0.001", "seconds": 600},
    "cases_pricings_create": {"gap": "0.001", "seconds": 300},
    "requests_create": _ASKED,
    "requests_preview_create": _ASKED,
    "requests_batch_create": {"requests": [_ASKED]},
    "locker_create": {"sha256": ["5f2b1c0a9d7e48c3b6a1f04e8d92c7355a0be6147c39d8f2e41b7a60c95d3e18"]},
    "manual_requests_create": {
        **_TERMS,
        "bid_types": ["minimum_load"],
        "fuel_price": "3.00",
        "includes_imbalance_penalties": False,
        **_QUOTE,
        "dated": ["2025-12-16"],
        "gas_day": ["2025-12-17"],
    },
    "same_day_updates_create": {
        "region": "FRDEMO",
        "trading_day": "2025-12-16",
        "exchange_price": "3.00",
        "reason": "Same-day trades are well above the index.",
    },
    "same_day_updates_withdraw_create": {"region": "FRDEMO", "trading_day": "2025-12-16", "reason": "Prices fell."},
    "monday_liquidity_create": {
        "region": "FRDEMO",
        "trading_day": "2025-12-22",
        "average_volume": "30000",
        "transactions": 8,
        "reason": "As the exchange published them.",
    },
    "audits_create": {"requests": [41], "message": "Please send the calculation and the quotes behind this request."},
    "cases_documents_create": {**_QUOTE, "dated": ["2025-11-17"], "gas_day": ["2025-11-18"]},
    "cases_documents_describe_create": {"reason": "The price was mistyped.", "price": "3.55"},
    "cases_documents_replace_create": {"reason": "The supplier corrected its quote.", **_QUOTE},
    "cases_facts_create": {"requests": [{"id": 41, "caiso_price": "2.50"}]},
    "cases_draft_create": _DRAFT,
    "cases_adr_outcome_create": {"outcome": "upheld", "award": "The determination stands."},
    "assess_create": {
        "as_of": "2025-11-24T09:00:00-08:00",
        "cases": [{"id": "A", "kind": "reference_level_audit", **_UNIT, "events": [_OPENED]}],
    },
    "review_create": {
        "calculations": 1,
        "requests": [
            {
                "id": "R1",
                "market": "DAM",
                "trading_day": "2025-07-13",
                "submitted_at": "2025-07-11T09:00:00-07:00",
                "requested_amount": "380",
                "recomputed_cost": "380",
                "claimed_price": "3.50",
                "caiso_price": "2.50",
                "includes_imbalance_penalty": False,
            }
        ],
        "documents": [
            {
                "id": "D1",
                "kind": "invoice",
                "made_at": "2025-07-11T07:00:00-07:00",
                "backed_denied_request": False,
                "lines": [{"gas_day": "2025-07-12", "last_gas_day": "2025-07-14", "price": "3.50"}],
            }
        ],
    },
    "clear_create": {
        "intervals": [{"minutes": 60}],
        "network": {"nodes": [{"id": "A"}]},
        "loads": [{"node": "A", "mw": ["40"]}],
        "resources": [{"id": "G1", "node": "A", "pmax": "50", "bids": [{"energy": [{"to_mw": "50", "price": "20"}]}]}],
    },
    "uplift_create": _UPLIFT_DAY,
    "cases_uplift_create": _UPLIFT_DAY,
    "opportunity_cost_create": {
        "resource": {"pmin": "50", "pmax": "100", "variable_cost": "30", "min_load_cost": "2000", "start_cost": "300"},
        "lmps": ["20", "50", "60", "30", "55", "45", "10", "10", "10", "48", "20", "20"],
        "limits": [{"id": "year", "kind": "starts", "remaining": "3"}],
    },
    "levels_create": {
        "trading_day": "2020-07-08",
        "market": "RTM",
        "prices": {"gas_commodity": "2.00", "gas_transport": "0.50"},
        "resource": {"fuel": "gas", "min_load_other_costs": "100", "energy_om": "2", "heat_rate_curve": _CURVE},
    },
}
REQUESTS["generated_bid_create"] = {**REQUESTS["levels_create"], "obligation": {"adequacy_mw": "40"}}
REQUESTS["resources_generated_bid_create"] = {
    "trading_day": "2025-12-17",
    "market": "DAM",
    "obligation": {"adequacy_mw": "40"},
}
REQUESTS |= {
    f"{name}_preview_create": REQUESTS[f"{name}_create"]
    for name in ("same_day_updates", "same_day_updates_withdraw", "monday_liquidity")
}


def _event(type: str, label: str, at: str, actor: str, role: str, data: Json, internal: bool = False) -> Json:
    when = {"at": f"{at}:00-08:00", "recorded_at": f"{at}:00-08:00"}
    return {"type": type, "label": label, **when, "actor": actor, "role": role, "internal": internal, "data": data}


_TRADER = ("example-coordinator", "coordinator")
# Each is laid over the example made from the schema, so a field that is added later still shows.
ANSWERS: dict[str, Json] = {
    "audits_create": _CASE,
    "cases_retrieve": _CASE,
    "cases_response_create": _event(
        "responded", "Response submitted", "2025-12-02T16:30", *_TRADER, {"statement": "The quote is attached."}
    ),
    "cases_draft_create": _event(
        "determination_drafted", "Determination drafted", "2025-12-12T10:00", "auditor", "auditor", _DRAFT, True
    ),
    "cases_countersignature_create": _event(
        "determined", "Determination issued", "2025-12-15T14:00", "audit-lead", "audit_lead", {"outcome": "unsupported"}
    ),
    "cases_adr_request_create": _event(
        "adr_requested", "ADR requested", "2025-12-19T14:00", *_TRADER, {"grounds": "The invoice shows the price."}
    ),
    "cases_adr_outcome_create": _event(
        "adr_resolved", "ADR ended", "2026-01-28T14:00", "adr-administrator", "adr_administrator", {"outcome": "upheld"}
    ),
    "eligibility_retrieve": {
        "eligible": False,
        "barred_until": _BAR["ends"],
        "suspensions": [{"case": 12, "reference": _CASE["reference"], "section": _SUSPENDS["section"], **_BAR}],
        "trace": [_SUSPENDS],
    },
    "assess_create": {"cases": [{"id": "A", **_AWAITING, "trace": [_CLOCK]}]},
    "review_create": {"recommendation": "supported", "requests": [{"id": "R1", "result": "pass", "relies_on": ["D1"]}]},
    "clear_create": {
        "statement": STATEMENT,
        "status": "optimal",
        **{"objective": "800.00", "bound": "800.00", "gap": "0", "penalty_cost": "0.00", "solver": "HiGHS 1.16.1"},
        "schedule": [{"resource": "G1", "interval": 1, "on": True, "mw": "40"}],
        "lmps": [{"node": "A", "interval": 1, "price": "20.00000"}],
        **{name: [] for name in ("lap_prices", "reserve_prices", "constraints", "relaxations", "notes")},
    },
    "opportunity_cost_create": {
        "profit": "7400.00",
        "limits": [{"id": "year", "opportunity_cost": "200.00"}],
        "adders": {"starts": "200.00"},
    },
    "levels_create": {
        "minimum_load": {"cost": "300.00", "default": "375.00", "threshold": "395.00"},
        "energy": [{"from_mw": "10", "to_mw": "40", "cost": "21.00", "default": "23.10", "threshold": "24.77"}],
        "start_up": [],
        "configurations": [],
        "transitions": [],
    },
}


def add_written_examples(result: Json, **_: Any) -> Json:
    for _path, _method, operation in operations(result):
        name = operation["operationId"]
        for parameter in operation.get("parameters", ()):
            if parameter["name"] in QUERIES.get(name, ()):
                parameter["example"] = QUERIES[name][parameter["name"]]
        if name in REQUESTS:
            for media in operation["requestBody"]["content"].values():
                media["example"] = REQUESTS[name]
        if name in ANSWERS:
            media = operation["responses"][min(operation["responses"])]["content"]["application/json"]
            media["example"] = media["example"] | ANSWERS[name]
    return result
