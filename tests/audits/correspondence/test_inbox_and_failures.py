from dataclasses import replace
from types import SimpleNamespace

from audits.cases.selectors.histories import assessment_of
from audits.correspondence.announcements import announce
from audits.correspondence.selectors import failing_deliveries
from audits.correspondence.webhooks import sending
from compliance.notices.models import Notice
from compliance.notices.selectors import unread_count
from compliance.notices.services import deliver_due, notify
from rules.engine.trace import sentence
from tests.world import pt

NOW = pt("2026-01-05 09:00")


def test_what_could_be_a_price_reaches_the_inbox_and_not_the_mail(world, mailoutbox):
    case = world.opened()
    assessment = assessment_of(case, NOW)
    pack = assessment.history.pack
    spec = pack.procedure.events["opened"]
    text = "You claimed {claimed_price} at {multiplier_percent}%, saying {opened_message}. Answer by {response_due}."
    events = {
        "opened": spec.model_copy(update={"notice": spec.notice.model_copy(update={"text": text, "letter": False})})
    }
    other_pack = SimpleNamespace(
        procedure=SimpleNamespace(events=events),
        types=pack.types,
        say=lambda text, facts: sentence(text, pack.types)(facts),
    )
    facts = {**assessment.standing.facts, "claimed_price": 377, "multiplier_percent": 125, "opened_message": "4.44"}
    assessment = replace(
        assessment,
        history=replace(assessment.history, pack=other_pack),
        standing=replace(assessment.standing, facts=facts),
    )
    Notice.objects.all().delete()
    announce(case, case.events.get(), assessment, suspension_changed=False)
    deliver_due(NOW)
    assert "$377.00 at 125%, saying 4.44." in world.browser(world.trader).get("/inbox/").text
    assert {mail.to[0] for mail in mailoutbox} == {"trader@example.com", "sc1@example.com"}
    hidden = "[sign in to read]"
    assert all(f"claimed {hidden} at {hidden}%, saying {hidden}. Answer by Dec 2, 2025." in m.body for m in mailoutbox)


def test_the_inbox_keeps_read_and_unread_for_its_own_user(world):
    for subject in ("<i>First</i>", "Second", "Third"):
        notify([world.trader], [], subject=subject, body="<script>", path="/cases/", now=NOW)
    third, second, first = world.trader.notices.all()
    browser, api = world.browser(world.trader), world.api(world.trader)
    page = browser.get("/inbox/").text
    assert "&lt;i&gt;First" in page
    assert "<script>" not in page
    assert "3 unread" in page
    assert (browser.post("/inbox/", {"open": first.pk}).url, unread_count(world.trader)) == ("/cases/", 2)
    browser.post("/inbox/", {"read_up_to": second.pk})
    assert [each["id"] for each in api.get("/api/v1/notices/", {"show": "unread"}).json()["results"]] == [third.pk]
    assert api.post(f"/api/v1/notices/{first.pk}/unread/").json()["read_at"] is None
    assert api.post("/api/v1/notices/read-all/", {"up_to": second.pk}).json() == {"unread": 1}
    assert browser.post("/inbox/", {"open": "x"}).status_code == 400
    assert world.browser(world.rival).post("/inbox/", {"open": third.pk}).status_code == 404
    assert world.api(world.lead).get(f"/api/v1/notices/{third.pk}/").status_code == 404


def test_staff_see_failures_without_their_secrets_and_try_them_again(world, webhook, receiver, clock, mailoutbox):
    clock("2026-01-05 09:00")
    case, receiver.status = world.failed(), 503
    sending.deliver_due(NOW)
    Notice.objects.all().delete()
    notify([], ["a@example.com", "b@example.com"], subject="Invited", body="SECRET", path="/SECRET/", now=NOW)
    Notice.objects.update(last_error="550 No such user", attempts=1, next_attempt_at=pt("2026-01-05 10:00"))
    assert failing_deliveries() == 3

    paths = ("/deliveries/", "/api/v1/failed-mail/", "/api/v1/failed-webhooks/")
    for user in (world.auditor, world.administrator):
        texts = [world.browser(user).get(path).text for path in paths]
        assert not any(secret in "".join(texts) for secret in ("SECRET", "key=private"))
        for seen in (texts[0], texts[1] + texts[2]):
            assert "550 No such user" in seen
            assert "status 503" in seen
            assert (case.reference in seen, "Invited" in seen) == (user.is_audit_staff,) * 2
    for user in (world.trader, world.adr):
        assert {world.browser(user).get(path).status_code for path in paths} == {403}

    browser, api, (second, first) = world.browser(world.auditor), world.api(world.auditor), Notice.objects.all()
    browser.post("/deliveries/", {"stop": second.pk})
    assert api.post(f"/api/v1/failed-mail/{first.pk}/retry/").status_code == 204
    assert deliver_due(NOW) == 1
    assert mailoutbox[0].to == ["a@example.com"]
    assert sending.deliver_due(NOW) == 0
    receiver.status = 200
    browser.post("/deliveries/", {"all": ""})
    assert deliver_due(NOW) == 0
    assert sending.deliver_due(NOW) == 1
    assert failing_deliveries() == 0
