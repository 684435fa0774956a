"""The manual within the service, and each page's link to it."""

import re
from html import unescape
from urllib.parse import urldefrag, urljoin

import pytest
from django.template.loader import render_to_string
from django.test import Client
from django.urls import URLPattern, get_resolver

from audits.help import topics
from audits.help.views import files
from compliance.accounts.models import Role
from rules.library import shipped

pytestmark = pytest.mark.django_db
VIEWS = {route.name for route in get_resolver().url_patterns if isinstance(route, URLPattern) and route.name}


@pytest.fixture(autouse=True)
def unlimited(settings):
    settings.ANONYMOUS_REQUESTS_A_MINUTE = 0


def broken(addresses):
    client, pages, found = Client(), {}, []
    for address in sorted(addresses):
        path, anchor = urldefrag(address)
        page = pages[path] = pages.get(path) or client.get(path)
        if page.status_code != 200 or (anchor and f'id="{anchor}"' not in page.text):
            found.append(address)
    return found


def help_link(html):
    (address,) = re.findall(r'<a href="([^"]+)">Help</a>', html)
    return address


def test_every_view_has_a_topic_that_resolves_for_each_role_and_kind_of_case():
    views = {*VIEWS, "admin:index"}
    assert [view for view in views if topics.topic_of(view) is None] == []
    found = {topics.topic_of(view, role) for view in views for role in ("", *Role)}
    found |= {topics.topic_of("case", Role.AUDITOR, kind) for kind in shipped().case_kinds}
    assert broken(f"/help/{topic}" for topic in found) == []
    assert found >= topics.TOPICS.keys() - {topics.OWN_GUIDE, topics.OWN_KIND}, "No view reaches some topic."
    assert set(topics.GUIDES) == set(Role)
    assert set(topics.KINDS) <= set(shipped().case_kinds)


def test_a_missing_page_or_anchor_is_noticed():
    addresses = ["/help/glossary.md#gone", "/help/gone.md"]
    assert broken([*addresses, "/help/glossary.md#the-market"]) == addresses


def test_a_page_links_to_the_help_for_its_subject_and_its_reader(world):
    case = f"/cases/{world.opened().pk}/"
    expected = {
        (world.auditor, case): "guides/staff.md",
        (world.trader, case): "guides/coordinators.md",
        (world.auditor, "/quarantine/"): "concepts/evidence.md#virus-scanning",
        (world.administrator, "/admin/"): "guides/administrators.md",
        (world.auditor, "/api/v1/docs/"): "reference/api.md",
        (world.auditor, "/no-such-page/"): "index.md",
    }
    for (user, path), topic in expected.items():
        assert help_link(world.browser(user).get(path).text) == f"/help/{topic}"
    assert help_link(Client().get("/accounts/login/").text) == "/help/operations/security.md#signing-in"
    assert help_link(render_to_string("503.html")) == "/help/index.md"


def test_the_manuals_own_links_and_pictures_resolve_and_it_needs_no_inline_style_or_script():
    addresses = set()
    for path in (f"/help/{name}" for name in files() if name.endswith(".md")):
        article = re.search("<article>.*</article>", Client().get(path).text, re.DOTALL)[0]
        assert not re.search(r"<(script|style)|<[^<>]+ style=|<p>(```|\|)", article), path
        addresses |= {urljoin(path, unescape(link)) for link in re.findall(r'<[^<>]+ (?:href|src)="([^"]+)', article)}
    assert len(addresses) > 100
    assert broken(address for address in addresses if address.startswith("/")) == []


@pytest.mark.parametrize("name", ["../views.py", "../README.md", "guides", "guides/", "index.md%00"])
def test_only_the_manuals_files_are_served(name):
    assert Client().get(f"/help/{name}").status_code == 404
