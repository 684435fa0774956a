import pytest

from audits.shadow_markets.selectors.lookups import runs_for
from audits.shadow_markets.services import pricing
from tests import priced, shadow


@pytest.fixture
def fresh(world):
    """Reads a run again."""
    return lambda run: runs_for(world.auditor).get(pk=run.pk)


@pytest.fixture
def audit(world):
    """A failed audit of a request that raised a Default Minimum Load Bid from $375 to $380."""
    return world.failed(priced.letter_unit(world.unit1))


@pytest.fixture
def impact(world, audit, fresh):
    """The finished run that prices it."""
    shadow.uploaded(world)
    run = pricing.price(audit, by=world.auditor).runs.get()
    shadow.work()
    return fresh(run)
