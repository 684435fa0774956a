"""Headless Chromium against one `serve --demo`. The tests share its data, so they run in one process."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from tests.service import Service, scratch_folder

PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # the first is the quickest
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
OFFLINE = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"]
FRUGAL = ["--disable-gpu", "--disable-features=RenderDocument,BackForwardCache,HttpsUpgrades,PaintHolding"]


@pytest.fixture(scope="package")
def chromium():
    with launched() as browser:
        yield browser


@contextmanager
def launched():
    found = map(shutil.which, PROGRAMS)
    if not (path := os.environ.get("CAISO_TEST_BROWSER") or next(filter(None, found), None)):
        pytest.skip("no Chromium on PATH or in CAISO_TEST_BROWSER, so the browser tests did not run")
    with sync_playwright() as playwright:
        # It makes a socket in TMPDIR, and a socket's path must be short.
        environment = os.environ | {"TMPDIR": "/tmp"}  # noqa: S108
        yield playwright.chromium.launch(executable_path=path, args=QUIET + OFFLINE + FRUGAL, env=environment)


@pytest.fixture(scope="package")
def demo(chromium):
    settings = {"CAISO_SWEEP_SECONDS": "2", "CAISO_WEBHOOK_ALLOW_PRIVATE": "true"}
    with scratch_folder() as folder, Service(folder, **settings).serving("--demo") as service:
        yield service


@pytest.fixture
def visit(chromium, demo):
    with visiting(chromium, demo) as sign_in:
        yield sign_in


@contextmanager
def visiting(chromium, service):
    """Opens pages, as a demo user if one is named. Fails if a page calls another host, or its script fails."""
    contexts, faults = [], []

    def sign_in(username=None, *, width=1280, script=True):
        context = chromium.new_context(
            base_url=service.url, viewport={"width": width, "height": 800}, java_script_enabled=script
        )
        contexts.append(context)
        context.set_default_timeout(30_000)
        own = (service.url, f"blob:{service.url}", "data:")
        context.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(f"{page.url}: {error}"))
        page.on(
            "console", lambda said: "Content Security Policy" in said.text and faults.append(f"{page.url}: {said.text}")
        )
        if username:
            page.goto("/")
            enter_password(page, username, service.accounts()[username]["password"])
        return page

    try:
        yield sign_in
    finally:
        for context in contexts:
            context.close()
    assert faults == []


def enter_password(page, username, password):
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    with page.expect_navigation():
        page.keyboard.press("Enter")
