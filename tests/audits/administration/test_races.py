import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from django.db import connection
from django.utils import timezone

from compliance.accounts.models import User
from compliance.accounts.services import administering, first_administrator, teams
from rules.errors import InputError
from tests.compliance.accounts.signing import PASSWORD

pytestmark = pytest.mark.django_db(transaction=True)


def race(*calls):
    """Start the calls together, each on a connection of its own. Returns why any were refused."""
    start = threading.Barrier(len(calls))

    def run(call):
        try:
            start.wait()
            call(now=timezone.now())
        except InputError as error:
            return str(error)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return [problem for problem in pool.map(run, calls) if problem]


def test_a_link_makes_one_account_and_one_administrator_always_stays():
    token, person = first_administrator.link(timezone.now()).split("/")[2], {"password": PASSWORD, "first_name": "A"}
    create = partial(first_administrator.create, token, email="first@example.com", last_name="", **person)
    refused = race(*(partial(create, username=name) for name in "abc"))
    assert ["has been used" in problem for problem in refused] == [True, True]
    first = User.objects.get()

    _, path = teams.invite_to_role(
        email="second@example.com", role="administrator", mail=False, by=first, now=timezone.now()
    )
    accept = partial(teams.accept_as_new_user, path.split("/")[2], **person)
    assert len(race(*(partial(accept, username=name) for name in "xyz"))) == 2
    second = User.objects.exclude(pk=first.pk).get()

    demote = partial(administering.change_role, role="auditor")
    for by_first, by_second in ((second, first), (first, second)):  # each removes the other, then each themselves
        User.objects.update(is_active=True, role="administrator")
        calls = partial(administering.deactivate, by_first, by=first), partial(demote, by_second, by=second)
        assert len(race(*calls)) == 1
        assert User.objects.filter(is_active=True, role="administrator").count() == 1
