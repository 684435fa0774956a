import re
import shutil
import ssl
import subprocess
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest

from audits.cases.services.recording import take_step
from audits.cases.services.sweep import sweep
from audits.correspondence.models import Delivery, Webhook
from audits.correspondence.selectors import failing_deliveries
from audits.correspondence.webhooks import addresses, services
from audits.correspondence.webhooks.sending import deliver_due
from audits.correspondence.webhooks.signing import signed_headers
from audits.request_audits.services.auditing import record_adr_outcome
from tests.world import pt

NOW = pt("2026-09-01 09:00")


def ping(world, webhook):
    return services.send_test(webhook, by=world.administrator, now=NOW)


def test_the_signature_is_that_of_the_standards_own_example():
    at = datetime.fromtimestamp(1614265330, UTC)
    headers = signed_headers(
        "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek", at, b'{"test": 2432232314}'
    )
    assert headers["webhook-signature"] == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


def test_each_turn_of_a_suspension_is_told_once(world, webhook, receiver):
    case = world.disputed()
    record_adr_outcome(case, by=world.adr, outcome="overturned", now=pt("2026-01-20 09:00"))
    sweep(pt("2026-01-20 09:01"))
    take_step(case, "adr_outcome_voided", {"reason": "Another case."}, by=world.adr, now=pt("2026-01-21 09:00"))
    record_adr_outcome(case, by=world.adr, outcome="upheld", now=pt("2026-01-28 14:00"))
    sweep(NOW)
    assert deliver_due(NOW) == 6
    assert sweep(NOW) == 0
    assert deliver_due(NOW) == 0
    told = sorted(receiver.payloads, key=lambda each: each["sequence"])
    assert [(each["type"], each["data"]["barred"], each["data"]["barred_until"]) for each in told] == [
        ("suspension.started", True, "2026-02-13T14:00:00-08:00"),
        ("suspension.changed", True, None),
        ("suspension.ended", False, None),
        ("suspension.started", True, None),
        ("suspension.changed", True, "2026-03-25T14:00:00-07:00"),
        ("suspension.ended", False, None),
    ]


def test_the_end_of_one_suspension_does_not_free_a_resource_that_has_another(world, webhook, receiver):
    first = world.failed()
    world.failed(at="2026-01-05 09:00")
    sweep(pt("2026-02-13 14:00"))
    deliver_due(NOW)
    assert receiver.payloads[-1]["data"] == {
        "coordinator": "SC1",
        "resource": "UNIT 1",
        "barred": True,
        "barred_until": "2026-07-04T09:00:00-07:00",
        "suspension": {
            "case": first.pk,
            "reference": first.reference,
            "starts": "2025-12-15T14:00:00-08:00",
            "ends": "2026-02-13T14:00:00-08:00",
            "active": False,
        },
    }


def test_retries_back_off_follow_no_redirect_and_repeat_the_message(world, webhook, receiver):
    delivery, tried = ping(world, webhook), []
    for seconds, receiver.status in ((0, 500), (29, 200), (30, 302), (89, 200), (90, 200), (9999, 200)):
        tried.append((deliver_due(NOW + timedelta(seconds=seconds)), failing_deliveries()))
    assert tried == [(1, 1), (0, 1), (1, 1), (0, 1), (1, 0), (0, 0)]
    ((path, id, body),) = {(path, headers["webhook-id"], body) for path, headers, body in receiver.received}
    assert (path, id) == ("/hooks?key=private", receiver.payloads[0]["id"])
    headers = receiver.received[-1][1]
    at = datetime.fromtimestamp(int(headers["webhook-timestamp"]), UTC)
    assert headers["webhook-signature"] == signed_headers(webhook.secret, id, at, body)["webhook-signature"]
    (logged,) = world.api(world.administrator).get(f"/api/v1/webhooks/{webhook.pk}/deliveries/").json()["results"]
    assert logged["id"] == delivery.pk
    assert [re.findall(r"\d+", attempt["error"]) for attempt in logged["log"]] == [[], ["302"], ["500"]]


def test_a_receiver_that_dawdles_costs_one_time_out_a_round(world, webhook, receiver, settings):
    def dawdle(handler):
        with suppress(OSError):
            for _ in range(100):
                handler.wfile.write(b"H")
                time.sleep(0.05)

    settings.WEBHOOK_TIMEOUT, receiver.answer = 0.3, dawdle
    ping(world, webhook), ping(world, webhook)
    started = time.monotonic()
    assert deliver_due(NOW) == 2
    assert len(receiver.received) == 1
    assert failing_deliveries() == 2
    assert time.monotonic() - started < 4


def test_the_name_is_checked_when_connecting(world, webhook, receiver, settings, monkeypatch):
    monkeypatch.setattr(addresses, "resolve", lambda host: ["127.0.0.1"])
    Webhook.objects.update(url=f"http://bidding.example:{receiver.server_port}/")
    settings.WEBHOOK_ALLOW_PRIVATE = False
    ping(world, webhook)
    deliver_due(NOW)
    assert receiver.received == []
    assert "private address" in Delivery.objects.get().last_error
    settings.WEBHOOK_ALLOW_PRIVATE = True
    deliver_due(NOW + timedelta(hours=1))
    assert receiver.received[0][1]["Host"] == f"bidding.example:{receiver.server_port}"


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the receiver's certificate")
def test_https_needs_a_trusted_certificate_for_the_name(world, webhook, receiver, monkeypatch, tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    options = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=test -addext"
    made_for = "subjectAltName=DNS:bidding.example"
    command = [shutil.which("openssl"), *options.split(), made_for, "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    receiver.get_request = lambda: (context.wrap_socket(receiver.socket.accept()[0], server_side=True), ("", 0))
    monkeypatch.setattr(addresses, "resolve", lambda host: ["127.0.0.1"])
    ping(world, webhook)

    def error(host, hours):
        Webhook.objects.update(url=f"https://{host}:{receiver.server_port}/")
        deliver_due(NOW + timedelta(hours=hours))
        return Delivery.objects.get().last_error

    assert "certificate verify failed" in error("bidding.example", 1)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert "mismatch" in error("other.example", 2)
    assert (error("bidding.example", 3), len(receiver.received)) == ("", 1)


def test_an_administrator_manages_a_webhook_by_page(world, receiver, clock):
    clock("2026-09-01 09:00")
    browser = world.browser(world.administrator)
    refused = browser.post(
        "/webhooks/add/", {"name": "<b>Bids</b>", "url": "ftp://bidding.example/", "paused": "False"}
    )
    assert refused.status_code == 400
    assert 'value="ftp://bidding.example/"' in refused.text
    added = browser.post("/webhooks/add/", {"name": "<b>Bids</b>", "url": receiver.url, "paused": "True"}, follow=True)
    webhook = Webhook.objects.get()
    page = webhook.get_absolute_url()
    assert webhook.secret in added.text
    assert "<b>Bids" not in added.text
    assert webhook.secret not in browser.post(page, {"test": webhook.pk}, follow=True).text
    assert deliver_due(NOW) == 0
    assert "Paused" in browser.get("/webhooks/").text
    browser.post(f"{page}change/", {"name": "Bids", "url": receiver.url, "paused": "False"})
    assert deliver_due(NOW) == 1
    assert "Delivered" in browser.get(page).text
    browser.post(page, {"test": webhook.pk})
    assert "Dropped" in browser.post(page, {"remove": webhook.pk}, follow=True).text
    assert deliver_due(NOW) == 0


def test_an_administrator_manages_a_webhook_by_api(world, receiver):
    api, terms = world.api(world.administrator), {"name": "Bids", "url": receiver.url}
    assert api.post("/api/v1/webhooks/", {**terms, "url": "ftp://a.example"}).json()["errors"][0]["attr"] == "url"
    added = api.post("/api/v1/webhooks/", terms).json()
    path = f"/api/v1/webhooks/{added['id']}/"
    assert added["secret"] != api.post(f"{path}secret/").json()["secret"] == Webhook.objects.get().secret
    assert "whsec_" not in api.get("/api/v1/webhooks/").text + api.get(path).text
    assert api.put(path, {**terms, "paused": True}).json()["paused"] is True
    statuses = [api.post(f"{path}test/"), api.delete(path), api.post(f"{path}test/")]
    assert [response.status_code for response in statuses] == [202, 204, 404]


def test_nobody_else_reaches_webhooks(world, webhook):
    one = webhook.get_absolute_url()
    for user in (world.lead, world.trader, world.adr):
        browser, api = world.browser(user), world.api(user)
        responses = [
            *(browser.get(path) for path in ("/webhooks/", "/webhooks/add/", one, f"{one}change/")),
            browser.post(one, {"secret": webhook.pk}),
            *(api.get(f"/api/v1{path}") for path in ("/webhooks/", one, f"{one}deliveries/")),
            *(api.post(f"/api/v1{path}") for path in ("/webhooks/", f"{one}secret/", f"{one}test/")),
        ]
        assert {response.status_code for response in responses} == {403}
