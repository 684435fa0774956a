"""What an upload costs in this checkout and in another: `python -m benchmarks.upload_speed OTHER_CHECKOUT`.

Each side runs this file on its own code and its own database, and they take turns.
"""

import json
import os
import statistics
import subprocess
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

ROUNDS, FILES = 15, 12
_SIDE = "import runpy, sys; runpy.run_path(sys.argv[1])['answer']()"


def compare(other: Path) -> None:
    figures: dict[str, dict[str, list[tuple[float, int]]]] = {}
    with ExitStack() as stack:
        sides = {name: stack.enter_context(_start(tree)) for name, tree in (("other", other), ("this", Path.cwd()))}
        for _ in range(ROUNDS):
            for name, side in sides.items():
                print(file=side.stdin, flush=True)
                for measure, cost in json.loads(side.stdout.readline()).items():
                    figures.setdefault(measure, {}).setdefault(name, []).append(cost)
    for measure, both in figures.items():
        for name, costs in both.items():
            seconds, queries = (statistics.median(each) for each in zip(*costs, strict=True))
            print(f"{measure}, {name}: {1000 * seconds:.1f} ms of CPU, {queries:.0f} queries")


def _start(tree: Path) -> Any:
    command, environment = [sys.executable, "-c", _SIDE, __file__], {**os.environ, "PYTHONPATH": str(tree.resolve())}
    return subprocess.Popen(command, cwd=tree, env=environment, stdin=-1, stdout=-1, text=True)  # noqa: S603


def answer() -> None:
    """For each line on standard input, measure one round and print it."""
    from benchmarks.__main__ import _own_service

    with _own_service():
        for _, costs in zip(sys.stdin, _rounds(), strict=False):
            print(json.dumps(costs), flush=True)


def _rounds() -> Iterator[dict[str, tuple[float, int]]]:
    from django.core.files.base import ContentFile
    from django.core.management import call_command
    from django.test import Client
    from django.utils import timezone
    from rest_framework.test import APIClient

    from audits.automated_requests.services import filing
    from audits.demo import market
    from audits.demo.cast import make_cast
    from audits.request_audits.services import auditing
    from compliance.accounts.models import User

    def quote() -> Any:
        return ContentFile(f"Quote {uuid.uuid4()}\nGas day: {day}\nPrice: $3.50/MMBtu\n".encode(), "quote.txt")

    def new_case() -> int:
        filed = filing.file_request(coordinator, unit, market.terms(day, market.delivered_price(day)), by=trader)
        return auditing.open_audit([filed], by=User.objects.get(username="auditor")).pk

    call_command("migrate", verbosity=0)
    day = timezone.localdate() + timedelta(days=2)
    cast = make_cast(since=day - timedelta(days=365))
    market.load_reference_data(cast, timezone.localdate())
    unit, coordinator, trader = cast.resources["EXAMPLE_1_CT2"]
    browser, api = Client(SERVER_NAME="localhost"), APIClient(SERVER_NAME="localhost")
    browser.force_login(trader)
    api.force_authenticate(trader)
    said = {"kind": "quote", "gas_day": str(day), "price": "3.50"}
    while True:
        form = {"form-TOTAL_FORMS": str(FILES), "form-INITIAL_FORMS": "0"}
        for row in range(FILES):
            ticket = browser.post("/files/stage/", {"file": quote()}).json()["ticket"]
            form |= {f"form-{row}-{name}": value for name, value in {**said, "file-kept": ticket}.items()}
        by_api = partial(api.post, f"/api/v1/cases/{new_case()}/documents/", {**said, "file": quote()}, "multipart")
        yield {
            "A file sent ahead": _cost(partial(browser.post, "/files/stage/", {"file": quote()}), 200),
            "One file by the API": _cost(by_api, 201),
            f"A form with {FILES} files": _cost(partial(browser.post, f"/cases/{new_case()}/upload/", form), 302),
        }


def _cost(send: Callable[[], Any], status: int) -> tuple[float, int]:
    from django.db import connection

    queries: list[str] = []

    def count(execute: Any, sql: str, *rest: Any) -> Any:
        queries.append(sql)
        return execute(sql, *rest)

    with connection.execute_wrapper(count):
        started = time.process_time()
        response = send()
        seconds = time.process_time() - started
    if response.status_code != status:
        raise SystemExit(f"The upload answered {response.status_code}: {response.content!r:.300}")
    return seconds, len(queries)


if __name__ == "__main__":
    compare(Path(sys.argv[1]))
