"""Reads the table of routes, and sends one request without keeping its effects."""

import copy
import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

from django.core.files.base import ContentFile
from django.db import transaction
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import get_resolver, resolve

from compliance.web.schema.parts import operations
from compliance.web.schema.views import document
from compliance.web.schema.vocabulary import BY_FORMAT

METHODS = ("GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE")
_STAFF = {"auditor", "lead"}
_USERS = _STAFF | {"adr", "administrator", "owner", "rival"}
GROUPS = {
    **{name: {name} for name in _USERS},
    "staff": _STAFF,
    "coordinators": {"owner", "rival"},
    "users": _USERS,
    "anyone": _USERS | {"anonymous"},
    "nobody": set(),
}


@dataclass(frozen=True)
class Route:
    template: str
    admitted: dict
    body: str

    @property
    def is_api(self):
        return self.template.startswith("/api/v1/") and self.template != "/api/v1/docs/"

    def address(self, scene):
        return self.template.format(**vars(scene))

    def pattern(self, scene):
        return resolve(urlsplit(self.address(scene)).path).route


def table():
    files = sorted(Path(__file__).with_name("routes").glob("*.txt"))
    lines = [line for file in files for line in file.read_text().splitlines()]
    for line in (line for line in lines if line.startswith("/")):
        rules, _, body = line.partition("|")
        template, *words = rules.split()
        admitted = {}
        for word in words:
            if word in METHODS:
                people = admitted[word] = set()
            else:
                people |= GROUPS[word]
        yield Route(template, admitted, body.strip())


def served(patterns=None, above=""):
    """Every pattern that the service has, written as `ResolverMatch.route` writes it."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        route = above + str(each.pattern).removeprefix("^" if above else "")
        yield from served(each.url_patterns, route) if hasattr(each, "url_patterns") else [route]


def send(client, method, route, scene):
    address, data, media_type = route.address(scene), "", "application/x-www-form-urlencoded"
    if method in ("POST", "PUT", "PATCH") and method in route.admitted:
        if route.is_api:
            data, media_type = _api_body(method, address, route.body, scene)
        else:
            data = route.body.format(**vars(scene))
    client.raise_request_exception = False  # one fault must not hide the rest
    cookies = copy.deepcopy(client.cookies)  # signing out is undone too
    with transaction.atomic():
        response = client.generic(method, address, data, media_type)
        response.whole = b"".join(response.streaming_content) if response.streaming else response.content
        transaction.set_rollback(True)
    client.cookies = cookies
    return response


def _api_body(method, address, changes, scene):
    """The schema's example, so that a refusal is for who sends it and not for what is sent."""
    found = [media for pattern, media in _examples(method) if pattern.fullmatch(urlsplit(address).path)]
    media_type, media = next(iter(found[0].items())) if found else ("application/json", {"example": {}})
    body = media["example"] if "example" in media else next(iter(media["examples"].values()))["value"]
    body = body | json.loads(re.sub(r"{(\w+)}", lambda name: str(vars(scene)[name[1]]), changes) or "{}")
    if media_type == "application/json":
        return json.dumps(body), media_type
    parts = {name: [*map(_part, value if isinstance(value, list) else [value])] for name, value in body.items()}
    return encode_multipart(BOUNDARY, parts), MULTIPART_CONTENT


def _part(value):
    return (
        ContentFile(b"date,region,price\n2025-12-20,FRDEMO,3.5\n", "a.csv") if value == BY_FORMAT["binary"] else value
    )


@cache
def _examples(method):
    return [
        (re.compile(re.sub(r"{\w+}", "[^/]+", path)), spec["requestBody"]["content"])
        for path, name, spec in operations(document())
        if name.upper() == method and "requestBody" in spec
    ]
