import gc
import os
import shutil
import tempfile
from contextlib import ExitStack
from pathlib import Path

import environ
import hypothesis
import pytest
from django.conf import settings as django_settings
from django.db import connection

from compliance.rulebook import selectors as rulebook
from compliance.runtime.database.embedded import embedded_database
from rules.library import shipped

pytest_plugins = ["tests.world", "tests.service", "tests.moving", "tests.authority"]

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the garbage collector from walking every imported module and collected test, again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session")
def database_server():
    """The URL of a PostgreSQL server: the one that CAISO_TEST_DATABASE_URL names, or an embedded one."""
    with ExitStack() as stack:
        if not (url := os.environ.get("CAISO_TEST_DATABASE_URL")):
            folder = Path(tempfile.mkdtemp(prefix="caiso-test-"))
            stack.callback(shutil.rmtree, folder)
            url = stack.enter_context(embedded_database(folder))
        yield url


@pytest.fixture(scope="session")
def django_db_modify_db_settings(database_server):
    database = django_settings.DATABASES["default"]
    database.update(environ.Env.db_url_config(database_server, database["ENGINE"]), CONN_MAX_AGE=0)
    database["TEST"]["NAME"] = f"test_caiso_{os.getpid()}"
    # The ledger's triggers would refuse to empty the tables after a test that commits.
    operations = type(connection.ops)
    flush = operations.execute_sql_flush
    operations.execute_sql_flush = lambda self, sql: flush(self, ["SET LOCAL session_replication_role = replica", *sql])


@pytest.fixture(autouse=True)
def _own_data_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"
    settings.KEY_DIR = settings.DATA_DIR / "keys"
    settings.STORAGES = {
        name: {**storage, "OPTIONS": {"location": settings.DATA_DIR / name}} if "OPTIONS" in storage else storage
        for name, storage in settings.STORAGES.items()
    }
    settings.WHITENOISE_AUTOREFRESH = True  # or every test client would first list all the static files
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    settings.ANONYMOUS_REQUESTS_A_MINUTE = 0  # every test asks from one address
    settings.SESSION_COOKIE_AGE = 14 * 24 * 3600  # tests move the clock by days within one sign-in


@pytest.fixture(autouse=True)
def _nothing_published(monkeypatch):
    """No test sees another's amendments, and none has a query added by the passing of a second."""
    monkeypatch.setattr(rulebook, "_seen", rulebook._Seen(shipped(), at=0))
    monkeypatch.setattr(rulebook, "STALE_SECONDS", float("inf"))


@pytest.fixture(scope="session")
def real_data():
    """The folder of real public files, which are not part of the project."""
    folder = Path(os.environ.get("CAISO_TEST_DATA", ""))
    if "CAISO_TEST_DATA" not in os.environ:
        pytest.skip("CAISO_TEST_DATA does not name a folder of real files")
    return folder
