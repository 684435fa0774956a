import io
import re

import pypdfium2
import pytest
from django.core import mail
from django.test import Client
from django.utils import timezone

from audits.correspondence.models import Letter
from compliance.accounts.models import User
from compliance.accounts.services import first_administrator
from compliance.notices.services import deliver_due
from compliance.registry.selectors import letterhead
from compliance.runtime.management.commands import web
from tests import priced
from tests.compliance.accounts.signing import ENROL, PASSWORD, enrol, logged

FIRST = {"first_name": "Administrator", "email": "first@example.com", "username": "first"}
FIRST |= {"password": PASSWORD, "password_again": PASSWORD}


def printed():
    web.Command(stdout=(out := io.StringIO())).offer_set_up("https://example.com")
    return out.getvalue()


def states(browser):
    return {task["name"]: task["state"] for task in browser.get("/api/v1/setup/").json()}


def test_any_printed_address_makes_the_first_administrator_and_then_all_end(db, clock):
    links, visitor = [], Client()
    for moment in ("2026-01-05 09:00", "2026-01-05 09:01"):  # two web processes
        clock(moment)
        links += re.findall(r"https://example.com(/setup/[\w-]+/)", printed())
    assert "Nobody has an account yet" in visitor.get("/accounts/login/").text
    assert "too short" in visitor.post(links[0], FIRST | {"password": "short", "password_again": "short"}).text
    assert visitor.post(links[0], FIRST, follow=True).redirect_chain[-1][0] == ENROL
    assert list(User.objects.values_list("role", "email")) == [("administrator", "first@example.com")]
    for link in links:
        assert "has been used" in Client().post(link, FIRST | {"username": "second"}).text
    assert (User.objects.count(), printed()) == (1, "")
    enrol(visitor)
    assert "0 of 9 tasks are done" in visitor.get("/").text


def test_an_expired_or_mistyped_address_says_how_to_get_another(db, clock):
    clock("2026-01-05 09:00")
    link = first_administrator.link(timezone.now())
    for wrong in (f"{link[:-2]}/", link.replace("/setup/", "/setup/1"), "/setup/_/"):
        assert "copied all of it" in Client().post(wrong, FIRST).text
    clock("2026-01-06 08:59")
    assert Client().get(link).status_code == 200
    clock("2026-01-06 09:00")
    assert re.search("expired.*prints a new one", Client().post(link, FIRST).text)
    assert not User.objects.exists()


def test_the_list_follows_the_data_and_stays_until_it_is_done(world):
    browser = world.browser(world.administrator)
    User.objects.filter(pk=world.adr.pk).update(is_active=False)
    left = [name for name, state in states(browser).items() if state != "done"]
    assert left == ["organisation", "mail", "calendar", "staff", "cost_data", "prices"]
    browser.post("/people/invite/", {"email": "adr2@example.com", "role": "adr_administrator", "mail": "no"})
    browser.post("/setup/tasks/mail/")
    assert (states(browser)["staff"], states(browser)["mail"]) == ("waiting", "waiting")
    deliver_due(timezone.now())
    assert mail.outbox[-1].to == ["administrator@example.com"]
    browser.post(f"/people/{world.adr.pk}/reactivate/")
    browser.post("/setup/tasks/organisation/", {"name": "Example Operator"})
    browser.post("/setup/tasks/calendar/")
    priced.give_cost_data(world.unit1, "FRDEMO")
    priced.give_prices("ELSEWHERE")
    assert re.search(r'"/imports/fuel-prices/"[^>]*><strong>Import prices.*FRDEMO', browser.get("/").text, re.DOTALL)
    priced.give_prices("FRDEMO")
    assert set(states(browser).values()) == {"done"}
    assert "Set up the service" not in browser.get("/").text
    assert "9 of 9" in browser.get("/setup/").text

    User.objects.filter(pk=world.adr.pk).update(is_active=False)
    priced.give_cost_data(world.unit1, "UNPRICED")
    assert states(browser)["staff"] != "done"
    assert "Set up the service" not in browser.get("/").text
    assert "Setting up was finished on" in browser.get("/setup/").text


def test_the_task_of_prices_owns_up_to_an_old_gas_price(world, clock):
    priced.give_cost_data(world.unit1, "FRDEMO")
    priced.give_prices("FRDEMO")
    clock("2026-06-01 09:00")
    assert re.search(r"but on the gas price of \w+ \d+, 2025", world.browser(world.administrator).get("/setup/").text)


def test_a_failed_test_mail_says_why(world, monkeypatch):
    def refuse(self):
        raise ConnectionRefusedError(111, "Connection refused")

    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.open", refuse)
    browser = world.browser(world.administrator)
    browser.post("/setup/tasks/mail/")
    deliver_due(timezone.now())
    assert "Connection refused" in browser.get("/setup/tasks/mail/").text
    assert states(browser)["mail"] == "to_do"


@pytest.mark.parametrize(("office", "heading"), [("", "Office of the Setting"), ("Audit <Desk>", "Audit <Desk>")])
def test_letters_carry_the_letterhead(world, settings, office, heading):
    settings.ISSUING_OFFICE = "Office of the Setting"
    given = {"name": "Example Operator", "office": office, "address": "1 Example Street\r\n\r\n Exampletown "}
    assert world.api(world.administrator).put("/api/v1/organisation/", given).status_code == 200
    letter = Letter.objects.get(event__case=world.opened())
    content = b"".join(world.browser(world.trader).get(f"/letters/{letter.pk}/"))
    lines = pypdfium2.PdfDocument(content)[0].get_textpage().get_text_range().splitlines()
    start = lines.index(heading)
    assert lines[start + 1 : start + 4] == ["Example Operator", "1 Example Street", "Exampletown"]
    assert logged("reference")[-1].startswith("Changed the organisation: name from none to Example Operator")


def test_too_long_an_address_is_refused(world):
    answer = world.api(world.administrator).put("/api/v1/organisation/", {"name": "X", "address": "line\n" * 7})
    assert (answer.status_code, letterhead().lines) == (400, ())
