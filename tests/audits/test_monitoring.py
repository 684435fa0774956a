from datetime import timedelta

import time_machine
from django.db import OperationalError, connection
from django.test import Client
from django.utils import timezone

from compliance.notices.services import notify


def scrape(given="right"):
    return Client().get("/metrics", headers={"Authorization": f"Bearer {given}"})


def test_metrics_need_their_own_token(world, settings):
    assert scrape("").status_code == 404
    settings.METRICS_TOKEN = "right"
    assert [scrape("wrong").status_code, world.browser(world.administrator).get("/metrics").status_code] == [401, 401]
    assert scrape().status_code == 200


def test_the_outbox_is_as_old_as_its_oldest_message(world, settings):
    settings.METRICS_TOKEN = "right"
    with time_machine.travel(timezone.now(), tick=False):
        for minutes in (10, 2):
            then = timezone.now() - timedelta(minutes=minutes)
            notify([], ["desk@example.com"], subject="Due", body="Due.", path="/", now=then)
        text = scrape().text
    assert 'caiso_outbox_age_seconds{outbox="mail"} 600.0' in text
    assert 'caiso_outbox_age_seconds{outbox="webhooks"} 0.0' in text


def test_without_the_database_it_is_alive_and_not_ready_and_the_lag_is_unknown(db, settings):
    def down(*args):
        raise OperationalError

    settings.METRICS_TOKEN = "right"
    with connection.execute_wrapper(down):
        assert [Client().get(path).status_code for path in ("/livez", "/healthz")] == [200, 503]
        text = scrape().text
    assert "caiso_database_up 0.0" in text
    assert "caiso_sweep_lag_seconds" not in text
