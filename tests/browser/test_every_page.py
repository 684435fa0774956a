"""Follows the links from each role's first screen, and checks one page of every route."""

import os
import re
from collections import deque
from datetime import timedelta
from html import unescape
from pathlib import Path
from urllib.parse import urldefrag, urljoin, urlsplit

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.urls import URLPattern, get_resolver, resolve
from django.utils import timezone
from playwright.sync_api import expect

from rules.library import shipped
from tests.browser.conftest import enter_password
from tests.service import code_for, wait_for

pytestmark = pytest.mark.xdist_group("browser")

USERS = ("audit-lead", "fictional-coordinator", "adr-administrator", "administrator")
WCAG = {
    "runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]},
    "resultTypes": ["violations"],
    "preload": False,  # fetching the stylesheets itself, axe would break the content security policy
}
# Each of these differs with the role or the state, so several are followed.
VARIED = {"case": 24, "case-step": 8, "person": 12}
NOT_PAGES = {
    *("calendar-feed-file", "case-document-picture", "file-suggestions", "logout", "stage-file"),
    *("request-screen", "request-screen-all", "view-remove", "view-save"),
    *("openid_connect_callback", "openid_connect_login"),
}
MENDING = {f"case-document-{step}" for step in ("describe", "replace", "take-back", "withdraw")}  # test_uploading.py
NOT_IN_THE_DEMO = {"first-administrator"}  # it has users already; test_real_audit.py
NOT_LINKED = {
    *("audits-open", "invitation", "new-password", "team-remove"),  # behind a form or a mailed link
    *("mfa_authenticate", "mfa_reauthenticate", "mfa_deactivate_totp"),  # for one who has a second factor
    *("mfa_generate_recovery_codes", "mfa_view_recovery_codes", "person-second-factor"),
    "person-reactivate",  # for one who is deactivated
}
WHILE_RUNNING = {"shadow-stop"}  # test_market_impact.py


def keep_picture(page, name):
    if folder := os.environ.get("CAISO_TEST_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def problems_of(page, name):
    keep_picture(page, name)
    page.evaluate(AXE_SCRIPT)
    violations = page.evaluate("options => axe.run(options)", WCAG)["violations"]
    found = [f"{each['id']}: {each['nodes'][0]['html'][:120]}" for each in violations]
    page.set_viewport_size({"width": 375, "height": 800})
    keep_picture(page, f"{name}-phone")
    if page.evaluate("document.documentElement.scrollWidth") > 375:
        found.append("scrolls sideways at 375 px")
    page.set_viewport_size({"width": 1280, "height": 800})
    return found


def crawl(page, *starts):
    """Yields the name, path and text of pages, fetched without drawing them."""
    waiting, seen, count = deque(starts), set(starts), {}
    while waiting:
        path = waiting.popleft()
        name = resolve(urlsplit(path).path).view_name
        count[name] = count.get(name, 0) + 1
        if count[name] > VARIED.get(name, 2):
            continue
        response = page.request.get(path)
        assert response.ok, f"a link leads to {path}, which answers {response.status}"
        if "text/html" not in response.headers["content-type"]:
            yield name, None, ""
            continue
        yield name, path, response.text()
        for link in re.findall(r'<a [^>]*href="([^"]+)', response.text()):
            link = urldefrag(urljoin(path, unescape(link))).url
            if link.startswith("/") and urlsplit(link).path not in seen:
                seen.add(urlsplit(link).path)
                waiting.append(link)


def add_what_the_demo_lacks(demo):
    trader, administrator = (
        demo.api(demo.accounts()[name]["token"]) for name in ("fictional-coordinator", "administrator")
    )
    trader.post("/coordinators/FICT/invitations/", {"email": "desk@example.com"})
    trader.post("/coordinators/FICT/contacts/", {"email": "legal@example.com"})
    administrator.post("/webhooks/", {"name": "Bidding system", "url": f"{demo.url}/healthz", "paused": True})
    amend_the_past(administrator, demo.api(demo.accounts()["audit-lead"]["token"]))


def amend_the_past(administrator, lead):
    """It leaves the latest audits on earlier rules."""
    text = shipped().versions("reference_level_audit")[-1].source.text
    text = re.sub(r"(?m)^(  early_reminder_days: .*?value: )\d+", r"\g<1>3", text)
    draft = f"/amendments/{administrator.post('/amendments/', {'title': 'Remind earlier', 'text': text})['id']}/"
    effective = {"effective": str(timezone.localdate() - timedelta(days=10))}
    review = lead.post(f"{draft}reviews/", effective)["id"]
    wait_for(lambda: lead.get(draft)["review"]["finished_at"])
    lead.post(f"{draft}publication/", {**effective, "review": review, "docket": "TEST-0001", "confirmed": True})


def test_every_page_meets_wcag_and_fits_a_phone(demo, visit):
    add_what_the_demo_lacks(demo)
    reached, checked, problems = set(), set(), {}
    for username in (None, *USERS):
        page = visit(username)
        for name, path, text in crawl(page, *(["/", "/search/?q=fiction"] if username else ["/accounts/login/"])):
            reached.add(name)
            which = name
            if name == "home":
                which = f"home-{username}"
            elif name == "case":  # each kind once, and an audit for each role
                kind = re.search(r"<h1>([A-Z]+)-", text)[1]
                which = f"case-{username if kind == 'RLA' else kind}"
            if path and which not in checked:
                checked.add(which)
                page.goto(path)
                if name == "api-docs":  # drawn by a script
                    page.locator(".opblock").first.wait_for()
                problems[f"{username} {path}"] = problems_of(page, which)
    assert {page: found for page, found in problems.items() if found} == {}
    routes = {route.name for route in get_resolver().url_patterns if isinstance(route, URLPattern) and route.name}
    excepted = NOT_PAGES | MENDING | NOT_IN_THE_DEMO | NOT_LINKED | WHILE_RUNNING
    assert routes - reached == excepted, " ".join(sorted(routes - reached))


def test_so_do_the_pages_of_a_request_that_was_not_screened(visit):
    page = visit("auditor")
    page.goto("/requests/?status=received")
    expect(page.get_by_role("button", name="Try again on the data stored now")).to_be_visible()
    problems = problems_of(page, "requests-not-screened")
    page.get_by_role("row", name="SAMPLE_4_NEW").get_by_role("link").first.click()
    expect(page.get_by_role("button", name="Screen it now")).to_be_visible()
    assert problems + problems_of(page, "request-not-screened") == []


def test_so_do_the_pages_that_no_link_reaches(demo, visit):
    problems, address, password = {}, "night-desk@example.com", "a long passphrase"

    def check(page):
        name = resolve(urlsplit(page.url).path).view_name
        problems[name] = problems_of(page, name)

    def press(page, name):
        with page.expect_navigation():
            page.get_by_role("button", name=name).click()

    def mailed(start):
        texts = (mail.get_body(["plain"]).get_content() for mail in demo.mail() if address in mail["To"])
        return next((found[0] for text in texts if (found := re.search(rf"{start}\S+/", text))), None)

    auditor = visit("auditor")
    auditor.goto("/candidates/")
    auditor.get_by_role("checkbox").first.check()
    press(auditor, "Audit those ticked")
    check(auditor)

    demo.api(demo.accounts()["fictional-coordinator"]["token"]).post(
        "/coordinators/FICT/invitations/", {"email": address}
    )
    page = visit()
    page.goto(wait_for(lambda: mailed("/invitations/")))
    check(page)
    typed = {"first_name": "Night desk", "username": "night-desk", "password": password, "password_again": password}
    for name, text in typed.items():
        page.locator(f"[name={name}]").fill(text)
    press(page, "Create my account")
    page.goto("/team/")
    page.get_by_role("link", name="Remove Night desk").click()
    check(page)

    page.goto("/accounts/second-factor/enrol/")
    page.get_by_label("code").last.fill(code_for(page.locator("main code").inner_text()))
    press(page, "Turn it on")
    check(page)
    for path in ("codes/replace", "remove", "confirm"):
        page.goto(f"/accounts/second-factor/{path}/")
        check(page)

    page = visit()
    page.goto("/")
    enter_password(page, "night-desk", password)
    check(page)
    page.goto("/accounts/password/reset/")
    page.get_by_label("Email").fill(address)
    press(page, "Mail the link")
    page.goto(wait_for(lambda: mailed("/accounts/password/reset/")))
    check(page)

    page = visit("administrator")
    page.goto("/people/")
    page.get_by_role("link", name="Night desk").click()
    page.get_by_role("link", name="Reset it").click()
    check(page)
    page.get_by_role("link", name="Cancel").click()
    page.get_by_role("link", name="Deactivate").click()
    press(page, "Deactivate the account")
    page.get_by_role("link", name="Reactivate").click()
    check(page)
    assert problems == {name: [] for name in NOT_LINKED}
