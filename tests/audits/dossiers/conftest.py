import pytest

from tests.audits.dossiers.zips import Dossier


@pytest.fixture
def take(world, tmp_path):
    def take(case, user, query=""):
        response = world.browser(user).get(f"/cases/{case.pk}/dossier/{query}")
        assert response.status_code == 200, response.text
        return Dossier(response.getvalue(), tmp_path)

    return take
