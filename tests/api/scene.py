"""A populated service behind the real WSGI application, and a caller that checks each answer against the schema."""

import copy
import json
import re
import socket
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

import schemathesis
from django.core.files.base import ContentFile
from django.core.handlers.wsgi import WSGIHandler
from django.db import connection, transaction
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.test.utils import CaptureQueriesContext
from schemathesis import checks

from audits.automated_requests.models import AutomatedRequest
from audits.automated_requests.services import locker
from audits.cases.services.sweep import sweep
from audits.market_checks.services import running
from audits.shadow_markets.services import runs
from compliance.accounts.services.users import issue_token
from compliance.ledger.checkpoints import sign_heads
from compliance.notices.models import Notice
from compliance.prices.services import record_fuel_prices
from compliance.web.schema.parts import operations
from compliance.web.schema.views import document
from compliance.web.schema.vocabulary import BY_FORMAT
from tests import conduct, limited, priced, shadow
from tests.world import TERMS

NOW = "2025-12-16 08:00"  # when the schema's examples take place
FILE = BY_FORMAT["binary"]
CONTENT = b"date,region,price\n2025-12-20,FRDEMO,3.50\n"
BIDS = b"coordinator,trading_day,product,price\nEXMP,2025-12-17,energy,-175\n"
CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
_PYTHON = re.compile(
    r"\b(None|NoneType|True|False|str|int|float|bool|dict|dictionary|[Tt]uple|frozenset|pk|codec|ErrorDetail)\b"
    r"|Decimal[( ]|datetime\.|<class|instance of|function-|sys\.|\[\]|\{\}|\['|\{'"
)


@dataclass(frozen=True)
class Call:
    user: str
    ids: dict
    query: dict = field(default_factory=dict)
    body: object = None
    media_type: str | None = None


def python_in(answer, sent=""):
    """The first error that speaks of Python's types or values, other than by quoting a text that was sent."""
    said = (f"{error['attr'] or ''}: {error['detail']}" for error in answer["errors"])
    own = (re.sub(r"'[^']+'", lambda quoted: "" if quoted[0] in sent else quoted[0], each) for each in said)
    return next(filter(_PYTHON.search, own), None)


def example_of(part):
    return part["example"] if "example" in part else next(iter(part["examples"].values()))["value"]


@contextmanager
def sealed(monkeypatch):
    """Keeps the test's transaction open across requests, and lets no address in a request be looked up or called."""
    dialled = []

    def look_up(*args, **kwargs):
        raise socket.gaierror(socket.EAI_NONAME, "No name is known in this test")

    def connect(self, address):
        dialled.append(address)
        raise ConnectionRefusedError

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    monkeypatch.setattr(socket.socket, "connect", connect)
    monkeypatch.setattr(connection, "close_if_unusable_or_obsolete", lambda: None)
    yield
    assert dialled == []


class Scene:
    def __init__(self, world):
        self.world = world
        self.schema = schemathesis.openapi.from_dict(copy.deepcopy(document()))
        self.schema.app = WSGIHandler()
        self.operations = {(method, path): spec for path, method, spec in operations(document())}
        self.faults = {}
        self.sent = 0
        self._lists = {}
        names = ("trader", "auditor", "lead", "administrator", "adr", "rival")
        self.tokens = {name: issue_token(getattr(world, name)) for name in names}
        self._populate(world)

    def _populate(self, world):
        """The names are those of the schema's examples, and there is a case in each state."""
        world.sc1.code, world.unit1.resource_id = "EXMP", "EXAMPLE_1_CT2"
        world.sc1.save()
        world.user("colleague", "coordinator", world.sc1)
        world.unit1.save()
        priced.give_prices("FRDEMO", days=[*priced.NOVEMBER, *(date(2025, 12, day) for day in range(1, 20))])
        monday = {date(2025, 12, 22): Decimal(2)}
        record_fuel_prices("FRDEMO", monday, delivered=False, monday_only=monday)
        priced.give_cost_data(world.unit1, "FRDEMO")
        conduct.priced_meter_case(world)
        conduct.distribution(world)
        limited.proposed(world)
        world.disputed(world.unit2, at="2025-12-15 16:00")
        world.failed(world.resource("UNIT 3", world.sc1))
        draft = world.draft(world.responded())
        world.upload(world.opened(), price=Decimal("3.50"))
        sweep()
        Notice.objects.update(attempts=1, last_error="The mail server did not answer.")
        self.audited = dict(AutomatedRequest.objects.values_list("cases", "pk"))
        self.known = {"draft": draft.pk, "requests": [world.request().pk]}
        self.known["request"] = world.request(terms=replace(TERMS, requested_amount=Decimal(500))).pk  # capped
        lodged = locker.lodge(world.sc1, [ContentFile(b"quote", "quote.txt")], by=world.trader)
        self.known["receipt"] = lodged[0].pk
        run = running.start("bid-limits", ContentFile(BIDS, "bids.csv"), by=world.auditor)
        self.known["findings"] = [run.findings.get().pk]
        self.known["market_day"] = runs.start(shadow.uploaded(world), by=world.auditor).day_id
        shadow.work()
        sign_heads(lodged[0].lodged_at)

    def in_order(self):
        """Those that add to a list come first. Each then leaves its example behind, for later routes to work on."""
        adding = [
            (method, path)
            for method, path in self.operations
            if method == "post" and "{id}" not in path and ("get", path) in self.operations
        ]
        for operation in adding:
            yield operation
            self.best_calls(*operation, keep=True)
        yield from (operation for operation in self.operations if operation not in adding)

    def best_calls(self, method, path, keep=False):
        """The example, sent by each role on real records: the call that got furthest for each, best first."""
        found = []
        for user in self.tokens:
            tried = []
            for ids in self._ids(user, path):
                call = self._example(method, path, user, ids)
                status = self.send(method, path, call, keep).status_code
                tried.append(([2, 409, 400, 404, 403, status].index(2 if status < 400 else status), status, call))
                if status < 400 or status == 403:
                    break
            found.append(min(tried, key=lambda each: each[0]))
            if keep and status < 400:
                break
        return [(status, call) for _, status, call in sorted(found, key=lambda each: each[0])]

    def _example(self, method, path, user, ids):
        spec = self.operations[method, path]
        asked = (each for each in spec.get("parameters", ()) if each["in"] == "query" and each.get("required"))
        call = Call(user, ids, {each["name"]: example_of(each) for each in asked})
        for media_type, media in spec.get("requestBody", {}).get("content", {}).items():
            body = example_of(media)
            real = {name: self.known[name] for name in self.known.keys() & body if _first(body[name], int)}
            if "requests" in body and "id" in _first(body["requests"], dict):
                real["requests"] = [body["requests"][0] | {"id": self.audited.get(ids.get("id"), 0)}]
            return replace(call, body=body | real, media_type=media_type)
        return call

    def _ids(self, user, path):
        """Values for the path's parameters, each read from the list above it as that user sees it."""
        found = [{}]
        for match in re.finditer(r"{(\w+)}", path):
            name, above = match[1], path[: match.start()]
            found = [
                {**ids, name: row[key]}
                for ids in found
                for row in self._rows(user, above.format(**ids))
                for key in [key for key in (name, "id") if key in row][:1]
            ]
        return found[:6] or [dict.fromkeys(re.findall(r"{(\w+)}", path), 1)]

    def _rows(self, user, address):
        if (user, address) not in self._lists:
            api = self.world.api(getattr(self.world, user))
            above, _, name = address.rstrip("/").rpartition("/")
            answer = api.get(address)
            # Without a list of its own, it may be a field of the record above.
            body = answer.json() if answer.status_code == 200 else api.get(f"{above}/").json().get(name, [])
            self._lists[user, address] = body.get("results", []) if isinstance(body, dict) else body
        return self._lists[user, address]

    def repeat(self, path, call):
        """Sends a POST twice under one key. The second must get the first answer, and write nothing."""
        with transaction.atomic():
            first = self.send("post", path, call, True, {"Idempotency-Key": "once"})
            with CaptureQueriesContext(connection) as queries:
                again = self.send("post", path, call, True, {"Idempotency-Key": "once"})
            transaction.set_rollback(True)
        wrote = any(query["sql"].lstrip().startswith(("INSERT", "UPDATE", "DELETE")) for query in queries)
        said = [(each.status_code, each.content and each.json()) for each in (first, again)]
        if wrote or not queries or said[0] != said[1]:
            self.faults[f"POST {path}: a repeat under its key was done again, or answered otherwise"] = again.text[:700]

    def send(self, method, path, call, keep=False, headers=None):
        case = self.schema[path][method].Case(path_parameters=call.ids, query=call.query)
        if call.media_type is None:
            return self.send_case(case, call.user, call, keep, headers)
        files = any(isinstance(each, bytes) for value in call.body.values() for each in _listed(value))
        if files or call.media_type == "multipart/form-data":
            data, media_type = encode_multipart(BOUNDARY, _form(call.body)), MULTIPART_CONTENT
        else:
            data, media_type = json.dumps(call.body), call.media_type
        return self.send_case(case, call.user, call, keep, {"Content-Type": media_type, **(headers or {})}, data=data)

    def send_case(self, case, user, shown, keep=False, headers=None, **options):
        self.sent += 1
        with transaction.atomic():
            response = case.call(headers={"Authorization": f"Token {self.tokens[user]}", **(headers or {})}, **options)
            if response.status_code < 400 and case.method.upper() != "GET":
                connection.check_constraints()  # as a commit would
            transaction.set_rollback(not keep or response.status_code >= 400)
        try:
            case.validate_response(response, checks=CHECKS)
        except schemathesis.errors.FailureGroup as group:
            for failure in group.exceptions:
                key = f"{case.operation.label}: {failure.title}: {failure.message[:300]}"
                self.faults.setdefault(key, f"{shown!a}"[:700])
        if response.status_code >= 400 and (python := python_in(response.json(), repr(shown))):
            self.faults.setdefault(f"{case.operation.label}: Python in an error: {python}", f"{shown!a}"[:700])
        return response

    def report(self):
        return "\n\n".join(f"{fault}\n  sent: {sent}" for fault, sent in self.faults.items())


def _first(value, kind):
    """The value or its first item, if it is of that kind."""
    first = value[0] if isinstance(value, list) and value else value
    return first if isinstance(first, kind) else kind()


def _listed(value):
    return value if isinstance(value, list) else [value]


def _form(body):
    def part(value):
        if value == FILE and "hours" in body:
            return shadow.file()
        if value == FILE or isinstance(value, bytes):
            return ContentFile((BIDS if "check" in body else CONTENT) if value == FILE else value, "prices.csv")
        return ("" if value is None else str(value)).encode(errors="surrogatepass")

    return {name: [*map(part, _listed(value))] for name, value in body.items()}
