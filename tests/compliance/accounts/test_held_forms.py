import html
import re

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from compliance.accounts.models import UnsentForm
from compliance.evidence.models import Document

PASSWORD = "a long passphrase"


def hidden(page):
    """The hidden fields of the first form in a page's content."""
    form = page.text.partition("<main")[2].partition("</form>")[0]
    return {n: html.unescape(v) for n, v in re.findall(r'type="hidden" name="([^"]+)" value="([^"]*)"', form)}


def sign_in(client, user, address="/accounts/login/"):
    user.set_password(PASSWORD)
    user.save()
    return client.post(address, hidden(client.get(address)) | {"username": user.username, "password": PASSWORD})


def staged(settings):
    return list((settings.DATA_DIR / "default").glob("*"))


@pytest.fixture
def case(world, clock):
    clock("2025-11-24 09:00")
    return world.opened()


@pytest.fixture
def browser(world, case):
    client = Client(enforce_csrf_checks=True)
    sign_in(client, world.trader)
    return client


def quote(name="quote.txt", content=b"3.50"):
    return {"form-0-file": SimpleUploadedFile(name, content), "form-0-kind": "quote", "form-0-price": "3.50"}


def test_a_form_with_a_file_survives_an_expired_sign_in(world, case, browser, clock):
    path = f"/cases/{case.pk}/upload/"
    form = hidden(browser.get(path))
    clock("2025-12-09 09:00")
    away = browser.post(path, form | quote())
    assert "What you entered is kept" in browser.get(away.url).text
    assert sign_in(browser, world.trader, away.url).url == "/accounts/unsent/"
    offer = browser.get("/accounts/unsent/")
    assert "quote.txt" in offer.text
    assert f"{case}: Upload documents" in offer.text
    assert not Document.objects.exists()
    assert browser.post(path, hidden(offer)).url == case.get_absolute_url()
    download = browser.get(f"/cases/{case.pk}/documents/{Document.objects.get(price='3.50').pk}/")
    assert b"".join(download.streaming_content) == b"3.50"
    assert not UnsentForm.objects.exists()


def test_a_form_survives_a_stale_csrf_token(world, case, browser):
    path, statement = f"/cases/{case.pk}/respond/", 'Two lines,\r\n"quoted" <b>'
    form = hidden(browser.get(path))
    sign_in(browser, world.trader)  # in another tab
    offer = browser.post(path, form | {"statement": statement}, follow=True)
    assert not case.events.filter(type="responded").exists()
    browser.post(path, hidden(offer))
    assert case.events.get(type="responded").data["statement"] == statement


def test_it_is_offered_only_to_the_user_who_typed_it_and_only_for_a_day(world, case, browser, clock):
    path = f"/cases/{case.pk}/respond/"
    form = hidden(browser.get(path))
    sign_in(browser, world.rival)
    assert "same account" in browser.post(path, form | {"statement": "Our price"}, follow=True).text
    offer = browser.get("/accounts/unsent/")
    assert "Our price" not in offer.text
    world.browser(world.rival).post("/accounts/unsent/", {"discard": UnsentForm.objects.get().pk})
    assert "not sent yet" in browser.get(sign_in(browser, world.trader).url).text
    assert "Our price" in browser.get("/accounts/unsent/").text
    clock("2025-11-25 09:00")
    assert "Our price" not in browser.get("/accounts/unsent/").text


def test_no_password_is_held(world, browser):
    sign_in(browser, world.administrator)
    change, add = hidden(browser.get("/accounts/password/")), hidden(browser.get("/admin/accounts/user/add/"))
    Session.objects.all().delete()
    browser.post("/accounts/password/", change | {"old_password": PASSWORD, "new_password1": PASSWORD})
    browser.post("/admin/accounts/user/add/", add | {"username": "new", "password1": PASSWORD, "password2": PASSWORD})
    assert UnsentForm.objects.get().entries == [["username", "new"]]


@pytest.mark.parametrize("stamp", [{}, {"form-stamp": "made:up"}])
def test_a_form_that_we_did_not_show_stores_nothing(case, browser, settings, stamp):
    path = f"/cases/{case.pk}/upload/"
    assert "Sign in, then try again" in Client().post(path, quote() | stamp, follow=True).text
    refused = browser.post(path, quote() | stamp)
    assert refused.status_code == 403
    assert "Open the page again" in refused.text
    assert UnsentForm.objects.count() == 0
    assert staged(settings) == []


def test_what_one_stamp_can_store_is_bounded(world, case, browser, settings):
    settings.MAX_UPLOAD_BYTES = 10
    path = f"/cases/{case.pk}/upload/"
    form = hidden(browser.get(path))
    for _ in range(7):
        files = [SimpleUploadedFile(f"{n}.txt", b"x" * size) for n, size in enumerate([11, *[10] * 6])]
        Client().post(path, form | {"form-several": files})
    assert UnsentForm.objects.count() == 5
    assert len(staged(settings)) == 25
    assert "Too large to keep</dt><dd>0.txt, 6.txt" in browser.get("/accounts/unsent/").text


def test_signing_out_after_the_sign_in_ended_just_signs_out(db):
    assert Client().post("/accounts/logout/").url == "/accounts/login/"
