import html
import re
from datetime import date

import pytest
from django.core.management import call_command

from audits.amendments.models import Draft
from audits.amendments.services import planning, publishing
from compliance.notices.models import Notice
from compliance.rulebook.selectors import library
from rules.amending.trial import in_this_process
from tests.amending import AUDIT, SCREENS, checked, drafted, edited, published, text_of, with_values

API = "/api/v1/amendments/"


@pytest.fixture(autouse=True)
def _today(clock, monkeypatch):
    clock("2025-11-20 08:00")
    for module in (planning, publishing):
        monkeypatch.setattr(module, "in_child", in_this_process)


def filled(page):
    """What a browser would send from the page as it is."""
    sent = {}
    for tag in re.findall(r"<input [^>]*name=[^>]*>", page.text.partition("<main")[2]):
        said = dict(re.findall(r'(\w+)="([^"]*)"', tag))
        if said.get("type") not in {"radio", "checkbox", "file"} or " checked" in tag:
            sent[said["name"]] = html.unescape(said.get("value", ""))
    sent |= re.findall(r'(?s)<select name="([^"]+)".*?value="(\w+)" selected', page.text)
    boxes = re.findall(r"(?s)<textarea[^>]*>\n(.*?)</textarea>", page.text)
    return sent | ({"text": [html.unescape(each).replace("\n", "\r\n") for each in boxes]} if boxes else {})


def test_sixty_days_become_ninety_from_the_form_to_a_suspension(world, clock):
    analyst, lead = world.browser(world.administrator), world.browser(world.lead)
    address = f"/amendments/parameters/{AUDIT}/"
    assert address in analyst.get(f"/rules/{AUDIT}/", follow=True).text
    typed = {"value-first_suspension_days": "90", "effective": "2025-11-21", "docket": "DEMO-90"}
    page = analyst.post(address, filled(analyst.get(address)) | typed)
    assert "4 examples to confirm" in page.text
    assert "<del>Mar 6, 2026 09:00 PST</del></td><td><ins>Apr 5, 2026 09:00 PDT</ins>" in page.text
    assert not Draft.objects.exists()

    saved = analyst.post(address, filled(page) | {"save": ""}).url
    assert {(each.user, each.path) for each in Notice.objects.all()} == {(world.lead, saved), (world.other_lead, saved)}
    draft = lead.get(saved).text
    assert re.search(r"Gives: case B, suspension, ends</th>\s*<td><del>Mar 6, </del>2026", draft)
    assert draft.count("(as it stood, it would now fail)") == 4
    assert "An earlier example would now fail" not in draft
    assert lead.post(saved, filled(lead.get(saved)) | {"confirmed": "on"}).status_code == 302

    pack = library(fresh=True).in_force(AUDIT, date(2025, 11, 21))
    assert (pack.version, pack.file.docket) == (2, "DEMO-90")
    assert set(re.findall(r"(?m)^ *#.*", text_of(AUDIT))) <= set(pack.source.text.split("\n"))
    case = world.failed()
    clock("2025-12-16 08:00")
    suspension = world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/").json()["suspension"]
    assert (suspension["days"], suspension["ends"]) == (90, "2026-03-15T14:00:00-07:00")
    call_command("verify")


def test_an_example_that_would_flip_has_no_answer_until_the_analyst_gives_one(world):
    analyst, address = world.browser(world.administrator), f"/amendments/parameters/{SCREENS}/"
    form = filled(analyst.get(address)) | {"effective": "2026-01-01", "docket": "DEMO-1"}
    assert "Change at least one value" in analyst.post(address, form).text
    assert "should be from 1 to 366" in analyst.post(address, form | {"value-frequent_days": "0"}).text
    page = analyst.post(address, form | {"value-frequent_days": "12"})
    assert filled(analyst.post(address, filled(page) | {"back": ""}))["value-frequent_days"] == "12"
    page = analyst.post(address, filled(page) | {"save": ""})
    assert (page.status_code, "each example: “ten days”." in page.text) == (400, True)
    key = re.search(r'name="(\w+)-move" value="twelve days"', page.text)[1]
    analyst.post(address, filled(page) | {"save": "", key: "move"})
    assert Draft.objects.get().review.report.passes


def test_the_form_gives_back_the_values_that_it_shows(world):
    analyst = world.browser(world.administrator)
    for name in ("manual_requests", "bid_limits", "reasonableness_thresholds"):  # times, dates, money and choices
        address = f"/amendments/parameters/{name}/"
        form = filled(analyst.get(address)) | {"effective": "2026-01-01", "docket": "DEMO-1"}
        assert "Change at least one value" in analyst.post(address, form).text


def test_the_api_previews_and_drafts(world):
    api = world.api(world.administrator)
    terms = {"pack": AUDIT, "values": {"first_suspension_days": 90}, "effective": "2026-01-01"}
    preview = api.post(f"{API}parameters/preview/", terms).json()
    assert preview["examples"][0]["details"] == [{"term": "Days", "before": "60", "after": "90"}]
    terms["docket"] = "DEMO-90"
    assert api.post(f"{API}parameters/", terms).status_code == 400
    terms["examples"] = {each["key"]: {"action": "update"} for each in preview["examples"]}
    draft = api.post(f"{API}parameters/", terms).json()
    assert (draft["title"], draft["proposed_docket"]) == ("First suspension days: 60 to 90", "DEMO-90")
    assert (draft["review"]["passes"], draft["hindrance"]) == (True, None)
    assert api.post(f"{API}parameters/", terms).json()["id"] == draft["id"]
    assert Notice.objects.filter(user=world.lead).count() == 1


def test_no_one_is_told_of_a_draft_that_fails(world):
    checked(world, drafted(world, with_values(text_of(SCREENS), frequent_days=12)), "2026-01-01")
    assert not Notice.objects.exists()


def test_the_editor_shows_faults_under_their_lines_and_gives_the_text_back_whole(world):
    text = edited(text_of(SCREENS), "when: {earlier_failures:", "when: {earlier_failure:")
    text = "\n" + edited(text, "match: all", "mtach: all")
    draft, analyst = drafted(world, text, pack=SCREENS), world.browser(world.administrator)
    address = f"/amendments/{draft.pk}/edit/"
    page = analyst.get(address)
    assert re.search(
        r'mtach: all</textarea>\s*</div>\s*<div [^>]*id="line-\d+"><p>[^<]*Did you mean match\?', page.text
    )
    form = filled(page)
    assert len(form["text"]) == 3
    analyst.post(address, form)
    assert draft.revisions.count() == 1
    form["text"] = [
        each.replace("mtach", "match").replace("{earlier_failure:", "{earlier_failures:") for each in form["text"]
    ]
    assert "The text has no fault" in analyst.post(address, form | {"preview": ""}).text
    assert draft.revisions.count() == 1


def test_a_conflict_is_settled_at_its_line(world):
    second = drafted(world, with_values(text_of(SCREENS), fewest_peers=4))
    published(world, drafted(world, with_values(text_of(SCREENS), fewest_peers=3)), "2026-01-01")
    key = checked(world, second, "2026-02-01").report.conflicts[0].key
    analyst, address = world.browser(world.administrator), f"/amendments/{second.pk}/edit/"
    form = filled(analyst.get(address))
    assert form["text"][0].splitlines()[-1].startswith("  fewest_peers:")
    slip = [form["text"][0], form["text"][1].replace("match:", "mtach:")]
    assert filled(analyst.post(address, form | {"text": slip, "preview": ""}))["text"][0] == form["text"][0]
    analyst.post(address, form | {key: "ours", "check": ""})
    assert Draft.objects.get(pk=second.pk).review.report.passes
