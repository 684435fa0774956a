"""A run's findings on their way to the database. They wait on disk, since a bad last row refuses the whole file."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from typing import IO

from django.db import connection

from audits.market_checks.models import VERDICTS, Finding, Run
from compliance.ledger.hashing import canonical
from rules.screening.results import Result, Verdict
from rules.screening.run import Screening

COMPLIANT_KEPT = 10_000
FIELDS = ("rank", "coordinator", "resource", "result", "inputs")
_RANKS = {verdict: rank for rank, (verdict, _) in enumerate(VERDICTS)}


def line_of(values: Sequence[object]) -> bytes:
    """Return a finding as a line of its run's digest.

    The digest is the SHA-256 of these lines, in the order stored, so their form never changes.
    """
    return canonical(values) + b"\n"


class Spool:
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.count = 0
        self.digest = hashlib.sha256()

    def fill(self, screening: Screening, results: Iterable[Result]) -> None:
        for result in results:
            if result.verdict is Verdict.COMPLIANT and screening.counts[result.verdict] > COMPLIANT_KEPT:
                continue
            row = result.row
            whose = row.get("coordinator") or row.get("participant") or "", row.get("resource") or ""
            line = line_of([_RANKS[result.verdict], *whose, screening.as_json(result), screening.inputs(result)])
            self._file.write(line)
            self.digest.update(line)
            self.count += 1

    def store(self, run: Run) -> None:
        self._file.seek(0)
        statement = f"COPY {Finding._meta.db_table} (run_id, {', '.join(FIELDS)}) FROM STDIN"
        with connection.cursor() as cursor, cursor.copy(statement) as copy:
            for *plain, result, inputs in map(json.loads, self._file):
                copy.write_row([run.pk, *plain, json.dumps(result), json.dumps(inputs)])
