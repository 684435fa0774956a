"""Answers a POST that has a key. Every route gets this from the middleware, and most need say nothing.

A view may define `keeps_key(request)`, true if it stores the key with the record itself, and
`check_replay(request, body)`, which raises if this caller may not be given that answer again.
"""

import hashlib
import json
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from http import HTTPStatus
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.datastructures import MultiValueDict
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from compliance.disk import sha256_of
from compliance.idempotency.services import FirstUse, Key
from compliance.web.statuses import Declined
from compliance.web.views import user_of
from rules.files.source import PlacedError

V = TypeVar("V")

HEADER, REPLAYED = "Idempotency-Key", "Idempotent-Replayed"
MAX_LENGTH = 200
KEPT_FOR = timedelta(hours=24)
# Work that commits in parts is safe to repeat, so its key is freed this long after a process that died took it.
_HELD_FOR = timedelta(minutes=10)


class InProgress(Declined):
    status, code = HTTPStatus.CONFLICT, "in_progress"


def key_of(request: HttpRequest | Request) -> str:
    """Return the request's idempotency key, or "" if it has none."""
    if len(key := request.headers.get(HEADER, "").strip()) > MAX_LENGTH:
        raise PlacedError(("idempotency_key",), f"A key has at most {MAX_LENGTH} characters.")
    if "\0" in key:
        raise PlacedError(("idempotency_key",), "Text cannot hold the character U+0000.")
    return key


def commits_in_parts(view: V) -> V:
    """Mark an action, or an `api_view`, that would hold up other people's work if it ran in one transaction."""
    marked: Any = getattr(view, "cls", view)
    marked.commits_in_parts = True
    return view


def answer_once(view: APIView, post: Callable[..., Any], request: Request, /, **route: Any) -> HttpResponseBase:
    """Run a POST, or give its first answer again if the key in its header has been used."""
    text = key_of(request)
    if not text or (hasattr(view, "keeps_key") and view.keeps_key(request)):
        answer: HttpResponseBase = post(request, **route)
        return answer
    return answer_under(text, view, post, request, **route)


def answer_under(
    text: str, view: APIView, post: Callable[..., Any], request: Request, /, **route: Any
) -> HttpResponseBase:
    """Run a POST, or give its first answer again if the key `text` has been used.

    The effect and the key are committed together, so a retry after any failure finds both or neither.
    """
    key, asked = Key(user_of(request).pk, text), _digest_of(request, text)  # a slow upload is read before the lock

    def run() -> HttpResponseBase:
        try:
            response: HttpResponseBase = post(request, **route)
        except Exception as error:  # a refused request may be kept as proof, so a refusal must not roll it back
            response = view.handle_exception(error)
        return response

    with transaction.atomic():
        key.lock()
        if first := key.first_use(timezone.now()):
            _check_repeat(first, _use(request, asked))
            if first.status is None:
                raise InProgress("The first request with this key is still being answered. Send it again shortly.")
            if first.streamed:
                return run()
            if hasattr(view, "check_replay") and first.status < HTTPStatus.BAD_REQUEST:
                view.check_replay(request, first.body)
            return Response(first.body, first.status, headers={**first.headers, REPLAYED: "true"})
        if not any(hasattr(each, "commits_in_parts") for each in (view, post)):
            if (response := run()).status_code >= HTTPStatus.INTERNAL_SERVER_ERROR:
                transaction.set_rollback(True)
            elif _uses_key(response):
                _keep(key, _use(request, asked), response)
            return response
        key.keep(_use(request, asked), until=timezone.now() + _HELD_FOR)
    if _uses_key(response := run()):
        _keep(key, _use(request, asked), response)
    else:
        key.forget()
    return response


def _use(request: Request, asked: str) -> FirstUse:
    user = user_of(request)
    return FirstUse(asked, user.role, list(user.coordinators.values_list("pk", flat=True)))


def _check_repeat(first: FirstUse, again: FirstUse) -> None:
    """The route's own checks have passed by now, but a view checks roles and coordinators only as it acts."""
    if again.role != first.role or set(first.coordinators) - set(again.coordinators):
        raise PermissionDenied("Your access has changed since this key was used, so its answer is not given again.")
    if again.request != first.request:
        problem = "This key was already used for another request. Give each new request a key of its own."
        raise PlacedError(("idempotency_key",), problem)


def _uses_key(response: HttpResponseBase) -> bool:
    """Any other error did nothing, so the request may be corrected and sent under the same key."""
    return response.status_code < HTTPStatus.BAD_REQUEST or response.status_code == HTTPStatus.CONFLICT


def _keep(key: Key, use: FirstUse, response: HttpResponseBase) -> None:
    use = replace(use, status=response.status_code, streamed=not isinstance(response, Response))
    if isinstance(response, Response):
        headers = {name: value for name, value in response.items() if name != "Content-Type"}
        use = replace(use, headers=headers, body=response.data)
    key.keep(use, until=timezone.now() + KEPT_FOR)


def _digest_of(request: Request, key: str) -> str:
    """Of what was asked, and not of how it was written: a client picks a new multipart boundary each time."""
    body = dict(request.data.lists()) if isinstance(request.data, MultiValueDict) else request.data
    if isinstance(body, dict):  # a key in the body is the same as one in the header
        body = {name: value for name, value in body.items() if (name, value) != ("idempotency_key", key)}
    asked = [request.path_info, dict(request.query_params.lists()), body]
    return hashlib.sha256(json.dumps(asked, sort_keys=True, default=_described).encode()).hexdigest()


def _described(file: "UploadedFile[Any]") -> dict[str, str | None]:
    sha256 = sha256_of(file.chunks())
    file.seek(0)
    return {"name": file.name, "sha256": sha256}
