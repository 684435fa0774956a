import re

from django.core.files.uploadedfile import SimpleUploadedFile

from audits.cases.models import Case
from audits.request_audits.services.auditing import latest_draft
from compliance.evidence.models import Document
from tests.world import pt

FORMSET = {"form-TOTAL_FORMS": 3, "form-INITIAL_FORMS": 0}


def submit(client, path, data=None):
    """Open the page, then send its form."""
    assert client.get(path).status_code == 200
    response = client.post(path, data or {}, follow=True)
    assert response.redirect_chain, response.text
    return response


def test_an_audit_runs_from_opening_to_adr_outcome_by_pages(world, clock):
    request = world.request()
    clock("2025-11-21 10:00")
    submit(world.browser(world.auditor), f"/requests/{request.pk}/audit/", {"requests": [request.pk]})
    case = Case.objects.get()
    page = case.get_absolute_url()

    clock("2025-12-02 16:30")
    trader = world.browser(world.trader)
    upload = {"form-0-file": SimpleUploadedFile("quote.txt", b"3.50"), "form-0-kind": "quote", "form-0-price": "$3.50"}
    submit(trader, f"{page}upload/", FORMSET | upload)
    assert "Dec 16, 2025" in submit(trader, f"{page}respond/").text

    clock("2025-12-15 14:00")
    auditor = world.browser(world.auditor)
    facts = {f"request-{request.pk}-recomputed_cost": "379.99"}
    submit(auditor, f"{page}facts/", facts)
    assert "exceeds the cost of $379.99" in auditor.get(f"{page}requests/{request.pk}/").text
    submit(auditor, f"{page}draft/", {"outcome": "unsupported", "reasons": "<b>Too high</b>"})
    issued = submit(world.browser(world.lead), f"{page}countersign/", {"draft": latest_draft(case).pk}).text
    assert "Feb 13, 2026 14:00 PST" in issued
    assert "&lt;b&gt;Too high" in issued

    clock("2025-12-19 14:00")
    submit(world.browser(world.trader), f"{page}adr-request/")
    clock("2026-02-01 09:00")
    adr, outcome = world.browser(world.adr), {"outcome": "upheld", "at": "2026-01-28T14:00"}
    assert str(case) in adr.get("/").text
    assert "Mar 25, 2026 14:00 PDT" in adr.post(f"{page}adr-outcome/", {**outcome, "preview": ""}).text
    assert Case.objects.get().suspension.ends is None
    submit(adr, f"{page}adr-outcome/", outcome)
    assert Case.objects.get().suspension.ends == pt("2026-03-25 14:00")


def test_a_refused_form_names_the_section_and_keeps_what_was_typed(world, clock):
    case = world.failed()
    clock("2025-12-23 00:00")
    response = world.browser(world.trader).post(f"/cases/{case.pk}/adr-request/", {"grounds": "Hours of careful work"})
    assert response.status_code == 409
    assert response.context["problem"].rule == "late-adr-request"
    assert "Tariff section 30.11.3.5(b).</p>" in response.text
    assert "Hours of careful work" in response.text


def test_an_upload_with_a_mistake_keeps_its_file(world, clock):
    case = world.opened()
    clock("2025-11-24 09:00")
    trader, path = world.browser(world.trader), f"/cases/{case.pk}/upload/"
    typed = FORMSET | {"form-0-kind": "quote", "form-0-price": "dear"}
    back = trader.post(path, {**typed, "form-0-file": SimpleUploadedFile("quote.txt", b"3.50")})
    assert back.status_code == 400
    ticket = re.search(r'name="form-0-file-kept" value="([^"]+)"', back.text)[1]
    trader.post(path, {**typed, "form-0-price": "3.50", "form-0-file-kept": ticket})
    download = trader.get(f"/cases/{case.pk}/documents/{Document.objects.get().pk}/")
    assert b"".join(download.streaming_content) == b"3.50"


def test_an_administrator_adds_a_user_and_assigns_a_resource(world):
    administrator = world.browser(world.administrator)
    user = {
        "username": "new",
        "role": "coordinator",
        "password1": "a long passphrase",
        "password2": "a long passphrase",
    }
    assert "acts for at least one" in administrator.post("/admin/accounts/user/add/", user).text
    submit(administrator, "/admin/accounts/user/add/", {**user, "coordinators": [world.sc2.pk]})
    assignment = {"coordinator": world.sc2.pk, "starts": "2025-01-01"}
    assert "Example SC2" in submit(administrator, f"/resources/{world.unit1.pk}/assign/", assignment).text
    assert world.browser(world.auditor).post(f"/resources/{world.unit1.pk}/assign/", assignment).status_code == 403
    assert world.browser(world.auditor).get("/admin/", follow=True).status_code == 403
