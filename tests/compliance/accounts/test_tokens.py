import io
import json

import pytest
from django.core.management import CommandError, call_command
from django.test import RequestFactory
from rest_framework.request import Request
from rest_framework.test import APIClient

from compliance.accounts.authentication import TokenAuthentication
from compliance.accounts.models import ApiToken, User
from compliance.accounts.services.users import issue_token
from tests.compliance.accounts.signing import logged

ELIGIBILITY = "/api/v1/eligibility/?coordinator=SC1&resource=UNIT 1"


def program(token):
    return APIClient(headers={"Authorization": f"Token {token}"})


def printed(*command):
    call_command(*command, stdout=(out := io.StringIO()))
    return out.getvalue()


def test_the_bidding_system_has_no_password_and_reads_only_eligibility(world):
    command = "create_user bidding --role auditor --scope eligibility --days 30 --no-password --json"
    first = json.loads(printed(*command.split()))["token"]
    assert not User.objects.get(username="bidding").has_usable_password()
    for bidding in map(program, (first, printed("create_token", "bidding", "--scope", "eligibility").strip())):
        assert bidding.get(ELIGIBILITY).json()["eligible"] is True
        assert bidding.get("/api/v1/cases/").json()["errors"][0]["code"] == "token_scope"


def test_a_user_is_not_made_if_their_token_cannot_be(db):
    with pytest.raises(CommandError, match="from 1 to 365 days"):
        printed("create_user", "new", "--role", "auditor", "--days", "0")
    assert not User.objects.exists()


def test_a_token_is_stored_hashed_and_says_when_it_expired(world, clock):
    clock("2026-01-05 09:00")
    token = issue_token(world.trader, days=2)
    assert token not in repr([*ApiToken.objects.values(), *logged("access")])
    clock("2026-01-07 08:59")
    assert program(token).get(ELIGIBILITY).status_code == 200
    clock("2026-01-07 09:00")
    refused = program(token).get(ELIGIBILITY)
    assert refused.status_code == 401
    assert "expired on Jan 7, 2026" in refused.text
    assert "Expired" in world.browser(world.trader).get("/accounts/").text


def test_a_token_makes_and_revokes_others_but_none_that_outlives_it(world, clock):
    clock("2026-01-05 09:00")
    first = program(issue_token(world.trader, days=2))
    made = first.post("/api/v1/tokens/", {"name": "Reports", "scope": "read", "days": 300}).json()
    assert made["expires_at"] == "2026-01-07T09:00:00-08:00"
    assert made["token"] not in first.get("/api/v1/tokens/").text
    address = f"/api/v1/tokens/{made['token_key']}/"
    assert program(made["token"]).post("/api/v1/tokens/", {"name": "More", "scope": "write"}).status_code == 403
    assert [caller.delete(address).status_code for caller in (world.api(world.rival), first)] == [404, 204]
    assert program(made["token"]).get(ELIGIBILITY).status_code == 401
    assert [text.split(" (")[0] for text in logged("access")[1:]] == [
        "Made the token “Reports”",
        "Revoked the token “Reports”",
    ]


def test_a_token_costs_one_query(world, django_assert_num_queries):
    tokens = [issue_token(world.auditor) for _ in range(3)]
    request = Request(RequestFactory().get("/api/v1/cases/", HTTP_AUTHORIZATION=f"Token {tokens[1]}"))
    with django_assert_num_queries(1):
        assert TokenAuthentication().authenticate(request)[0].role == "auditor"


@pytest.mark.parametrize("token", ["", "two words", "\xff\xfe", "0" * 64])
def test_a_malformed_token_is_refused(db, token):
    assert program(token).get(ELIGIBILITY).status_code == 401
