"""Running commands, and moving the service to an empty database."""

import uuid
from contextlib import ExitStack, contextmanager
from io import StringIO

import psycopg
import pytest
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection


def _switch(**settings):
    connection.close()
    connection.settings_dict.update(settings)
    ContentType.objects.clear_cache()


@pytest.fixture
def command():
    def run(*arguments):
        call_command(*map(str, arguments), stdout=(output := StringIO()))
        return output.getvalue()

    return run


@pytest.fixture
def move(transactional_db, database_server, settings, tmp_path):
    """Moves to a new machine: an empty data folder, and an empty database whose owner is no superuser."""

    @contextmanager
    def new_database(name):
        before = dict(connection.settings_dict)
        with psycopg.connect(database_server, autocommit=True) as admin:
            admin.execute(f"CREATE ROLE {name} LOGIN PASSWORD '{name}'")
            admin.execute(f"CREATE DATABASE {name} OWNER {name}")
            _switch(NAME=name, USER=name, PASSWORD=name)
            try:
                yield
            finally:
                _switch(**before)
                admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
                admin.execute(f"DROP ROLE {name}")

    def move():
        stack.enter_context(new_database(name := f"caiso_{uuid.uuid4().hex}"))
        settings.DATA_DIR = folder = tmp_path / name
        settings.KEY_DIR = folder / "keys"
        settings.STORAGES = {
            name: {**storage, "OPTIONS": {"location": folder / name}} if "OPTIONS" in storage else storage
            for name, storage in settings.STORAGES.items()
        }
        folder.mkdir()
        return folder

    with ExitStack() as stack:
        yield move
