"""A screening as one JSON document, for the command and its API twin."""

import json
from collections.abc import Iterator
from tempfile import TemporaryFile
from typing import IO

from audits.market_checks.services.tables import screened
from compliance.imports import output
from compliance.imports.tables.options import Options
from compliance.imports.tables.sheet import Progress, no_progress
from rules.screening.results import FINDINGS
from rules.screening.run import Screening

_PIECE = 2**16


def json_document(
    screening: Screening,
    file: IO[bytes],
    name: str,
    options: Options,
    progress: Progress = no_progress,
    *,
    findings_only: bool = False,
    most_rows: int | None = None,
) -> Iterator[str]:
    """Screen a file, and return the JSON text in pieces.

    The text waits on disk: there may be millions of rows, and an error in the last means that none is given.
    """
    text = TemporaryFile("w+", encoding="ascii")  # noqa: SIM115 - closed by `_pieces`
    try:
        text.write('{\n  "rows": [')
        comma = ""
        with screened(screening, file, name, options, progress, most_rows) as (results, report):
            for result in results:
                if not findings_only or result.verdict in FINDINGS:
                    text.write(f"{comma}\n    {json.dumps(screening.as_json(result))}")
                    comma = ","
        text.write("\n  ]," + json.dumps(screening.summary() | output.remarks(report), indent=2)[1:] + "\n")
    except BaseException:
        text.close()
        raise
    return _pieces(text)


def _pieces(text: IO[str]) -> Iterator[str]:
    with text:
        text.seek(0)
        while piece := text.read(_PIECE):
            yield piece
