import io
import json
import logging
from decimal import Decimal

import pytest
from celery import Celery
from django.db import IntegrityError, connection
from django.test import Client

from compliance.runtime import logs


@pytest.fixture
def log():
    handler = logging.StreamHandler(stream := io.StringIO())
    handler.setFormatter(logs.json_formatter())
    handler.addFilter(logs.WithoutAddresses())
    logging.root.addHandler(handler)
    yield stream
    logging.root.removeHandler(handler)
    logging.captureWarnings(False)


def test_a_fault_is_logged_with_its_request_and_without_the_address_or_a_value(db, log, monkeypatch):
    def fail(*args, **kwargs):
        raise ValueError(Decimal("14.8137"))

    monkeypatch.setattr("compliance.accounts.views.links.Accept.setup", fail)
    response = Client(raise_request_exception=False).get("/invitations/hush/", headers={"X-Request-ID": "not usable"})
    line = json.loads(log.getvalue())
    assert (line["message"], line["request_id"]) == ("Internal Server Error: [address]", response["X-Request-ID"])
    assert len(line["request_id"]) == 32
    assert line["exception"][0]["type"] == "ValueError"
    assert line["exception"][0]["frames"][-1].endswith(" fail")
    assert "hush" not in log.getvalue()
    assert "14.8137" not in log.getvalue()


def test_a_failed_task_is_logged_without_the_row_that_the_database_refused(db, log):
    @Celery(set_as_current=False, fixups=[]).task(name="store", shared=False)
    def store():
        with connection.cursor() as cursor:
            cursor.execute("CREATE TEMP TABLE prices (price numeric CONSTRAINT cheap CHECK (price < 10))")
            cursor.execute("INSERT INTO prices VALUES (14.8137)")

    failure = store.apply().result
    assert isinstance(failure, IntegrityError)
    assert "14.8137" in str(failure)
    line = json.loads(log.getvalue())
    assert (line["message"], line["exception"][1]["message"]) == ("The task store failed.", "cheap")
    assert "14.8137" not in log.getvalue()
