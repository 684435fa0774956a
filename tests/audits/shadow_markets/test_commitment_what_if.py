from audits.shadow_markets.models import Run
from audits.shadow_markets.services import runs
from tests import shadow
from tests.rules.markets.test_commitment_pass import pocket, unit


def test_a_run_can_try_the_proposal_on_commitment_costs(world):
    staff, day = world.browser(world.auditor), pocket([unit(n) for n in (1, 2, 3, 4)])
    uploaded = staff.post("/shadow-markets/upload/", {"file": shadow.file(day.model_dump(mode="json"))})
    address = staff.post(uploaded.url, {"gap": "0", "seconds": "60", "commitment_phase": "later"}).url
    shadow.work()
    page = staff.get(address).text
    assert all(text in page for text in ("This is a what-if", "$1,100.00", "LINE is not competitive in interval 1"))
    again = runs.start_again(Run.objects.get(), by=world.auditor)
    assert (again.commitment_phase, again.mitigate) == ("later", True)
