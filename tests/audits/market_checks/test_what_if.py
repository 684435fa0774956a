import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from audits.cases.models import Case
from audits.market_checks import selectors
from audits.market_checks.services import reviewing, running
from compliance.rulebook.selectors import library
from rules.checks.commitment_mitigation import CommitmentMitigation
from rules.errors import InputError


def test_a_what_if_is_no_finding_and_cannot_become_a_case(world, run):
    sample = ContentFile(CommitmentMitigation.sample().read_bytes(), "pocket.csv")
    what_if = running.start(CommitmentMitigation.name, sample, by=world.auditor)
    rows = selectors.findings_for(world.auditor).filter(run=what_if)
    assert {(row.verdict, row.state) for row in rows} == {("computed", ""), ("not_judged", "")}
    assert selectors.findings_for(world.auditor).filter(run=run, state="open").count() == 3

    pack = library().versions(reviewing.INQUIRY)[-1]
    with pytest.raises(InputError, match="what-if"):
        reviewing.open_case([rows[0].pk], pack, world.sc1, None, by=world.auditor, data={"grounds": "It failed."})
    assert not Case.objects.exists()
    auditor = world.browser(world.auditor)
    for page in (auditor.get(each.get_absolute_url()).text for each in (what_if, rows[0])):
        assert "This is a what-if" in page
        assert reverse("findings-dismiss", args=[what_if.pk]) not in page
        assert ">Open a case from" not in page
        assert "?finding=" not in page
