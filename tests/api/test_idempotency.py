import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from rest_framework.test import APIClient

from audits.cases.models import Case
from audits.cases.services import recording as cases
from audits.manual_requests.models import ManualRequest
from audits.request_audits.services import bulk
from compliance.accounts.models import ApiToken
from compliance.accounts.services import tokens
from compliance.idempotency import tasks
from compliance.idempotency.models import UsedKey
from compliance.web.schema.parts import operations
from compliance.web.schema.views import document
from tests.api.test_errors import error
from tests.world import World

KEY = {"Idempotency-Key": "first key"}
TOKEN = {"name": "A script", "scope": "read"}
REUSED = (400, "invalid", "idempotency_key")


def make_token(api, body=TOKEN, headers=KEY):
    return api.post("/api/v1/tokens/", body, headers=headers)


def holding(secret):
    return APIClient(headers={"Authorization": f"Token {secret}"})


def test_a_repeat_gets_the_first_answer_and_another_request_an_error(world):
    api = world.api(world.trader)
    first, again = make_token(api), make_token(api, dict(reversed(TOKEN.items())))
    assert (again.status_code, again.content) == (201, first.content)
    assert (first.get("Idempotent-Replayed"), again["Idempotent-Replayed"]) == (None, "true")
    assert error(make_token(api, TOKEN | {"scope": "write"})) == REUSED
    assert error(api.post("/api/v1/calendar-feed/", TOKEN, headers=KEY)) == REUSED
    assert error(make_token(api, headers={"Idempotency-Key": "k" * 201})) == REUSED
    assert error(api.post("/api/v1/cases/", headers=KEY))[0] == 405
    assert ApiToken.objects.count() == 1


def test_a_key_is_its_users_own_and_an_empty_one_is_none(world):
    answers = [make_token(world.api(user)) for user in (world.trader, world.rival)]
    answers += [make_token(world.api(world.trader), headers={"Idempotency-Key": ""}) for _ in range(2)]
    assert len({each.json()["token"] for each in answers}) == 4


def test_the_database_alone_gives_up_neither_the_key_nor_the_answer(world, settings):
    api = world.api(world.trader)
    secret, row = make_token(api).json()["token"], UsedKey.objects.get()
    assert not any(text.encode() in bytes(row.encrypted) + row.digest.encode() for text in (secret, "first key"))
    settings.SECRET_KEY = "another secret"
    assert error(make_token(api)) == (409, "answer_lost", None)
    assert ApiToken.objects.count() == 1


def test_a_key_expires_after_a_day(world, clock):
    api = world.api(world.trader)
    clock("2025-11-17 09:00")
    first = make_token(api).json()
    clock("2025-11-18 08:59")
    tasks.forget_expired()
    assert make_token(api).json() == first
    clock("2025-11-18 09:00")
    assert make_token(api).json()["token"] != first["token"]
    clock("2025-11-19 09:00")
    tasks.forget_expired()
    assert not UsedKey.objects.exists()


def test_files_are_compared_by_their_names_and_contents(world, clock):
    clock("2025-11-17 09:00")

    def lodge(content, name="quote.txt"):
        body = {"file": ContentFile(content, name)}
        return world.api(world.trader).post("/api/v1/locker/", body, format="multipart", headers=KEY)

    large = b"3.50\n" * 600_000  # too large to be kept in memory
    (first,) = lodge(large).json()
    assert lodge(large).json() == [first]
    assert error(lodge(large + b"!")) == error(lodge(large, "other.txt")) == REUSED
    assert world.api(world.trader).get(f"/api/v1/locker/{first['id']}/file/").getvalue() == large


def test_a_refusal_that_is_kept_as_proof_is_kept_once(world, clock):
    clock("2025-11-18 12:00")
    late = {"resource": "UNIT 1", "market": "DAM", "trading_day": "2025-11-18", "bid_types": "energy", "fuel_price": 9}
    late["includes_imbalance_penalties"] = False
    api = world.api(world.trader)
    first, again = (api.post("/api/v1/manual-requests/", late, format="multipart", headers=KEY) for _ in range(2))
    assert (first.status_code, again.status_code, again.content) == (409, 409, first.content)
    assert ManualRequest.objects.get().status == "refused"


def test_bad_input_and_a_fault_leave_nothing_done_and_the_key_free(world, monkeypatch):
    api = world.api(world.trader)
    api.raise_request_exception = False
    assert error(make_token(api, {"name": "A script"})) == (400, "required", "scope")
    with monkeypatch.context() as patch:
        patch.setattr("compliance.accounts.api.tokens.Response", None)  # fails after the token is made
        assert error(make_token(api))[0] == 500
    assert make_token(api).status_code == 201
    assert ApiToken.objects.count() == 1


def test_access_is_checked_again_before_a_replay(world):
    def lodge(api):
        return api.post("/api/v1/locker/", {"sha256": ["ab" * 32]}, headers=KEY).status_code

    token, secret = tokens.issue(world.trader, name="writes", by=None)
    assert lodge(holding(secret)) == 201
    assert lodge(holding(tokens.issue(world.trader, name="reads", scope="read", by=None)[1])) == 403
    token.delete()
    assert lodge(holding(secret)) == 401
    world.trader.coordinators.add(world.sc2)
    assert lodge(world.api(world.trader)) == 201
    world.trader.coordinators.remove(world.sc1)
    assert lodge(world.api(world.trader)) == 403

    note = f"/api/v1/cases/{world.opened().pk}/notes/", {"text": "For staff alone."}
    assert world.api(world.auditor).post(*note, headers=KEY).status_code == 201
    world.auditor.role = "administrator"
    assert world.api(world.auditor).post(*note, headers=KEY).status_code == 404


def test_a_token_is_not_replayed_to_one_that_it_outlives_nor_once_revoked(world):
    long, short = (holding(tokens.issue(world.trader, name="own", days=days, by=None)[1]) for days in (300, 1))
    made = make_token(long).json()
    assert make_token(long).json() == made
    assert make_token(short).status_code == 403
    ApiToken.objects.filter(token_key=made["token_key"]).delete()
    assert make_token(long).status_code == 403


def test_a_streamed_answer_is_worked_out_afresh(world):
    def screen(price):
        table = f"coordinator,trading_day,product,price\nSC1,2025-12-17,energy,{price}\n"
        body = {"check": "bid-limits", "file": ContentFile(table.encode(), "bids.csv")}
        return world.api(world.auditor).post("/api/v1/screen/", body, format="multipart", headers=KEY)

    assert b'"limit": "-150.00"' in (first := screen(-175).getvalue())
    assert screen(-175).getvalue() == first
    assert error(screen(20)) == REUSED


def on_its_own_connection(call):
    try:
        return call()
    finally:
        connection.close()


def test_several_at_once_have_one_effect(transactional_db):
    world, start = World(), threading.Barrier(4)

    def send():
        start.wait(30)
        return make_token(world.api(world.trader)).json()["token"]

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(on_its_own_connection, [send] * 4))) == 1
    assert ApiToken.objects.count() == 1


def test_work_in_parts_holds_no_transaction_open_and_is_done_once(transactional_db, monkeypatch):
    world, meanwhile, tried = World(), [], bulk._tried
    body = {"requests": [world.request().pk]}

    def send(body=body):
        return world.api(world.auditor).post("/api/v1/audits/bulk/", body, headers=KEY)

    def interrupted(*args):
        with ThreadPoolExecutor(1) as pool:
            meanwhile.append((connection.in_atomic_block, error(pool.submit(on_its_own_connection, send).result(30))))
        return tried(*args)

    monkeypatch.setattr(bulk, "_tried", interrupted)
    assert send({"requests": []}).status_code == 400
    first = send().json()
    assert meanwhile == [(False, (409, "in_progress", None))]
    assert (send().json(), first["opened"][0]["case"]) == (first, Case.objects.get().pk)


def test_a_key_outlasts_the_steps_that_follow_it(world, clock):
    case = world.opened()
    clock("2025-11-24 10:00")
    note = f"/api/v1/cases/{case.pk}/notes/", {"text": "Ask for the invoice."}
    first = world.api(world.auditor).post(*note, headers=KEY).json()
    cases.add_note(case, by=world.lead, text="Agreed.")
    assert world.api(world.auditor).post(*note, headers=KEY).json() == first
    assert case.events.filter(type="note_added").count() == 2


@pytest.mark.parametrize("door", ["api", "page"])
def test_opening_an_audit_twice_names_its_case(world, door):
    chosen = [world.request().pk, world.request().pk]
    if door == "api":
        first, second = (world.api(world.auditor).post("/api/v1/audits/", {"requests": chosen}) for _ in range(2))
        (refusal,) = second.json()["errors"]
        assert (refusal["case"], refusal["reference"]) == (first.json()["id"], first.json()["reference"])
    else:
        browser = world.browser(world.auditor)
        _, second = (browser.post(f"/requests/{chosen[0]}/audit/", {"requests": chosen}) for _ in range(2))
    assert second.status_code == 409
    assert f"not closed: {Case.objects.get().reference}" in second.text


def test_the_schema_offers_the_key_on_every_post():
    for path, method, operation in operations(document()):
        names = [each["name"] for each in operation.get("parameters", ())]
        assert names.count("Idempotency-Key") == (method == "post"), (method, path)


ROW = {"resource": "UNIT 1", "market": "DAM", "trading_day": "2025-11-18", "bid_type": "minimum_load"}
ROW |= {"requested_amount": "380"}


@pytest.mark.parametrize("first_in_body", [False, True])
def test_the_key_of_a_batch_of_keyed_rows_is_the_same_in_the_body_and_the_header(world, clock, first_in_body):
    def send(row_key, in_body):
        body = {"requests": [ROW | {"idempotency_key": row_key}]} | (
            {"idempotency_key": "first key"} if in_body else {}
        )
        return world.api(world.trader).post("/api/v1/requests/batch/", body, headers={} if in_body else KEY)

    clock("2025-11-17 08:00")
    first = send("row 1", first_in_body)
    for in_body in (False, True):
        again = send("row 1", in_body)
        assert (again.status_code, again.json(), again["Idempotent-Replayed"]) == (201, first.json(), "true")
        assert error(send("row 2", in_body)) == REUSED
    assert world.sc1.automated_requests.count() == 1


def test_the_keys_of_automated_requests_are_apart_from_those_of_other_routes(world, clock):
    """Release 0.1.0 files a request whose key was also sent to another route."""
    clock("2025-11-17 08:00")
    api = world.api(world.trader)
    assert make_token(api).status_code == 201
    first, again = (api.post("/api/v1/requests/", ROW, headers=KEY) for _ in range(2))
    assert (first.status_code, again.json(), again.get("Idempotent-Replayed")) == (201, first.json(), None)
