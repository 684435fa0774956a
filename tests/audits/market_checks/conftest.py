import pytest
from django.core.files.base import ContentFile

from audits.market_checks.services import running

BIDS = """id,coordinator,resource,trading_day,product,price
A,SC1,UNIT 1,2025-07-15,energy,48.25
B,SC1,UNIT 1,2025-07-15,energy,1250
C,SC1,UNIT 1,2025-07-15,ruc,275
=D,SC2,RIVAL 1,2025-07-15,ruc,
"""


@pytest.fixture
def bids():
    return lambda more="", name="bids.csv": ContentFile((BIDS + more).encode(), name)


@pytest.fixture
def run(world, bids):
    return running.start("bid-limits", bids(), by=world.auditor)


@pytest.fixture
def ids(run):
    return {finding.result["id"]: finding.pk for finding in run.findings.all()}
