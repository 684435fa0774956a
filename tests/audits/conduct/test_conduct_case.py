"""A case from start to finish, by page and by API, and what the coordinator may see of it."""

import csv
import io
import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.utils import timezone

from audits.cases.models import Case
from audits.cases.services.sweep import sweep
from audits.conduct.services.opening import KIND, opening_url
from audits.correspondence.models import Letter
from audits.correspondence.services import issue_feed
from compliance.ledger.verification import verify
from compliance.notices.models import Notice
from tests.audits.dossiers.zips import Dossier
from tests.conduct import answered, decide, heard, opened, status, step
from tests.world import refusal


def post(browser, address, **fields):
    response = browser.post(address, fields)
    assert response.status_code == 302, re.sub(r"\s+", " ", response.text.partition("<main")[2])[:2000]
    return response.url


def test_an_overdue_audit_response_is_taken_up_and_penalised_through_the_pages(world, clock):
    audit = world.opened()  # the response is due on 2025-12-02
    auditor, lead, trader = map(world.browser, (world.auditor, world.lead, world.trader))
    take_up = f"/cases/{audit.pk}/take-up/"
    clock("2025-12-02 23:59")
    assert take_up not in auditor.get(audit.get_absolute_url()).text
    assert auditor.get(take_up).status_code == 409

    clock("2025-12-09 10:00")
    sweep()
    assert not Case.objects.filter(kind=KIND).exists()
    assert take_up in auditor.get(audit.get_absolute_url()).text
    assert take_up not in trader.get(audit.get_absolute_url()).text
    form = auditor.get(take_up).url
    assert re.search(r'value="37.6.3_audit_materials"[^>]* checked', auditor.get(form).text)
    page = post(auditor, form, **dict(parse_qsl(urlsplit(form).query)))
    assert auditor.get(take_up).url == page
    assert "the days late are not known" in auditor.get(page).text

    post(auditor, f"{page}steps/delay_entered/", late_until="2025-12-08")
    post(auditor, f"{page}steps/notice_given/", details="The response in the audit was late.")
    post(trader, f"{page}steps/evidence_presented/", statement="A flood.", excuse="uncontrollable_force")
    post(auditor, f"{page}steps/excuse_decided/", excuse="uncontrollable_force", days=2, reasons="A private reason.")
    assert "4,000" not in trader.get(page).text
    post(auditor, f"{page}steps/results_notified/", findings="Six days late, two of them excused.")
    assert "4,000" in trader.get(page).text

    clock("2026-01-08 23:59")
    lead, auditor, trader = map(world.browser, (world.lead, world.auditor, world.trader))
    assert "until the end of Jan 8, 2026" in lead.get(f"{page}sanction/").text
    clock("2026-01-09 00:00")
    assert "4 days at $1,000.00" in lead.get(f"{page}sanction/").text
    said = {"sanction": "penalty", "findings": "As notified.", "officer": "The CFO"}
    assert auditor.post(f"{page}sanction/", said | {"amount": "4000.00"}).status_code == 403
    assert "Read the working again" in lead.post(f"{page}sanction/", said | {"amount": "6000.00"}).text
    post(lead, f"{page}sanction/", **said, amount="4000.00")
    seen = trader.get(page).text
    assert "A penalty of $4,000.00" in seen
    assert "early edition" in seen
    assert "A private reason" not in seen

    post(auditor, f"{page}steps/assessed/", amount="4,000.00")
    post(auditor, f"{page}steps/paid/", amount="4000")
    assert status(Case.objects.get(kind=KIND)) == "closed"
    exported = b"".join(trader.get("/penalties/?export=csv").streaming_content).decode("utf-8-sig")
    [line] = csv.DictReader(io.StringIO(exported))
    assert [line[name] for name in ("Charge code", "Coordinator", "Trade date", "Amount")] == [
        "1591",
        "SC1",
        "2025-12-02",
        "4000.00",
    ]
    assert auditor.get("/penalties/?export=xlsx&code=1591").status_code == 200
    assert "4,000" not in world.browser(world.rival).get("/penalties/").text
    assert Letter.objects.filter(case__kind=KIND).count() == 3
    assert verify().problems == []


def test_a_tripled_penalty_waits_for_ferc_and_is_appealed_through_the_api(world, clock):
    clock("2025-09-10 10:00")
    auditor, lead, trader = map(world.api, (world.auditor, world.lead, world.trader))
    said = {"rule": "37.2.1_operating_order", "violation_date": "2025-09-06", "discovered_on": "2025-09-06"}
    case = auditor.post(
        f"/api/v1/case-kinds/{KIND}/open/", {"resource": "UNIT 1", "summary": "No response.", **said}
    ).json()
    at = f"/api/v1/cases/{case['id']}/"

    def take(client, event, **fields):
        response = client.post(f"{at}steps/{event}/", fields)
        assert response.status_code == 201, response.json()
        return auditor.get(at).json()

    def determine(amount):
        return lead.post(
            f"{at}sanction/", {"sanction": "penalty", "amount": amount, "findings": "So.", "officer": "CEO"}
        )

    take(auditor, "notice_given", details="The order of September 6.")
    take(auditor, "results_notified", findings="The unit did not start.")
    assert take(trader, "responded", statement="We tried.", complete=True)["status"] == "to_determine"
    assert refusal(determine("5000")) == (409, "order-facts-needed")
    take(auditor, "order_facts_entered", manual_instruction=True, system_emergency=True, energy_mwh="40", lmp="150")
    proposed = auditor.get(f"{at}sanction/").json()["proposed"]
    assert (proposed["amount"], proposed["before_tripling"]) == ("18000.00", "6000.00")
    assert trader.get(f"{at}sanction/").json() == {"determined": None, "proposed": None, "problem": None}
    assert refusal(determine("18000")) == (409, "enhancement-waits-for-ferc")
    take(auditor, "results_notified", findings="The unit did not start, in an emergency.")
    take(trader, "responded", statement="We tried.", complete=True)

    referred = take(auditor, "referred", ground="emergency_enhancement", reasons="Tripled.")
    assert referred["deadlines"]["discovery_limit"] == {"due": "2026-09-06", "state": "tolled"}
    clock("2026-10-10 10:00")  # 395 days later
    answer = take(auditor, "ferc_decided", outcome="enhancement_approved")
    assert answer["deadlines"]["discovery_limit"] == {"due": "2027-10-06", "state": "open"}
    assert determine("18000").status_code == 201
    assert refusal(determine("18000")) == (409, "nothing-to-revise")
    assert refusal(auditor.post(f"{at}steps/assessed/", {"amount": "6000"})) == (409, "statement-differs")
    take(auditor, "assessed", amount="18000")

    assert take(trader, "appealed", grounds="Inadvertent.")["status"] == "under_appeal"
    assert [line["payment_tolled"] for line in trader.get("/api/v1/penalties/").json()["results"]] == [True]
    assert refusal(auditor.post(f"{at}steps/paid/", {"amount": "18000"})) == (409, "order-of-paid")
    assert take(auditor, "appeal_decided", outcome="modified", amount="12000")["status"] == "awaiting_payment"
    assert take(auditor, "paid", amount="12000")["status"] == "closed"
    charged = [(line["code"], line["amount"]) for line in trader.get("/api/v1/penalties/").json()["results"]]
    assert charged == [(1591, "-6000.00"), (1591, "18000.00")]
    assert verify().problems == []


def test_taking_up_by_api_is_for_staff_and_happens_once(world, clock):
    audit = world.responded(at="2025-12-05 09:00")
    clock("2025-12-09 10:00")
    address = f"/api/v1/cases/{audit.pk}/take-up/"
    assert world.api(world.trader).post(address).status_code == 403
    first, second = (world.api(staff).post(address).json() for staff in (world.auditor, world.lead))
    assert first["id"] == second["id"]
    assert first["subject"] == {"rule": "37.6.3_audit_materials", "violation_date": "2025-12-02"}


def test_a_hidden_investigation_leaks_nowhere(world, clock):
    clock("2025-06-02 10:00")
    trader, api = world.browser(world.trader), world.api(world.trader)
    case = opened(world, resource=world.unit1)
    manipulation = opened(world, "37.7_market_manipulation", resource=world.unit1)
    step(world, case, "excuse_decided", excuse="no_excuse", reasons="None.")
    step(world, manipulation, "referred", ground="market_manipulation", reasons="Wash trades.")
    step(world, manipulation, "ferc_decided", outcome="closed_with_no_sanction")
    pages = [
        "/",
        "/cases/",
        "/cases/?export=csv",
        "/inbox/",
        "/penalties/",
        "/search/?q=UNIT",
        world.unit1.get_absolute_url(),
    ]
    for moment in ("2025-06-02 10:00", "2026-05-29 10:00", "2026-06-04 10:00"):  # a reminder, then the limit
        clock(moment)
        sweep()
        trader = world.browser(world.trader)
        feed = urlsplit(issue_feed(world.trader, timezone.now())).path
        answers = [*map(trader.get, [*pages, feed]), *map(api.get, ["/api/v1/cases/", "/api/v1/notices/"])]
        for response in answers:
            assert response.status_code == 200, response.request["PATH_INFO"]
            assert b"ROC-" not in (b"".join(response.streaming_content) if response.streaming else response.content)
    assert case.get_absolute_url() not in trader.get(f"/search/?q={case}", follow=True).text
    for part in (
        "",
        "sanction/",
        "meter-data/",
        "meter-hours/",
        "take-up/",
        "dossier/",
        "upload/",
        "steps/coordinator_wrote/",
    ):
        assert trader.get(f"/cases/{case.pk}/{part}").status_code == 404, part
    for part in ("", "events/", "sanction/", "documents/", "steps/"):
        assert api.get(f"/api/v1/cases/{case.pk}/{part}").status_code == 404, part
    assert status(case) == "closed"
    assert not Letter.objects.exists()
    told = set(Notice.objects.values_list("address", flat=True))
    assert told
    assert not told & {world.trader.email, world.sc1.email}


def test_manipulation_is_only_referred_and_fercs_penalty_is_settled(world, clock):
    clock("2025-06-02 10:00")
    case = opened(world, "37.7_market_manipulation", "2019-01-01", discovered_on="2020-01-01")
    lead, at = world.api(world.lead), f"/api/v1/cases/{case.pk}/sanction/"
    said = {"sanction": "penalty", "amount": "250000", "findings": "FERC's order.", "officer": "CEO"}
    assert refusal(lead.post(at, said)) == (409, "manipulation-is-for-ferc")
    step(world, case, "referred", ground="market_manipulation", reasons="Wash trades.")
    step(world, case, "ferc_decided", outcome="sanction_set", amount="250000")
    assert lead.post(at, said).status_code == 201
    step(world, case, "assessed", amount="250000")
    assert status(case) == "awaiting_payment"


def test_fercs_review_of_an_obligation_tolls_the_days(world, clock):
    clock("2025-06-02 10:00")
    case = answered(world, "37.6.2_investigation_information", "2025-03-03")
    api, at = world.api(world.lead), f"/api/v1/cases/{case.pk}/"
    assert refusal(api.post(f"{at}steps/review_recorded/", {"sought_on": "2025-03-04"})) == (
        409,
        "review-sought-too-late",
    )
    step(world, case, "review_recorded", sought_on="2025-03-01")
    step(world, case, "delay_entered", late_until="2025-04-05")
    said = {"sanction": "penalty", "amount": "3000", "findings": "Late.", "officer": "CEO"}
    assert refusal(api.post(f"{at}sanction/", said)) == (409, "wait-for-the-review")
    step(world, case, "review_recorded", sought_on="2025-03-01", resolved_on="2025-03-31")  # now due on April 2
    heard(world, case)
    assert api.post(f"{at}sanction/", said).status_code == 201


def test_a_mistaken_opening_is_corrected_and_its_limits_move(world, clock):
    clock("2025-06-02 10:00")
    case = opened(world)
    right = {"rule": "37.4.2_outage_approval", "violation_date": "2025-02-01", "summary": "An outage."}
    api, at = world.api(world.auditor), f"/api/v1/cases/{case.pk}/"
    too_late = api.post(f"{at}steps/opening_corrected/", right | {"discovered_on": "2025-03-03"})
    assert refusal(too_late) == (409, "investigation-too-late")
    step(world, case, "opening_corrected", **right, discovered_on="2025-03-04")
    found = api.get(at).json()
    assert (found["subject"]["rule"], found["deadlines"]["discovery_limit"]["due"]) == (right["rule"], "2026-03-04")


@pytest.mark.parametrize(("written", "rule"), [("Section 37.5.1", "37.5.1_accurate_information"), ("37.4", None)])
def test_a_link_fills_in_what_it_can(db, written, rule):
    query = dict(parse_qsl(urlsplit(opening_url(coordinator="SC1", rule=written, summary="A & B")).query))
    assert (query.get("rule"), query["summary"], query["coordinator"]) == (rule, "A & B", "SC1")


def test_both_copies_of_the_dossier_verify(world, clock, tmp_path):
    clock("2025-06-02 10:00")
    case = answered(world, "37.2.1_operating_order")
    step(world, case, "order_facts_entered", manual_instruction=True, system_emergency=True)
    heard(world, case)
    step(world, case, "referred", ground="emergency_enhancement", reasons="A private reason.")
    step(world, case, "ferc_decided", outcome="enhancement_approved")
    decide(world, case)
    for user in (world.lead, world.trader):
        dossier = Dossier(world.browser(user).get(f"/cases/{case.pk}/dossier/").getvalue(), tmp_path)
        verdict = dossier.verdict()
        assert (verdict["authentic"], verdict["checked"]["events replayed"]) == (True, 12 if user == world.lead else 8)
        assert "multiplied by 3" in dossier.pdf_text
        assert ("A private" in dossier.all_text) == (user == world.lead)
