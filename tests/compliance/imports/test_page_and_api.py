import hashlib
import html
import re

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.imports import kinds
from compliance.imports.models import Import
from compliance.imports.tables import limits
from compliance.registry.models import Resource
from tests.compliance.imports.files import COLUMNS, workbook

PAGE, API = "/imports/resources/", "/api/v1/imports/"
LIST = b"resource_id,name,remark\nUNIT 1,Renamed,\nNEW 1,<b>Peaker</b>,\nNEW 1,<b>Peaker</b>,\n"
AMBIGUOUS = b"resource_id;nameplate_mw\nNEW 1;1,234\n"


class Quotes(kinds.Kind):
    name, help, columns, roles = "quotes", "Quotes", COLUMNS, ("coordinator",)

    def clean(self, rows):
        for row in rows:
            if row["price"] is None:
                row.gap(f"no price for {row['region']}.", "price")
            else:
                yield row

    def store(self, rows, by):
        return kinds.Counts(len(list(rows)), 0, 0)


@pytest.fixture
def quotes(monkeypatch):
    monkeypatch.setitem(kinds._KINDS, "quotes", Quotes())
    return b"date,price\n2024-01-02,7\n2024-01-03,n/a\n"


def upload(content, name="list.csv"):
    return SimpleUploadedFile(name, content)


def hidden(response):
    """What a browser would send back."""
    found = re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', response.text)
    return {name: html.unescape(value) for name, value in found}


def send(world, content, user=None, kind="resources", **fields):
    body = {"kind": kind, "file": upload(content), **fields}
    return world.api(user or world.administrator).post(API, body, format="multipart")


def test_preview_then_confirm(world):
    browser = world.browser(world.administrator)
    assert PAGE in browser.get("/imports/").text
    assert "NET_DEPENDABLE_CAPACITY" in browser.get(PAGE).text
    assert browser.get(PAGE + "template/").text.startswith("resource_id,name,")

    preview = browser.post(PAGE, {"file": upload(LIST)})
    assert preview.context["result"].counts == kinds.Counts(1, 1, 0)
    for shown in ("&lt;b&gt;Peaker", "The same as row 3.", "Columns not used: remark."):
        assert shown in preview.text
    assert not Resource.objects.filter(resource_id="NEW 1").exists()
    assert not Import.objects.exists()

    done = browser.post(PAGE, hidden(preview) | {"confirm": ""}, follow=True)
    assert "list.csv is imported: 1 added, 1 changed, 0 unchanged." in done.text
    assert hashlib.sha256(LIST).hexdigest() in done.text
    assert Resource.objects.get(resource_id="UNIT 1").name == "Renamed"
    assert Import.objects.get().imported_by == world.administrator


def test_an_ambiguous_file_is_settled_without_choosing_it_again(world):
    browser = world.browser(world.administrator)
    asked = browser.post(PAGE, {"file": upload(AMBIGUOUS)})
    assert asked.status_code == 400
    assert "could be 1234 or 1.234" in asked.text
    assert "--decimal" not in asked.text
    assert list(asked.context["form"].errors) == ["decimal_mark"]

    wrong = browser.post(PAGE, hidden(asked) | {"decimal_mark": "point"})
    again = browser.post(PAGE, hidden(wrong) | {"change": ""})
    assert '<option value="point" selected>' in again.text
    preview = browser.post(PAGE, hidden(again) | {"decimal_mark": "comma"})
    browser.post(PAGE, hidden(preview) | {"confirm": ""})
    assert str(Resource.objects.get(resource_id="NEW 1").nameplate_mw) == "1.2340"


def test_the_sheets_are_offered(world):
    content = workbook(Old=[["resource_id"], ["OLD 1"]], New=[["resource_id"], ["NEW 1"]])
    browser = world.browser(world.administrator)
    asked = browser.post(PAGE, {"file": upload(content, "list.xlsx")})
    assert '<option value="New">' in asked.text
    assert browser.post(PAGE, hidden(asked) | {"sheet": "New"}).context["rows"] == [["NEW 1"]]


def test_a_confirmation_whose_file_is_gone_asks_for_it(world):
    response = world.browser(world.administrator).post(PAGE, {"file-kept": "expired", "confirm": ""})
    assert (response.status_code, list(response.context["form"].errors)) == (400, ["file"])


def test_a_file_over_the_limit_is_not_kept(world, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "over the limit" in world.browser(world.administrator).post(PAGE, {"file": upload(LIST)}).text
    assert not default_storage.exists("")


def test_gaps_and_a_given_column(world, quotes):
    browser = world.browser(world.trader)
    asked = browser.post("/imports/quotes/", {"file": upload(quotes)})
    assert list(asked.context["form"].errors) == ["region"]
    assert "No price for FR1." in browser.post("/imports/quotes/", hidden(asked) | {"region": "fr1"}).text

    result = send(world, quotes, world.trader, "quotes", region="fr1").json()
    assert result["rows"] == [{"date": "2024-01-02", "price": "7", "region": "FR1"}]
    assert result["gaps"] == [{"file": "list.csv", "reason": "no price for FR1.", "row": 3, "column": "price"}]
    assert send(world, LIST, region="FR1").json()["errors"][0]["attr"] == "region"


def test_a_rival_sees_nothing_of_an_import(world, quotes):
    send(world, quotes, world.trader, "quotes", region="FR1")
    for user, sees in ((world.trader, True), (world.auditor, True), (world.rival, False), (world.adr, False)):
        assert bool(world.api(user).get(API).json()["results"]) is sees
        assert ("list.csv" in world.browser(user).get("/imports/").text) is sees


@pytest.mark.parametrize("name", ["auditor", "trader", "adr"])
def test_only_the_kinds_roles_may_import(world, name):
    user = getattr(world, name)
    browser, api = world.browser(user), world.api(user)
    assert PAGE not in browser.get("/imports/").text
    assert "resources" not in [kind["name"] for kind in api.get(API + "kinds/").json()]
    responses = [
        browser.get(PAGE),
        browser.post(PAGE, {"file": upload(LIST), "confirm": ""}),
        api.get(API + "kinds/resources/template/"),
        send(world, LIST, user),
        send(world, LIST, user, dry_run=True),
    ]
    assert {response.status_code for response in responses} == {403}


def test_the_api_lists_kinds_and_gives_templates(world):
    api = world.api(world.administrator)
    kind = next(each for each in api.get(API + "kinds/").json() if each["name"] == "resources")
    assert (kind["columns"][0]["name"], kind["columns"][0]["required"]) == ("resource_id", True)
    assert api.get(API + "kinds/resources/template/", HTTP_ACCEPT="text/csv").text.startswith("resource_id,")
    assert api.get(API + "kinds/nothing/template/").status_code == 404


def test_a_dry_run_answers_as_the_import_will(world):
    dry = send(world, LIST, dry_run=True)
    assert not Import.objects.exists()
    real = send(world, LIST)
    assert dry.status_code == 200
    assert real.status_code == 201
    assert dry.json() | {"dry_run": False} == real.json()
    assert (real.json()["added"], real.json()["changed"], real.json()["skipped_count"]) == (1, 1, 1)
    assert world.api(world.administrator).get(API).json()["results"][0]["imported_by"] == "administrator"


def test_a_misplaced_or_misspelt_dry_run_stores_nothing(world):
    body = {"kind": "resources", "file": upload(LIST)}
    assert world.api(world.administrator).post(API + "?dry_run=true", body, format="multipart").status_code == 400
    assert send(world, LIST, dryrun=True).status_code == 400
    assert not Import.objects.exists()


def test_api_errors_have_row_column_and_option(world):
    response = send(world, AMBIGUOUS + b";1\n")
    assert response.status_code == 400
    assert [(each["row"], each["column"], each.get("option")) for each in response.json()["errors"]] == [
        (2, "nameplate_mw", "decimal_mark"),
        (3, "resource_id", None),
    ]
    assert "--" not in response.text
    assert send(world, AMBIGUOUS, decimal_mark="comma").status_code == 201
