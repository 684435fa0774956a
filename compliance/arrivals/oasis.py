"""Asks OASIS for one report, and tells its data from its refusals, most of which come with a status of 200."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date
from http import HTTPStatus
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.parse import urlencode

from compliance import outbound
from compliance.imports.tables import archives, limits
from compliance.imports.tables.report import Unreadable
from rules.dates import pacific

SILENT_SECONDS, MOST_SECONDS = 60, 180
MOST_BYTES = 20 * limits.MB
_NODES_A_QUERY = 10
_CSV = "6"
_NO_DATA, _BEING_PREPARED = "1000", "1015"
_TOO_FAST = b"acceptable use policy"
_LONGEST_WAIT = 3600


class Failed(Exception):
    """OASIS gave no prices."""


class NoData(Failed):
    """It has none for that day, or none yet."""


class Busy(Failed):
    """It asks not to be asked anything for `seconds`."""

    def __init__(self, problem: str, seconds: int = 0) -> None:
        super().__init__(problem)
        self.seconds = min(seconds, _LONGEST_WAIT)


@dataclass(frozen=True)
class Query:
    kind: str
    report: str
    selection: Mapping[str, str]

    def __str__(self) -> str:
        return f"{self.report} {self.selection.get('node', '')}".strip()

    def address(self, service: str, day: date) -> str:
        """Return the address of one Trading Day's report. OASIS takes the day's bounds in GMT."""
        bounds = {"startdatetime": pacific.start_of(day), "enddatetime": pacific.start_of(day + date.resolution)}
        times = {name: f"{bound.astimezone(UTC):%Y%m%dT%H:%M}-0000" for name, bound in bounds.items()}
        asked = {"queryname": self.report, **times, "version": "1", **self.selection, "resultformat": _CSV}
        return f"{service}?{urlencode(asked, safe=':,')}"


def queries(nodes: Sequence[str]) -> Iterator[Query]:
    """Yield what is downloaded for each day."""
    yield Query("fuel-prices", "PRC_FUEL", {"fuel_region_id": "ALL"})
    yield Query("ghg-prices", "PRC_GHG_ALLOWANCE", {})
    for first in range(0, len(nodes), _NODES_A_QUERY):
        some = ",".join(nodes[first : first + _NODES_A_QUERY])
        yield Query("lmps", "PRC_LMP", {"market_run_id": "DAM", "node": some})


def fetch(address: str) -> tuple[str, bytes]:
    """Return the name and the content of the file in the zip at the address, or raise Failed."""
    body = _get(address)
    if not body.startswith(archives.SIGNATURES):
        _check(body)
        raise Failed("The reply is not a zip. OASIS may be down for maintenance.")
    try:
        with archives.open_zip(io.BytesIO(body)) as archive:
            archives.check_size(archive, MOST_BYTES)
            files = [(each.filename, b"".join(archives.chunks(archive, each))) for each in archives.files_in(archive)]
    except Unreadable as error:
        raise Failed(f"The reply cannot be read: {error}") from error
    for _, content in files:
        _check(content)
    if len(files) != 1:
        raise Failed(f"The reply holds {len(files)} files, where one was expected.")
    if len(files[0][1].strip().splitlines()) < 2 and not files[0][1].lstrip().startswith(b"<"):
        raise NoData("The report has no rows.")
    return files[0]


def _get(address: str) -> bytes:
    try:
        return outbound.read(address, silent=SILENT_SECONDS, seconds=MOST_SECONDS, size=MOST_BYTES)
    except outbound.OverLimit as error:
        raise Failed(f"The reply is over {MOST_BYTES // limits.MB} MB, or took over {MOST_SECONDS} seconds.") from error
    except HTTPError as error:
        with error:
            problem, wait = f"OASIS answered with HTTP {error.code}.", error.headers.get("Retry-After", "")
        if error.code in (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.SERVICE_UNAVAILABLE):
            raise Busy(problem, int(wait[:9]) if wait.isdecimal() else 0) from error
        raise Failed(problem) from error
    except (OSError, HTTPException) as error:
        raise Failed(f"OASIS cannot be reached: {getattr(error, 'reason', error)}.") from error


def _check(content: bytes) -> None:
    """Raise the refusal that the content is, if it is one."""
    start = content[:10_000]
    if _TOO_FAST in start.lower():
        raise Busy("OASIS says that it is being asked too often.")
    if code := _element("ERR_CODE", start):
        problem = f"OASIS answered with error {code}: {_element('ERR_DESC', start).rstrip('.')}."
        raise {_NO_DATA: NoData, _BEING_PREPARED: Busy}.get(code, Failed)(problem)


def _element(name: str, xml: bytes) -> str:
    found = re.search(rf"<(?:\w{{1,20}}:)?{name}>([^<\0]{{0,200}})", xml.decode(errors="replace"))
    return " ".join(found[1].split()) if found else ""
