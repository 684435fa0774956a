import pytest

from audits.cases.services.recording import take_step
from audits.cases.services.sweep import sweep
from audits.correspondence.announcements import _fit_for_mail
from compliance.notices import mail
from compliance.notices.models import Notice
from compliance.notices.services import choose_digest, deliver_due
from compliance.rulebook.selectors import kinds_in_force
from rules.engine.trace import PLACEHOLDER
from tests.world import pt


@pytest.fixture
def mailed(mailoutbox):
    def mailed(user, at):
        mailoutbox.clear()
        deliver_due(pt(at))
        return [message for message in mailoutbox if message.to == [user.email]]

    return mailed


def write(world, case):
    take_step(case, "staff_wrote", {"text": f"You paid 3.4567 ({case.events.count()})."}, by=world.auditor)


def test_mail_says_what_happened_and_what_is_due(world, clock, mailed):
    case = world.opened()
    clock("2025-11-24 09:00")
    write(world, case)
    body = mailed(world.trader, "2025-11-24 09:00")[-1].body
    assert "Message to the coordinator: Nov 24, 2025" in body
    assert "Due from the coordinator by the end of Dec 2, 2025: Response." in body
    assert "3.4567" not in body
    clock("2025-12-03 09:00")
    write(world, case)
    assert "Overdue from the coordinator since the end of Dec 2" in mailed(world.trader, "2025-12-03 09:00")[-1].body


def test_no_notice_of_any_kind_of_case_mails_a_fact_that_could_be_a_price(db):
    texts = [
        (pack, event.notice.text)
        for pack in kinds_in_force(pt("2026-01-05 09:00").date())
        for event in pack.procedure.events.values()
        if event.notice
    ]
    types = {pack.types[name].type for pack, text in texts for name in PLACEHOLDER.findall(_fit_for_mail(text, pack))}
    assert "date" in types
    assert not types & {"money", "number", "text"}


@pytest.mark.parametrize("amount", ["$3.45", "USD 3.45", "3.45 dollars", "3.45/MMBtu", "1,003.45 per MWh"])
def test_the_last_guard_knows_an_amount(amount):
    said = mail._without_amounts(f"At {amount}, due Dec 2, 2025 (30.11.3.5).")
    assert "3.45" not in said
    assert said.endswith("due Dec 2, 2025 (30.11.3.5).")


def test_nothing_about_a_deadline_of_yours_is_held(world, clock, mailed):
    assert world.api(world.trader).put("/api/v1/notices/digest/", {"daily": True}).json() == {"daily": True}
    case = world.opened()
    clock("2025-11-24 09:00")
    write(world, case)
    sweep(pt("2025-12-02 09:00"))
    assert len(mailed(world.trader, "2025-12-02 09:00")) == Notice.objects.filter(user=world.trader).count() >= 3


def test_the_rest_comes_once_in_one_mail_a_day(world, clock, mailed):
    case = world.responded()
    mailed(world.trader, "2025-12-03 08:00")
    clock("2025-12-03 09:00")
    assert world.browser(world.trader).post("/account/mail/", {"mail": "daily"}).status_code == 302
    write(world, case), write(world, case)
    assert len(mailed(world.sc1, "2025-12-03 09:00")) == 2  # the address for formal notices
    assert mailed(world.trader, "2025-12-04 06:59") == []
    [digest] = mailed(world.trader, "2025-12-04 07:00")
    assert digest.subject == "Your digest for Dec 4, 2025: 2 notices"
    assert digest.body.count("Due from audit staff by the end of Dec 16, 2025: Determination.") == 2
    assert "3.4567" not in digest.body

    clock("2025-12-04 06:59")  # it was committed after the digest had gone
    write(world, case)
    assert mailed(world.trader, "2025-12-04 23:59") == []
    assert len(mailed(world.trader, "2025-12-05 15:00")) == 1
    assert mailed(world.trader, "2025-12-06 07:00") == []

    clock("2025-12-06 09:00")
    write(world, case)
    choose_digest(world.trader, daily=False, now=pt("2025-12-06 09:00"))
    assert [each.subject for each in mailed(world.trader, "2025-12-06 09:00")] == [
        f"{case} UNIT 1: Message to the coordinator"
    ]
    assert mailed(world.trader, "2025-12-07 07:00") == []
