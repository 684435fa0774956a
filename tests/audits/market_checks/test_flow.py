"""Upload, run, review, export, and open a case."""

import csv
import io

import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse

from audits.cases.models import Case
from audits.market_checks.models import Finding, Review, Run
from audits.market_checks.services import running, spool
from compliance.evidence.storage import inventory
from compliance.ledger.models import Action
from compliance.ledger.verification import verify
from compliance.rulebook.models import PackVersion
from rules.screening import catalogue
from rules.screening.check import Topic
from tests.world import unguarded


def test_staff_go_from_a_file_to_a_case_by_page(world, bids):
    auditor = world.browser(world.auditor)
    assert reverse("check", args=["bid-limits"]) in auditor.get(reverse("checks")).text
    page = auditor.post(reverse("check", args=["bid-limits"]), {"file": bids()}, follow=True)
    run = Run.objects.get()
    assert [row["finding"].result["id"] for row in page.context["rows"]] == ["C", "B", "=D", "A"]
    worst, lead, *_ = (row["finding"] for row in page.context["rows"])
    assert "above the maximum of $250.00" in auditor.get(worst.get_absolute_url()).text

    dismiss = f"{reverse('findings-dismiss', args=[run.pk])}?finding={lead.pk}"
    assert auditor.post(dismiss, {"reason": " "}).status_code == 400
    auditor.post(dismiss, {"reason": "Verified <since>."})
    assert "Verified &lt;since&gt;." in auditor.get(lead.get_absolute_url()).text

    opens = f"{reverse('findings-open', args=[run.pk, 'market_inquiry'])}?finding={worst.pk}"
    assert opens in auditor.get(reverse("findings-kinds", args=[run.pk]), {"finding": worst.pk}).text
    offered = auditor.get(opens).context["form"].initial
    said = {name: offered[name] for name in ("coordinator", "resource", "grounds")}
    auditor.post(opens, said)
    page = auditor.post(opens, said, follow=True)  # a double click
    case = Case.objects.get()
    assert case.coordinator == world.sc1
    assert case.resource == world.unit1
    assert Review.objects.count() == 2
    assert worst.get_absolute_url() in page.text

    exported = auditor.get(run.get_absolute_url(), {"export": "csv"}).getvalue().decode("utf-8-sig")
    assert [(r["ID"], r["Price"], r["Review"], r["Reason or case"]) for r in csv.DictReader(io.StringIO(exported))] == [
        ("C", "275", "Case opened", case.reference),
        ("B", "1250", "Dismissed", "Verified <since>."),
        ("'=D", "", "To review", ""),
        ("A", "48.25", "", ""),
    ]
    assert "Choose from 1 to" in auditor.get(reverse("findings-dismiss", args=[run.pk]), follow=True).text


def test_the_coordinator_learns_of_an_inquiry_only_when_staff_write(world, ids):
    auditor, trader = world.api(world.auditor), world.api(world.trader)
    opened = auditor.post("/api/v1/findings/open-case/", {"findings": [ids["B"], ids["C"]]})
    assert opened.status_code == 201
    case = Case.objects.get()
    address = f"/api/v1/cases/{case.pk}/"
    assert trader.get(address).status_code == 404
    world.browser(world.auditor).post(reverse("case-step", args=[case.pk, "staff_wrote"]), {"text": "Please explain."})
    page = world.browser(world.trader).get(case.get_absolute_url()).text
    assert "Please explain." in page
    for text in (page, trader.get(address).text, trader.get(f"{address}events/").text):
        assert "275" not in text
        assert "Bid caps" not in text


def test_another_kind_of_case_gets_the_findings_as_an_internal_note(world, ids, clock):
    clock("2025-07-17 09:00")
    dates = {"violation_date": "2025-07-15", "discovered_on": "2025-07-16"}
    asked = {"findings": [ids["C"]], "kind": "rules_of_conduct"}
    opening = {"rule": "37.5.1_accurate_information", "summary": "A false price.", **dates}
    auditor = world.api(world.auditor)
    assert auditor.post("/api/v1/findings/open-case/", asked).status_code == 400
    answer = auditor.post("/api/v1/findings/open-case/", asked | {"opening": opening, "resource": "UNIT 1"})
    assert answer.status_code == 201, answer.text
    note = Case.objects.get(kind="rules_of_conduct").events.get(type="note_added")
    assert note.internal
    assert "above the maximum of $250.00" in note.data["text"]


def test_the_api_reviews_all_or_nothing(world, run, ids):
    auditor = world.api(world.auditor)

    def dismiss(*names, reason="Known."):
        return auditor.post("/api/v1/findings/dismiss/", {"findings": [ids[n] for n in names], "reason": reason})

    assert "nothing to dismiss" in dismiss("B", "A").text
    assert not Review.objects.exists()
    dismiss("B")
    assert [review["reason"] for review in dismiss("B", reason="Again.").json()[0]["reviews"]] == ["Known."]
    mixed = auditor.post("/api/v1/findings/open-case/", {"findings": [ids["B"], ids["=D"]]})
    assert "Name the Scheduling Coordinator" in mixed.text
    assert auditor.post("/api/v1/findings/open-case/", {"findings": [ids["B"]]}).status_code == 201
    assert "already in a case" in dismiss("B").text
    left = auditor.get("/api/v1/findings/", {"run": run.pk, "state": "open"}).json()["results"]
    assert [each["result"]["id"] for each in left] == ["C", "=D"]
    assert auditor.get(f"/api/v1/check-runs/{run.pk}/export/", {"export": "xlsx"}).getvalue().startswith(b"PK")


def test_a_coordinators_run_is_its_own(world, run, ids, bids, monkeypatch):
    trader, logged = world.api(world.trader), Action.objects.count()
    own = trader.post("/api/v1/check-runs/", {"check": "bid-limits", "file": bids()}, format="multipart").json()
    assert (own["coordinator"], own["status"], own["outcome"]["counts"]["difference"]) == ("SC1", "finished", 1)
    assert trader.get(f"/api/v1/check-runs/{own['id']}/file/").getvalue() == bids().read()
    assert Action.objects.count() == logged
    assert "Dismiss" not in world.browser(world.trader).get(reverse("check-run", args=[own["id"]])).text
    finding = Finding.objects.filter(run=own["id"]).first()
    for other in (world.auditor, world.lead, world.rival):
        for route in (f"check-runs/{own['id']}/", f"check-runs/{own['id']}/file/", f"findings/{finding.pk}/"):
            assert world.api(other).get(f"/api/v1/{route}").status_code == 404
    assert world.api(world.lead).post("/api/v1/findings/open-case/", {"findings": [finding.pk]}).status_code == 404
    assert [each["id"] for each in trader.get("/api/v1/check-runs/").json()["results"]] == [own["id"]]
    assert trader.post("/api/v1/findings/dismiss/", {"findings": [finding.pk], "reason": "No."}).status_code == 403
    assert world.api(world.administrator).get("/api/v1/check-runs/").status_code == 403
    monkeypatch.setattr(catalogue.check_named("bid-limits"), "topic", Topic.MARKET_POWER)
    assert world.browser(world.trader).get(reverse("check", args=["bid-limits"])).status_code == 403


def test_a_refused_file_is_explained_and_nothing_is_stored(world, bids):
    address, auditor = reverse("check", args=["bid-limits"]), world.browser(world.auditor)
    page = auditor.post(address, {"file": bids("E,SC1,UNIT 1,2025-07-15,energy,cheap\n")})
    assert (page.status_code, "&#x27;cheap&#x27; is not a number" in page.text) == (400, True)
    assert "This should be a date" in auditor.post(address, {"file": bids(), "set_section_effective": "soon"}).text
    assert not Run.objects.exists()


def test_only_compliant_rows_are_ever_left_out(world, bids, monkeypatch):
    monkeypatch.setattr(spool, "COMPLIANT_KEPT", 2)
    more = "X,SC1,UNIT 1,2025-07-15,ruc,1\n" * 3 + "Y,SC1,UNIT 1,2025-07-15,ruc,-1\n"
    run = running.start("bid-limits", bids(more), by=world.auditor)
    assert (run.outcome.counts["compliant"], run.outcome.kept) == (4, 6)
    assert [finding.result["id"] for finding in run.findings.filter(rank=0)] == ["C", "Y"]


def test_a_run_keeps_its_file_and_packs_and_a_changed_finding_is_caught(world, run, ids):
    [pack] = run.outcome.packs
    assert PackVersion.objects.get(pk=pack["digest"]).version == 2
    assert run.sha256 in inventory.referenced()
    world.api(world.auditor).post("/api/v1/findings/dismiss/", {"findings": [ids["B"]], "reason": "Known."})
    assert verify().problems == []
    with pytest.raises(IntegrityError), transaction.atomic():
        Finding.objects.update(rank=4)
    with unguarded():
        Finding.objects.filter(pk=ids["C"]).update(rank=4)
    assert verify().problems == [f"The findings of market check run {run.pk} are not those that were sealed."]


def test_a_run_says_which_known_amendments_its_rows_rest_on(world, run, client):
    [caution] = run.outcome.cautions
    assert "ER24-2168" in caution
    assert [f.result["id"] for f in run.findings.all() if f.result["cautions"] == [caution]] == ["B"]
    client.force_login(world.auditor)
    assert "Caution, for some rows." in client.get(run.get_absolute_url()).text
