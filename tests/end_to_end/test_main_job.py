from datetime import datetime, timedelta

import psutil
import requests

from rules.dates import pacific
from rules.library import shipped
from tests.service import Service, wait_for

RESOURCE = "ALAMIT_7_UNIT 3"


def days_between(start, end):
    start, end = (pacific.wall_clock(datetime.fromisoformat(text)) for text in (start, end))
    return (end - start) / timedelta(days=1)


def test_a_real_resource_is_audited_through_failure_adr_and_a_second_failure(data_folder, real_data):
    service = Service(data_folder)
    service.run("import_data", "resources", next(real_data.glob("*ATL_GEN_CAP_LST*.csv")))
    prices = (real_data / "prc_fuel_FRSCE3_daily_2023-2025_derived.csv").read_bytes()

    def user(name, role, *more):
        return service.api(service.add_user(name, role, *more)["token"])

    with service.serving():
        administrator = user("administrator", "administrator")
        pages = [administrator.get("/resources/", page_size=500)]
        while pages[-1]["next"]:
            pages.append(administrator.get(pages[-1]["next"].removeprefix(administrator.url)))
        assert sum(len(page["results"]) for page in pages) == 1275
        administrator.post("/coordinators/", {"code": "EXMP", "name": "Example Power", "email": "desk@example.com"})
        unit = administrator.get("/resources/", resource_id=RESOURCE)["results"][0]["id"]
        administrator.post(f"/resources/{unit}/assignments/", {"coordinator": "EXMP", "starts": "2020-01-01"})
        auditor, lead, adr = user("auditor", "auditor"), user("lead", "audit_lead"), user("adr", "adr_administrator")
        trader = user("trader", "coordinator", "--coordinator", "EXMP")

        def fail_an_audit(market):
            """80 MMBtu an hour at the $14.81 of that day, plus $100, is $1,284.80. The request adds 25%."""
            terms = {"resource": RESOURCE, "market": market, "trading_day": "2024-01-13", "bid_type": "minimum_load"}
            terms |= {"requested_amount": "1606.00", "fuel_price": "14.81"}
            request = auditor.post("/requests/", {**terms, "submitted_at": "2024-01-12T09:30:00-08:00"})["id"]
            case = f"/cases/{auditor.post('/audits/', {'requests': [request]})['id']}"
            stated = {"kind": ["calculation", "other"], "dated": "2024-01-12", "time_of_day": "08:00"}
            stated |= {"gas_day": "2024-01-13", "price": "14.81"}
            files = [("file", ("calculation.txt", b"(80 x 14.81 + 100) x 1.25")), ("file", ("prices.csv", prices))]
            evidence = trader.post(f"{case}/documents/", data=stated, files=files)[1]["id"]
            assert auditor.get(f"{case}/documents/{evidence}/") == prices
            trader.post(f"{case}/response/")
            facts = {"caiso_price": "7.05", "recomputed_cost": "1284.80", "includes_imbalance_penalty": False}
            judged = {"id": evidence, "accepted_by_auditor": True, "backed_denied_request": False}
            auditor.post(f"{case}/facts/", {"requests": [{"id": request, **facts}], "documents": [judged]})
            (found,) = auditor.get(f"{case}/findings/")["requests"]
            assert found["documents"][0]["result"] == "pass"
            assert [f["rule"] for f in found["findings"] if f["result"] != "pass"] == ["amount-applies-the-multiplier"]
            draft = auditor.post(f"{case}/draft/", {"outcome": "unsupported", "reasons": "It applies the multiplier."})
            lead.post(f"{case}/countersignature/", {"draft": draft["id"]})
            return case, terms

        first, terms = fail_an_audit("DAM")
        bar = trader.get(f"{first}/")["suspension"]
        assert (bar["days"], days_between(bar["starts"], bar["ends"])) == (60, 60)
        (refused,) = trader.post("/requests/", terms, status=409)["errors"]
        assert (refused["reference"], refused["section"], refused["ends"]) == (
            "RLA-000001",
            "30.11.3.5(c)(1)",
            bar["ends"],
        )

        trader.post(f"{first}/adr-request/", {"grounds": "The price was real."})
        pending = trader.get("/eligibility/", coordinator="EXMP", resource=RESOURCE, at="2099-01-01T00:00:00Z")
        assert (pending["eligible"], pending["barred_until"]) == (False, None)
        adr.post(f"{first}/adr-outcome/", {"outcome": "upheld", "award": "The determination stands."})

        second, _ = fail_an_audit("RTM")
        bar = trader.get(f"{second}/")["suspension"]
        assert (bar["days"], days_between(bar["starts"], bar["ends"])) == (180, 180)
        assert trader.get("/eligibility/", coordinator="EXMP", resource=RESOURCE, at=bar["ends"])["eligible"]

        def to_the_desk():
            return sorted(
                mail["Subject"].replace(f" {RESOURCE}", "")
                for mail in service.mail()
                if mail["To"] == "desk@example.com"
            )

        wait_for(lambda: len(to_the_desk()) >= 8)
        steps = ["Audit opened", "Determination issued", "Response submitted"]
        assert to_the_desk() == [
            *(f"RLA-000001: {step}" for step in ["ADR outcome recorded", "ADR requested", *steps]),
            *(f"RLA-000002: {step}" for step in steps),
        ]


def test_the_demo_has_every_state_survives_a_restart_and_leaves_no_process(data_folder):
    service = Service(data_folder)
    with service.serving("--demo"):
        accounts = service.accounts()
        assert requests.get(f"{service.url}/healthz", timeout=10).status_code == 200
        assert accounts["auditor"]["password"] in service.log.read_text()
        cases = service.api(accounts["auditor"]["token"]).get("/cases/")["results"]
        assert "already using" in service.run("serve", "--port", "0", status=1)
        processes = service.processes()
    assert psutil.wait_procs(processes, timeout=10)[1] == []
    assert {case["kind"] for case in cases} == set(shipped().case_kinds)
    audits = [case for case in cases if case["kind"] == "reference_level_audit"]
    assert {c["status"] for c in audits} == {"awaiting_response", "under_review", "adr_window", "adr_pending", "closed"}
    assert {case["suspension"]["days"] for case in cases if case["suspension"]} == {60, 180}
    assert len({account["role"] for account in accounts.values()}) == 5
    with service.serving("--demo"):
        assert service.api(accounts["auditor"]["token"]).get("/cases/")["results"] == cases
    assert "Traceback" not in service.log.read_text()
