"""The frame in Chromium, over `world`. Under tests/browser, the open browser would keep Django from its database."""

import threading
from contextlib import contextmanager
from socketserver import ThreadingMixIn
from types import SimpleNamespace
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer, make_server

import pytest
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, connections
from playwright.sync_api import expect

from tests.browser.conftest import launched, visiting
from tests.browser.test_every_page import problems_of

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 390, "height": 664}  # less a phone's own bars


class Server(ThreadingMixIn, WSGIServer):
    daemon_threads = True


class Quiet(WSGIRequestHandler):
    def log_message(self, *args):
        pass


@contextmanager
def serving():
    """Serves the pages one at a time, inside the test's own transaction."""
    shared, turn, handler = connections["default"], threading.Lock(), WSGIHandler()

    def application(environ, start):
        with turn:
            connections["default"] = shared
            return [b"".join(handler(environ, start))]

    shared.inc_thread_sharing()
    signals.request_started.disconnect(close_old_connections)
    with make_server("127.0.0.1", 0, application, Server, Quiet) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}")
        finally:
            server.shutdown()
            with turn:
                signals.request_started.connect(close_old_connections)
                shared.dec_thread_sharing()


@pytest.fixture
def visit(world, docket, settings):
    settings.ALLOWED_HOSTS = ["127.0.0.1"]
    for number in range(10):
        world.opened(world.resource(f"LONG_NAME_{number}_PEAKER", world.sc2), at="2025-12-19 10:00")
    roles = ("auditor", "other_lead", "trader", "adr", "administrator")
    cookies = {role: world.browser(getattr(world, role)).cookies for role in roles}
    with serving() as service, launched() as chromium, visiting(chromium, service) as open_page:

        def visit(role, address, size, **options):
            page = open_page(**options)
            page.context.add_cookies(
                [{"name": k, "value": v.value, "url": service.url} for k, v in cookies[role].items()]
            )
            page.set_viewport_size(size)
            page.goto(address)
            return page

        yield visit


def fits(page):
    """Neither the page nor any list in it scrolls sideways."""
    return page.evaluate("[...document.querySelectorAll('html, .scroll')].every(e => e.scrollWidth <= e.clientWidth)")


def test_the_frame_at_both_widths(visit):
    """One test, since the cases and the browser cost more than all that is checked."""
    queue = visit("auditor", "/queue/", DESKTOP)
    expect(queue.locator("tbody tr").nth(11)).to_be_in_viewport(ratio=1)
    expect(queue.get_by_role("link", name="Dashboard")).to_be_in_viewport()
    assert fits(queue)
    filters_apply_in_place(queue)

    for role in ("auditor", "other_lead", "trader", "adr", "administrator"):
        page = visit(role, "/", PHONE)
        expect(page.locator("main :is(tbody tr, .jobs li)").first).to_be_in_viewport(ratio=1)
        assert fits(page), role

    queue.set_viewport_size(PHONE)
    for address in ("/queue/", "/suspensions/", "/requests/"):
        queue.goto(address)
        assert fits(queue), address
    expect(queue.locator("td[data-label='Trading Day']").first).to_have_text("Nov 18, 2025")

    all_works_without_a_script(visit("auditor", "/", PHONE, script=False))


def filters_apply_in_place(page):
    rows, search = page.locator("tbody tr"), page.get_by_label("Reference or name")
    page.evaluate("window.unbroken = true")
    expect(page.get_by_label("Whose move")).to_be_hidden()
    search.fill("unit")
    expect(rows).to_have_count(4)
    expect(search).to_be_focused()
    page.get_by_text("Filters").click()
    page.get_by_label("Open or overdue").select_option("Overdue")
    expect(rows).to_have_count(1)
    assert page.url.endswith("/queue/?q=unit&only=overdue")
    assert page.evaluate("window.unbroken")
    page.get_by_text("Save this view").click()
    assert problems_of(page, "queue-filtered") == []
    page.get_by_role("link", name="Remove the filter Open or overdue: Overdue").click()
    expect(rows).to_have_count(4)


def all_works_without_a_script(page):
    def go(role, name):
        with page.expect_navigation():
            page.get_by_role(role, name=name, exact=True).click()

    expect(page.get_by_role("navigation", name="Main")).to_be_hidden()
    page.get_by_role("button", name="Menu").click()
    go("link", "Team's queue")
    assert fits(page)
    page.get_by_text("Filters").click()
    page.get_by_label("Whose move").select_option("Audit staff")
    go("button", "Filter")
    page.get_by_text("Save this view").click()
    page.get_by_label("Name of the view").fill("Ours")
    go("button", "Save")
    page.goto("/")
    page.get_by_role("button", name="Menu").click()
    go("link", "Ours")
    expect(page.locator("tbody tr")).to_have_count(1)
