"""Requests to the API and the pages, through all the middleware."""

import io
import json
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.test import Client, override_settings
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from audits.automated_requests.services.filing import MAX_BATCH
from benchmarks.refusals.trial import trial
from compliance.accounts.models import Role, User
from compliance.registry.models import Coordinator
from compliance.web.api.input import MAX_DEPTH, MAX_VALUES
from compliance.web.limits import MAX_DOCUMENTS, MAX_FORM_TEXT, MAX_ITEMS, MAX_TEXT
from rules.files.bounds import MAX_KEYS

_BATCH, _LOCKER, _ASSESS = "/api/v1/requests/batch/", "/api/v1/locker/", "/api/v1/assess/"
_JSON, _FORM = "application/json", "application/x-www-form-urlencoded"
_MORE = "Only the first 50 errors are listed"


def _signed_in(role: str) -> Client:
    user, _ = User.objects.get_or_create(username=f"trial-{role}", defaults={"role": role, "is_demo": True})
    if role == Role.COORDINATOR:
        user.coordinators.add(Coordinator.objects.get_or_create(code="TRIAL")[0])
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    return client


def _post(
    address: str, body: object, media: str = _JSON, *, role: str = Role.COORDINATOR, stated: int = 0
) -> Callable[[], str]:
    """`stated` is the length of a body that is refused unread, and so need not be made."""
    client, raw = _signed_in(role), body if isinstance(body, bytes) else json.dumps(body).encode()
    client.get(address)  # what is loaded once is no part of the refusal
    wire: dict[str, Any] = {"wsgi.input": io.BytesIO(raw), "CONTENT_LENGTH": str(stated or len(raw))}

    def send() -> str:
        answer = client.generic("POST", address, b"-", media, **wire)
        return answer.text if 400 <= answer.status_code < 500 else f"status {answer.status_code}"

    return send


def _files(count: int) -> bytes:
    return encode_multipart(BOUNDARY, {"file": [ContentFile(b"a quote", f"{n}.txt") for n in range(count)]})


def _names(count: int) -> dict[str, int]:
    return {f"k{number}": 0 for number in range(count)}


trial("body", "not counting files")(lambda _: _post(_BATCH, {}, stated=10 * settings.DATA_UPLOAD_MAX_MEMORY_SIZE))
trial("request with files", "in all")(
    lambda _: _post(_LOCKER, b"", MULTIPART_CONTENT, stated=10 * settings.MAX_REQUEST_BYTES)
)
trial("document", "MB a document")(
    lambda _: _post(_LOCKER, b"", MULTIPART_CONTENT, stated=10 * settings.MAX_UPLOAD_BYTES)
)
trial("documents at a time", "too many files")(lambda _: _post(_LOCKER, _files(10 * MAX_DOCUMENTS), MULTIPART_CONTENT))
trial("fields of a form", "too many fields")(
    lambda _: _post("/requests/new/", b"a=1&" * 10 * settings.DATA_UPLOAD_MAX_NUMBER_FIELDS, _FORM)
)
trial("text on a page", "at most 20000 characters")(
    lambda _: _post("/manual-requests/new/", b"explanation=" + b"x" * 10 * MAX_TEXT, _FORM)
)
trial("form without files", "form is over the limit of 1 MB")(
    lambda _: _post("/accounts/login/", b"login=" + b"%3C" * 3 * MAX_FORM_TEXT, _FORM)
)
trial("text of a whole form", "form is over the limit of 1 MB")(
    lambda _: _post("/manual-requests/new/", encode_multipart(BOUNDARY, {"market": "<" * 10**7}), MULTIPART_CONTENT)
)
trial("text in the API", "no more than 20000 characters")(
    lambda _: _post("/api/v1/requests/", {"market": "x" * 10 * MAX_TEXT})
)
trial("JSON values", "more than 120,000 values")(lambda _: _post(_BATCH, {"requests": [{}] * 10 * MAX_VALUES}))
trial("JSON nesting", "nested at most 32")(lambda _: _post(_BATCH, b"[" * 10 * MAX_DEPTH + b"]" * 10 * MAX_DEPTH))
trial("names in an object", "at most 5,000 names")(lambda _: _post(_BATCH, _names(10 * MAX_KEYS)))
trial("200,000 unknown names", "more than 120,000 values")(lambda _: _post(_BATCH, _names(200_000)))
trial("rows of a batch", "no more than 1000 elements")(lambda _: _post(_BATCH, {"requests": [{}] * 10 * MAX_BATCH}))
trial("100,000 empty rows", "no more than 1000 elements")(lambda _: _post(_BATCH, {"requests": [{}] * 100_000}))
trial("items of a list", "no more than 5000 elements")(
    lambda _: _post("/api/v1/audits/", {"requests": [1] * 10 * MAX_ITEMS}, role=Role.AUDITOR)
)
trial("errors in a batch", _MORE)(lambda _: _post(_BATCH, {"requests": [_names(100)] * MAX_BATCH}))
trial("errors in a long list", "is missing")(lambda _: _post(_ASSESS, {"cases": [{}] * 100_000}))
trial("errors in many short lists", _MORE)(
    lambda _: _post(_ASSESS, {"cases": [{"events": [{}] * 100} | _names(1_000)] * 100})
)


def _flood(client: Client, address: str, setting: str) -> Callable[[], str]:
    """The limit is lowered to 10, or the figure would be that of the requests that are let in."""
    client.get(address)

    def send() -> str:
        with override_settings(**{setting: 10}):
            answers = [client.get(address) for _ in range(100)]
        return answers[-1].text if sum(each.status_code == 429 for each in answers) >= 80 else "let in"

    return send


trial("rate of a user", "10 requests a minute")(
    lambda _: _flood(_signed_in(Role.COORDINATOR), "/api/v1/deadline/", "REQUESTS_A_MINUTE")
)
trial("rate when not signed in", "10 requests a minute without signing in")(
    lambda _: _flood(Client(SERVER_NAME="localhost"), "/api/v1/cases/", "ANONYMOUS_REQUESTS_A_MINUTE")
)
