"""The rival gets the same answers whether or not the owner's records exist. So not even a count leaks."""

import difflib
import json
import re

from django.core.files.base import ContentFile
from django.db import transaction

from audits.search.services import catch_up
from tests.access.scene import KEY, QUOTE
from tests.access.walk import Route, send, table
from tests.compliance.accounts.signing import ENROL

# Links that are themselves the secret, and that the rival does not have.
SECRET = re.compile("{feed}|{invitation_secret}")
SEARCHES = ["EXMP", "EXAMPLE_1_CT2", "UNIT", "{case}", "RLA-{case}", "RLA-{disputed}", "quote", "reasons"]
MORE = [
    *(f"{path}?q={text}" for path in ("/search/", "/cases/", "/suspensions/", "/resources/") for text in SEARCHES),
    *(f"/api/v1/{name}/?q={text}" for name in ("search", "cases", "suspensions", "resources") for text in SEARCHES),
    *(
        f"{path}?{query}"
        for path in ("/cases/", "/suspensions/", "/requests/", "/manual-requests/", "/resources/")
        for query in ("export=csv", "coordinator=EXMP", "resource=UNIT+2")
    ),
    f"/requests/?batch={KEY}",
    "/calendar-feed/{rivals_feed}.ics",
    "/cases/{disputed}/",
    # The owner's records, by way of the rival's own case.
    "/cases/{rivals_case}/",
    "/cases/{rivals_case}/documents/{document}/",
    "/api/v1/cases/{rivals_case}/documents/{document}/",
    # A resource that was the owner's, and is barred for it.
    "/resources/{handed_over}/",
    "/api/v1/resources/{handed_over}/assignments/",
    "/api/v1/eligibility/?coordinator=SC2&resource=UNIT+2",
    "/api/v1/eligibility/?coordinator=SC2&resource=UNIT+2&at=2025-12-15T23:00:00Z",
    "/api/v1/eligibility/?coordinator=SC2&resource=EXAMPLE_1_CT2",
]
# Published market prices, of which the owner's scene imports one.
PUBLIC = {"/prices/lmps/", "/api/v1/lmps/"}
FRESH = re.compile(r'(name="(csrfmiddlewaretoken|idempotency_key)" value|data-csrf)="[\w-]+"')


def questions():
    routes = [route for route in table() if not SECRET.search(route.template) and "/admin/" not in route.template]
    yield from (("GET", Route(template, {}, "")) for template in MORE)
    for route in routes:
        for method, admitted in route.admitted.items():
            # The rest would change the rival's own records, or are refused for its role alone.
            asked = ("{" in route.template and "owner" in admitted) or (method == "GET" and "rival" in admitted)
            if asked and "anonymous" not in admitted and route.template not in {*PUBLIC, ENROL}:  # its key is random
                yield method, route


def with_and_without(shared, ask):
    with transaction.atomic():
        beside_the_owner = ask(shared.add_owners_records())
        transaction.set_rollback(True)
    alone = ask(shared)
    assert alone.keys() == beside_the_owner.keys()
    differences = [
        "\n".join([name, *difflib.unified_diff(alone[name].splitlines(), text.splitlines(), n=0)])[:1500]
        for name, text in beside_the_owner.items()
        if text != alone[name]
    ]
    assert not differences, "\n\n".join(differences)
    return alone


def test_no_page_list_search_export_or_feed_differs(shared):
    rival = shared.world.browser(shared.world.rival)

    def ask(scene):
        catch_up()
        got = {f"{method} {route.template}": send(rival, method, route, scene) for method, route in questions()}
        assert [name for name, it in got.items() if it.status_code >= 500] == []
        return {
            name: f"{it.status_code}\n{FRESH.sub('', it.whole.decode(errors='replace'))}" for name, it in got.items()
        }

    answers = with_and_without(shared, ask)
    for own in ("/cases/?export=csv", "/calendar-feed/{rivals_feed}.ics", "/api/v1/cases/", "/"):
        assert "RIVAL 1" in answers[f"GET {own}"]


def test_sending_what_the_owner_sent_is_not_seen_as_a_repeat(shared):
    rival = shared.world.api(shared.world.rival)
    terms = {"market": "DAM", "trading_day": "2025-12-17", "bid_type": "minimum_load", "requested_amount": "380"}
    terms["fuel_price"] = "3.50"

    def quote(**fields):
        return {"data": {"file": ContentFile(QUOTE, "quote.txt"), **fields}, "format": "multipart"}

    def ask(scene):
        documents = f"/api/v1/cases/{scene.rivals_case}"
        with transaction.atomic():
            got = {
                "document": rival.post(f"{documents}/documents/", **quote(kind="quote", price="3.50")),
                "check": rival.get(f"{documents}/response-check/"),
                "receipt": rival.post(f"{documents}/lodged-documents/", {"receipt": scene.lodged, "kind": "quote"}),
                "locker": rival.post("/api/v1/locker/", **quote()),
                "key": rival.post("/api/v1/requests/", terms | {"resource": "RIVAL 1", "idempotency_key": KEY}),
                "preview": rival.post("/api/v1/requests/preview/", terms | {"resource": "EXAMPLE_1_CT2"}),
                "request": rival.post("/api/v1/requests/", terms | {"resource": "EXAMPLE_1_CT2"}),
                "invitation": rival.post("/api/v1/coordinators/SC2/invitations/", {"email": "colleague@example.com"}),
                "contact": rival.post("/api/v1/coordinators/SC2/contacts/", {"email": "contact@example.com"}),
            }
            transaction.set_rollback(True)
        # IDs come from one sequence for all. docs/operations/security.md says so.
        text = {name: json.dumps([it.status_code, it.json()], indent=0) for name, it in got.items()}
        return {name: re.sub(r'"(id|request|document)": \d+', "ID", each) for name, each in text.items()}

    answers = with_and_without(shared, ask)
    for name in ("document", "locker", "key", "invitation", "contact"):
        assert answers[name].startswith("[\n201"), f"{name}: {answers[name]}"
