from functools import partial

import pytest

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.services import filing
from tests.audits.cases.test_races import race
from tests.priced import letter_unit
from tests.world import TERMS


@pytest.mark.django_db(transaction=True)
def test_a_key_sent_by_several_at_once_files_once_and_answers_all(world, clock):
    letter_unit(world.unit1)
    clock("2025-11-17 09:00")
    answers = []

    def file(key):
        request = filing.file_request(world.sc1, world.unit1, TERMS, by=world.trader, idempotency_key=key)
        answers.append((key, request.pk))

    keys = ["same", "same", "same", "other"]
    assert race(*(partial(file, key) for key in keys)) == []
    stored = dict(AutomatedRequest.objects.values_list("idempotency_key", "pk"))
    assert AutomatedRequest.objects.count() == 2
    assert sorted(answers) == sorted((key, stored[key]) for key in keys)
