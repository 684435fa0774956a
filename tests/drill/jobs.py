"""Long work for the workers: documents to read, market checks and shadow runs. Each has a result known beforehand."""

import hashlib
import io
import itertools
import json
from collections import Counter
from decimal import Decimal

from PIL import Image, ImageDraw, ImageFont

from tests.drill.checks import same

# The database notes each time that what was read of a file is stored.
_NOTE_READINGS = """
    CREATE SCHEMA drill;
    CREATE TABLE drill.readings (extraction bigint);
    CREATE FUNCTION drill.note() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN INSERT INTO drill.readings VALUES (NEW.id); RETURN NULL; END';
    CREATE TRIGGER drill AFTER UPDATE OF plain ON extraction_extraction FOR EACH ROW EXECUTE FUNCTION drill.note();
"""
_READINGS = """
    SELECT sha256, count(extraction), left(plain, 200), problem
    FROM extraction_extraction LEFT JOIN drill.readings ON extraction = id GROUP BY id
"""
_UNFINISHED = """
    SELECT 1 FROM evidence_document WHERE sha256 NOT IN (SELECT sha256 FROM extraction_extraction WHERE due_at IS NULL)
    UNION ALL SELECT 1 FROM market_checks_run WHERE waiting UNION ALL SELECT 1 FROM shadow_markets_run WHERE waiting
"""
_DIFFERENCES = "SELECT count(*) FROM market_checks_finding WHERE run_id = %s AND result->>'verdict' = 'difference'"
_ROWS = 1_000


def bids(rows, too_low, note=""):
    """A table for the check `bid-limits`. Section 39.6.1.4 puts the lowest Energy Bid at -$150."""
    lines = (f"B{n},SC0,SC0,2025-07-15,energy,{-175 if n < too_low else 48},{note}\n" for n in range(rows))
    return "".join(["id,coordinator,resource,trading_day,product,price,note\n", *lines]).encode()


def market_day(minimum_load_cost):
    """Its 100 MW cost 90 MW at $20, which is all that the cheap unit has, and the other's Minimum Load Cost."""
    bid = {"minimum_load_cost": minimum_load_cost, "energy": [{"to_mw": 50, "price": 60}]}
    resources = [
        {"id": "CHEAP", "node": "CITY", "owner": "A", "pmax": 90, "bids": [{"energy": [{"to_mw": 90, "price": 20}]}]},
        {"id": "DEAR", "node": "CITY", "owner": "B", "pmin": 10, "pmax": 50, "bids": [bid]},
    ]
    day = {"trading_day": "2025-11-18", "intervals": [{"start": "2025-11-18T17:00:00-08:00"}], "resources": resources}
    return json.dumps(day | {"network": {"nodes": [{"id": "CITY"}]}, "loads": [{"node": "CITY", "mw": 100}]}).encode()


class Jobs:
    def __init__(self, machine, clients):
        self.machine, self.clients, self._numbers = machine, clients, itertools.count(1)
        self._checks, self._shadow_runs = {}, {}
        machine.query(_NOTE_READINGS)

    def upload(self, *, scan=False):
        """Returns the document's SHA-256."""
        words = f"Quote {next(self._numbers) + 70_000}"
        name, content = ("scan.png", _picture_of(words)) if scan else ("quote.txt", f"{words}\n".encode())
        self.clients.upload_aside(name, content, words)
        return hashlib.sha256(content).hexdigest()

    def start_check(self):
        """The notes make the file too large to be checked at once."""
        too_low = next(self._numbers) % 50 + 1
        files = {"file": ("bids.csv", bids(_ROWS, too_low, "x" * 2_200))}
        run = self.clients.post("auditor", "/check-runs/", data={"check": "bid-limits"}, files=files)
        self._checks[run["id"]] = too_low
        return run["id"]

    def start_shadow_run(self):
        cost = 300 + next(self._numbers) % 70
        day = self.clients.post("auditor", "/market-days/", files={"file": ("day.json", market_day(cost))})
        run = self.clients.post("auditor", "/shadow-runs/", json={"market_day": day["id"], "gap": "0"})
        self._shadow_runs[run["id"]] = 90 * 20 + cost
        return run["id"]

    def unfinished(self):
        return len(self.machine.query(_UNFINISHED))

    def check(self):
        """Each has ended once: with the right result, or by saying that it was cut short too often."""
        return Counter([*self._check_readings(), *self._check_checks(), *self._check_shadow_runs()])

    def _check_readings(self):
        readings = self.machine.query(_READINGS)
        same("files read", sorted(sha256 for sha256, *_ in readings), sorted(self.clients.first_words))
        for sha256, times, text, problem in readings:
            same(f"readings of {sha256}", times, 1)
            if "was given up" in problem:
                yield "documents given up after three kills"
            elif "Reading stopped after" in problem:
                yield "documents whose reading ran out of time"
            else:
                found, words = "".join(text.split()), "".join(self.clients.first_words[sha256].split())
                assert found.startswith(words), f"{sha256} was read as {text!r}: {problem}"
                assert "stopped" not in problem, f"{sha256}: {problem}"
                assert "failed" not in problem, f"{sha256}: {problem}"
                yield "documents read once"

    def _check_checks(self):
        self._check_ends("market_checks", "/check-runs/", self._checks)
        for id, too_low in self._checks.items():
            outcome = self.clients.get(f"/check-runs/{id}/").json()["outcome"]
            if outcome["error_count"]:
                assert "cut short" in str(outcome["errors"]), f"check {id}: {outcome['errors']}"
                yield "market checks given up after four kills"
            else:
                counts = {verdict: count for verdict, count in outcome["counts"].items() if count}
                same(f"verdicts of check {id}", counts, {"difference": too_low, "compliant": _ROWS - too_low})
                same(f"findings of check {id}", self.machine.query(_DIFFERENCES, id), [(too_low,)])
                yield "market checks with the right findings"

    def _check_shadow_runs(self):
        self._check_ends("shadow_markets", "/shadow-markets/runs/", self._shadow_runs)
        for id, cost in self._shadow_runs.items():
            outcome = self.clients.get(f"/shadow-runs/{id}/").json()["outcome"]
            if outcome["problem"]:
                assert "cut short" in outcome["problem"], f"shadow run {id}: {outcome['problem']}"
                yield "shadow runs given up after three kills"
            else:
                same(f"cost of shadow run {id}", Decimal(outcome["summary"]["objective"]), cost)
                result = self.clients.get(f"/shadow-runs/{id}/result/").content
                same(f"result of shadow run {id}", hashlib.sha256(result).hexdigest(), outcome["sha256"])
                yield "shadow runs with the right cost"

    def _check_ends(self, app, page, runs):
        ended = self.machine.query(f"SELECT run_id FROM {app}_outcome ORDER BY 1")  # noqa: S608
        same(f"outcomes in {app}", [id for (id,) in ended], sorted(runs))
        told = self.machine.query("SELECT path FROM notices_notice WHERE starts_with(path, %s)", page)
        same(f"notices of {app}", sorted(path for (path,) in told), sorted(f"{page}{id}/" for id in runs))


def _picture_of(words):
    picture, file = Image.new("L", (640, 160), "white"), io.BytesIO()
    ImageDraw.Draw(picture).text((40, 50), words, font=ImageFont.load_default(48))
    picture.save(file, "PNG")
    return file.getvalue()
