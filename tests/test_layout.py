"""Every app has the shape that docs/contributing/architecture.md describes."""

from pathlib import Path

import pytest
from django.apps import apps

OURS = [app for app in apps.get_app_configs() if app.name.startswith(("audits.", "compliance."))]
MOST_FILES = 15


@pytest.mark.parametrize("app", OURS, ids=lambda app: app.name)
def test_an_app_has_the_common_shape(app):
    folder = Path(app.path)
    files = [path.stem for path in folder.glob("*.py") if not path.stem.startswith("__")]
    assert len(files) <= MOST_FILES
    assert [name for name in files if name.endswith(("_api", "_views", "_services", "_forms"))] == []
    if app.models_module:
        assert "services" in files or (folder / "services/__init__.py").exists()
