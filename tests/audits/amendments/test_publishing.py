import re
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import IntegrityError, transaction

from audits.amendments.models import Draft
from audits.amendments.services import drafting, publishing
from compliance.ledger.models import Action
from compliance.rulebook import selectors
from compliance.rulebook.models import PublishedVersion
from compliance.rulebook.selectors import library
from rules.amending.trial import in_this_process
from rules.library import shipped
from tests.amending import NEW_KIND, SCREENS, checked, drafted, edited, published, text_of, with_values

BASE = text_of(SCREENS)
STRICTER = with_values(BASE, fewest_peers=3)
API = "/api/v1/amendments/"


@pytest.fixture(autouse=True)
def _today(clock):
    clock("2025-12-16 08:00")


def detail(response):
    return response.status_code, response.json()["errors"][0]["detail"]


def test_a_new_kind_of_case_is_uploaded_tried_published_and_opened_through_the_api(world):
    administrator, lead = world.api(world.administrator), world.api(world.lead)
    upload = {"title": "Site visits", "file": ContentFile(NEW_KIND.encode("utf-16"), "visit.yaml")}
    address = f"{API}{administrator.post(API, upload, format='multipart').json()['id']}/"
    review = administrator.post(f"{address}reviews/", {"effective": "2025-12-16"}).json()
    assert (review["passes"], review["versions"][0]["examples"]) == (True, 1)
    terms = {"review": review["id"], "effective": "2025-12-16", "docket": "DEMO-7"}
    assert administrator.post(f"{address}publication/", terms).status_code == 403
    assert lead.post(f"{address}publication/", terms | {"effective": "2025-12-17"}).status_code == 409
    assert lead.post(f"{address}publication/", terms).json()["state"] == "published"
    assert lead.post(f"{address}publication/", terms).status_code == 409
    page = world.browser(world.auditor).post("/cases/new/site_visit/", {"coordinator": "SC1"})
    assert page.status_code == 302, page.text
    case = world.api(world.trader).get(f"/api/v1{page.url}").json()
    assert (case["reference"][:5], case["deadlines"]["report"]["due"]) == ("VISIT", "2025-12-19")
    # Its examples are older than its effective date, and it can be amended in its turn.
    longer = edited(with_values(NEW_KIND, report_days=4), "2025-03-06", "2025-03-07")
    assert (
        published(world, drafted(world, longer), "2026-01-01", confirmed=True).review.shifts.get().after
        == "Dec 20, 2025"
    )


def test_an_amendment_goes_through_the_pages(world):
    administrator, lead = world.browser(world.administrator), world.browser(world.lead)
    start = f"/amendments/new/?pack={SCREENS}&version=1"
    assert "fewest_peers" in administrator.get(start).text
    text = edited(with_values(BASE, frequent_days=11), "days_with_requests: 10", "days_with_requests: 11")
    address = administrator.post(start, {"title": "<b>Eleven</b>", "text": text.replace("\n", "\r\n")}).url
    administrator.post(f"{address}check/", {"effective": "2026-02-01"})
    assert "must publish it" in administrator.get(address).text
    page = lead.get(address).text
    for said in ("<del>10</del>", "<ins>11</ins>", "Example changed: Ten days", "&lt;b&gt;Eleven"):
        assert said in page
    terms = dict(re.findall(r'name="(review|effective)" value="([^"]+)"', page), docket="DEMO-8")
    assert lead.post(address, terms).status_code == 400
    assert lead.post(address, terms | {"confirmed": "on"}).status_code == 302
    assert "DEMO-8" in lead.get("/amendments/").text
    assert "# on its worst day" in lead.get(f"/rules/{SCREENS}/2/text/").text


def test_a_conflict_is_settled_on_the_page(world, monkeypatch):
    monkeypatch.setattr(publishing, "in_child", in_this_process)
    second, browser = drafted(world, with_values(BASE, fewest_peers=4)), world.browser(world.administrator)
    published(world, drafted(world, STRICTER), "2026-01-01")
    key = checked(world, second, "2026-02-01").report.conflicts[0].key
    address = f"/amendments/{second.pk}/check/"
    assert "Conflict on “Fewest peers”" in browser.get(address).text
    browser.post(address, {"effective": "2026-02-01", key: "ours"})
    assert Draft.objects.get(pk=second.pk).review.report.passes


def test_an_edit_voids_the_review_and_makes_the_editor_an_author(world):
    draft, other = drafted(world, STRICTER), world.user("second-administrator", "administrator")
    old = checked(world, draft, "2026-01-01")
    terms = {"review": old.pk, "effective": "2026-01-01", "docket": "DEMO-1"}
    world.api(other).post(f"{API}{draft.pk}/revisions/", {"text": with_values(BASE, fewest_peers=9)})
    address = f"{API}{draft.pk}/publication/"
    assert detail(world.api(world.lead).post(address, terms)) == (
        409,
        "The draft was edited after its review. Check it again.",
    )
    new = checked(world, draft, "2026-01-01")
    assert world.api(world.lead).post(address, terms).status_code == 409
    assert world.api(other).post(address, terms | {"review": new.pk}).status_code == 403
    assert library(fresh=True).versions(SCREENS) == shipped().versions(SCREENS)


def test_an_edit_of_an_older_revision_is_refused_and_its_text_comes_back(world):
    draft = drafted(world, BASE)
    opened = draft.latest.pk
    drafting.revise(draft, text=STRICTER, by=world.administrator)
    form = {"title": "Mine", "text": f"{BASE}# Mine\n", "revision": opened}
    page = world.browser(world.administrator).post(f"/amendments/{draft.pk}/edit/", form)
    assert page.status_code == 409
    assert "# Mine" in page.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (edited(BASE, "version: 1", "version: [1"), "The pack, line 3"),
        (edited(BASE, SCREENS, "other"), "its text says `pack: other`"),
        (BASE + "# Only a comment\n", "would change nothing"),
    ],
    ids=["syntax", "name", "nothing"],
)
def test_a_faulty_draft_is_kept_and_its_check_names_the_cause(world, text, cause):
    draft = drafted(world, text, pack=SCREENS)
    assert cause in checked(world, draft, "2026-01-01").report.problems[0]
    assert "did not pass" in world.browser(world.lead).get(draft.get_absolute_url()).text


def test_a_new_kind_cannot_take_the_prefix_or_the_name_of_another(world):
    rival = drafted(world, NEW_KIND + "# A second draft\n")
    taken = drafted(world, edited(edited(NEW_KIND, "site_visit", "trip"), "Site visit", "Trip"))
    published(world, drafted(world, NEW_KIND), "2026-01-01")
    assert "already belongs to “Site visit”" in checked(world, taken, "2026-01-01").report.problems[0]
    assert "There is now a pack named site_visit" in checked(world, rival, "2026-01-01").report.problems[0]


def test_the_operators_own_setting_is_not_forgotten(world, settings):
    settings.RULE_PARAMETERS = {"fewest_peers": "50"}
    assert "prevails over the draft" in checked(world, drafted(world, STRICTER), "2026-01-01").report.cautions[0]
    narrowed = drafted(world, edited(BASE, "value: 2, limits: [1, 100]", "value: 2, limits: [1, 10]"))
    assert "should be from 1 to 10" in checked(world, narrowed, "2026-01-01").report.problems[0]
    line = next(line for line in BASE.splitlines() if "value: 2, limits: [1, 100]" in line)
    fixed = drafted(world, edited(BASE, line, line[: line.index(", reading:")] + "}"))
    assert "it cannot be set" in checked(world, fixed, "2026-01-01").report.problems[0]


def test_a_file_that_is_not_text_or_a_withdrawn_draft_is_refused(world):
    api = world.api(world.administrator)
    upload = {"title": "A picture", "file": ContentFile(b"\x89PNG\r\n", "a.png")}
    assert "not UTF-8" in detail(api.post(API, upload, format="multipart"))[1]
    address = f"{API}{drafted(world, STRICTER).pk}/"
    assert api.post(f"{address}withdrawal/").json()["state"] == "withdrawn"
    assert api.post(f"{address}reviews/", {"effective": "2026-01-01"}).status_code == 409


def test_what_is_published_is_sealed_and_logged(world):
    published(world, drafted(world, STRICTER), "2026-01-01", "DEMO-9")
    with pytest.raises(IntegrityError), transaction.atomic():
        PublishedVersion.objects.update(number=9)
    assert Action.objects.get(text__contains="DEMO-9").actor == world.lead
    call_command("verify")


def test_another_process_sees_a_publication_within_the_bound(world, monkeypatch, django_assert_num_queries):
    other = selectors._Seen(shipped(), at=selectors.time.monotonic())
    published(world, drafted(world, STRICTER), "2026-01-01")
    monkeypatch.setattr(selectors, "_seen", other)
    monkeypatch.setattr(selectors, "STALE_SECONDS", 100)
    with django_assert_num_queries(0):
        assert library().in_force(SCREENS, date(2026, 1, 1)).version == 1
    other.at -= 100
    assert library().in_force(SCREENS, date(2026, 1, 1)).version == 2
    with django_assert_num_queries(0):
        assert library().in_force(SCREENS, date(2026, 1, 1)).version == 2


def test_every_shipped_rule_is_in_the_rule_book_with_its_section(world):
    browser = world.browser(world.adr)
    contents = browser.get("/rules/").text
    for pack in shipped().packs:
        assert f"/rules/{pack.name}/" in contents
        page = browser.get(f"/rules/{pack.name}/{pack.version}/").text
        for rule in (rule for decision in pack.file.decisions.values() for rule in decision.rules):
            assert re.search(rf'id="rule-{rule.id}">\s*<h4>.*Section {re.escape(rule.section)}', page)
        assert not re.search(r"\w+=[('\[]|<Term|at_least", page), pack.name
