import pytest

from tests.access.scene import NOW, Scene
from tests.api.scene import sealed


@pytest.fixture
def shared(world, clock, monkeypatch, settings):
    """The scene before the owner has any record. No address in a request is looked up or called."""
    clock(NOW)
    settings.REQUESTS_A_MINUTE = 0
    with sealed(monkeypatch):
        yield Scene(world)


@pytest.fixture
def scene(shared):
    return shared.add_owners_records()
