"""Users who take audits through their steps over the API, repeat what got no answer, and remember every answer."""

import hashlib
import itertools
import json
import math
import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta

import requests

from tests.drill.machine import PATIENCE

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
        self.first_words = {}  # of each file, by its SHA-256
        self._allowed, self._turns, self._finishing, self._abandoned = 0, threading.Condition(), False, False
        self._aside, self._resting = None, 0
        self._numbers, self._pool = itertools.count(), ThreadPoolExecutor(count)
        self._threads = [self._pool.submit(self._work) for _ in range(count)]

    def send(self, user, method, path, **options):
        """Repeats it until the service gives an answer that is no failure of its own."""
        headers, deadline = {"Authorization": f"Token {self.tokens[user]}"}, time.monotonic() + PATIENCE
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
            assert time.monotonic() < deadline, f"{method} {path} has failed for {PATIENCE} s"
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

    def allow(self, steps):
        """They take steps only when a fault needs some, so that the record grows with the faults and not with time."""
        with self._turns:
            self._allowed = steps
            self._turns.notify_all()

    @contextmanager
    def working(self):
        self.allow(math.inf)
        try:
            yield
        finally:
            self.allow(0)

    def are_resting(self):
        return self._resting == len(self._threads)

    def case_aside(self):
        """An open case of SC0 that no client is working on."""
        if self._aside is None or self._aside[0] < self.machine.now() - timedelta(days=1):
            self._aside = self.machine.now(), self._open(next(self._numbers), "SC0", self.post)
        return self._aside[1].case

    def upload_aside(self, name, content, first_words):
        if self._aside and len(self._aside[1].documents) >= 10:
            self._aside = None
        path = f"/cases/{self.case_aside()}/documents/"
        (stored,) = self.post("SC0", path, data={"kind": "quote"}, files={"file": (name, content)})
        self._note(self._aside[1], stored, content, first_words)

    def check(self):
        for thread in self._threads:
            if thread.done():
                thread.result()

    def finish(self):
        self._finishing = True
        self.allow(math.inf)
        for thread in self._threads:
            thread.result()

    def close(self):
        self._abandoned = self._finishing = True
        self.allow(math.inf)
        self._pool.shutdown(wait=False)

    def _work(self):
        while not self._finishing:
            self._audit(next(self._numbers))

    def _take_turn(self):
        with self._turns:
            self._resting += 1
            self._turns.wait_for(lambda: self._allowed > 0)
            self._resting -= 1
            self._allowed -= 1

    def _open(self, number, trader, post):
        terms = {"resource": trader, "market": "DAM", "trading_day": "2025-11-18", "bid_type": "minimum_load"}
        terms |= {"requested_amount": f"{400 + number}", "fuel_price": "3.50", "submitted_at": "2025-11-17T17:00:00Z"}
        request = post("auditor", "/requests/", json=terms)["id"]
        opened = post("auditor", "/audits/", json={"requests": [request]})
        opened = opened or self.get(f"/cases/{self.get(f'/requests/{request}/').json()['cases'][0]}/").json()
        self.audits.append(audit := Audit(opened["id"], opened["reference"], {"opened": None}))
        return audit

    def _note(self, audit, document, content, first_words):
        audit.documents[document["id"]] = sha256 = hashlib.sha256(content).hexdigest()
        self.first_words[sha256] = first_words

    def _audit(self, number):
        chance, (last, outcome) = random.Random(f"{self.seed}/{number}"), _PLANS[number % len(_PLANS)]
        trader = chance.choice([name for name in self.tokens if name.startswith("SC")])

        def post(user, path, **options):
            """None if it is refused as out of turn: the first try took effect, or a skip has closed the window."""
            self._take_turn()
            response = self.send(user, "POST", path, **options)
            if chance.random() < 0.15:  # as if the answer had been lost on its way
                again = self.send(user, "POST", path, **options)
                both = f"{path} gave {response.text}, and then {again.text}"
                assert again.status_code == 409 or again.json() == response.json(), both
            assert response.status_code in (201, 409), f"{path}: {response.text}"
            self.steps += 1
            return response.json() if response.ok else None

        audit = self._open(number, trader, post)
        case = f"/cases/{audit.case}"

        for upload in range(1 + (chance.random() < 0.1)):
            # Padded with blanks, which are quick to read. The largest is too large to be received in memory.
            sizes = chance.choices([2_000, 100_000, 3_000_000], [6, 3, 1], k=1 + (chance.random() < 0.1))
            contents = [chance.randbytes(120).hex("\n", 40).encode().ljust(size) for size in sizes]
            files = [("file", (f"quote-{upload}-{index}.txt", content)) for index, content in enumerate(contents)]
            stored = post(trader, f"{case}/documents/", data={"kind": "quote"}, files=files)
            for document, content in zip(stored, contents, strict=True):
                self._note(audit, document, content, content[:40].decode())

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
