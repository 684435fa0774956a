"""Users who take audits through their steps over the API, repeat what got no answer, and remember every answer."""

import hashlib
import itertools
import json
import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import requests

_PATIENCE = 180
# How far each audit is taken, in turn. Those that stop early leave a deadline to pass.
_PLANS = [("determined", "unsupported"), ("opened", None), ("responded", None), ("adr_resolved", "unsupported")]
_PLANS += [("determined", "supported"), ("adr_requested", "unsupported")]


@dataclass
class Audit:
    case: int
    reference: str
    events: dict[str, dict | None] = field(default_factory=dict)  # None: done, but the answer was lost
    documents: dict[int, str] = field(default_factory=dict)


class Clients:
    def __init__(self, machine, seed, count=2):
        self.machine, self.seed = machine, seed
        self.tokens = json.loads((machine.folder / "tokens.json").read_text())
        self.audits, self.failures, self.steps = [], Counter(), 0
        self.busy, self._finishing, self._abandoned = threading.Event(), False, False
        self._numbers, self._pool = itertools.count(), ThreadPoolExecutor(count)
        self._threads = [self._pool.submit(self._work) for _ in range(count)]

    def send(self, user, method, path, **options):
        """Repeats it until the service gives an answer that is no failure of its own."""
        headers, deadline = {"Authorization": f"Token {self.tokens[user]}"}, time.monotonic() + _PATIENCE
        while True:
            with requests.Session() as session:
                session.trust_env = False
                try:
                    url = f"{self.machine.url}/api/v1{path}"
                    response = session.request(method, url, headers=headers, timeout=60, **options)
                    if response.status_code < 500 and response.status_code != 429:
                        return response
                    self.failures[response.status_code] += 1
                except requests.RequestException:
                    self.failures["no answer"] += 1
            assert time.monotonic() < deadline, f"{method} {path} has failed for {_PATIENCE} s"
            assert not self._abandoned
            time.sleep(0.2)

    def get(self, path, **params):
        response = self.send("audit_lead", "GET", path, params=params)
        assert response.status_code == 200, f"{path}: {response.text}"
        return response

    def post(self, user, path, **options):
        response = self.send(user, "POST", path, **options)
        assert response.ok, f"{path}: {response.text}"
        return response.json()

    def check(self):
        for thread in self._threads:
            if thread.done():
                thread.result()

    def finish(self):
        self._finishing = True
        self.busy.set()
        for thread in self._threads:
            thread.result()

    def close(self):
        self._abandoned = self._finishing = True
        self.busy.set()
        self._pool.shutdown(wait=False)

    def _work(self):
        while self.busy.wait() and not self._finishing:
            self._audit(next(self._numbers))

    def _audit(self, number):
        chance, (last, outcome) = random.Random(f"{self.seed}/{number}"), _PLANS[number % len(_PLANS)]
        trader = chance.choice([name for name in self.tokens if name.startswith("SC")])

        def post(user, path, **options):
            """None if it is refused as out of turn: the first try took effect, or a skip has closed the window."""
            self.busy.wait()
            response = self.send(user, "POST", path, **options)
            if chance.random() < 0.15:  # as if the answer had been lost on its way
                again = self.send(user, "POST", path, **options)
                assert again.status_code == 409 or again.json() == response.json(), f"{path} gave {again.text}"
            assert response.status_code in (201, 409), f"{path}: {response.text}"
            self.steps += 1
            return response.json() if response.ok else None

        terms = {"resource": trader, "market": "DAM", "trading_day": "2025-11-18", "bid_type": "minimum_load"}
        terms |= {"requested_amount": f"{400 + number}", "fuel_price": "3.50", "submitted_at": "2025-11-17T17:00:00Z"}
        request = post("auditor", "/requests/", json=terms)["id"]
        opened = post("auditor", "/audits/", json={"requests": [request]})
        opened = opened or self.get(f"/cases/{self.get(f'/requests/{request}/').json()['cases'][0]}/").json()
        self.audits.append(audit := Audit(opened["id"], opened["reference"], {"opened": None}))
        case = f"/cases/{audit.case}"

        for upload in range(chance.randint(1, 3)):
            sizes = chance.choices([2_000, 60_000, 1_500_000], [6, 3, 1], k=chance.randint(1, 2))
            contents = [chance.randbytes(size).hex("\n", 40).encode() for size in sizes]
            files = [("file", (f"quote-{upload}-{index}.txt", content)) for index, content in enumerate(contents)]
            stored = post(trader, f"{case}/documents/", data={"kind": "quote"}, files=files)
            for document, content in zip(stored, contents, strict=True):
                audit.documents[document["id"]] = hashlib.sha256(content).hexdigest()

        draft = {"outcome": outcome, "reasons": "The drill's reasons.", "departure_reason": "A drill."}
        steps = [
            ("responded", trader, "response", {"statement": f"Statement {number}"}),
            ("determination_drafted", "auditor", "draft", draft),
            ("determined", "audit_lead", "countersignature", None),
            ("adr_requested", trader, "adr-request", {"grounds": f"Grounds {number}"}),
            ("adr_resolved", "adr_administrator", "adr-outcome", {"outcome": chance.choice(["upheld", "overturned"])}),
        ]
        for type, user, route, body in steps:
            if last in audit.events:
                return
            event = post(user, f"{case}/{route}/", json=body or {"draft": audit.events["determination_drafted"]["id"]})
            if event is None and type not in (found := {e["type"] for e in self.get(f"{case}/events/").json()}):
                assert type == "adr_requested", f"{case}/{route}/ was refused after {found}"
                assert self.get(f"{case}/").json()["deadlines"]["adr_request"]["state"] == "lapsed"
                return
            audit.events[type] = event
