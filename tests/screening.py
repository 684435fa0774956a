"""Short ways to write a market check's worked examples. Each goes through the real reader, and gives JSON rows."""

import csv
import io
import json
from textwrap import dedent

from audits.market_checks.json_results import json_document
from compliance.imports.tables.options import Options
from rules.engine.pack import Pack
from rules.files.source import Source
from rules.library import Amended, shipped
from rules.screening.catalogue import check_named
from rules.screening.run import Screening


def screen(name, table, library=None, **settings):
    """All that `screen NAME FILE --json` prints. `table` is CSV text, bytes, or a list of dicts."""
    if isinstance(table, list):
        text = io.StringIO()
        writer = csv.DictWriter(text, list({key: None for row in table for key in row}))
        writer.writeheader()
        writer.writerows(table)
        table = text.getvalue()
    content = table if isinstance(table, bytes) else dedent(table).lstrip().encode()
    screening = Screening(check_named(name), library or shipped(), {key: str(value) for key, value in settings.items()})
    return json.loads("".join(json_document(screening, io.BytesIO(content), "table.csv", Options())))


def rows(name, table, **settings):
    """The results by id."""
    return {row["id"]: row for row in screen(name, table, **settings)["rows"]}


def example(name, usually, settings=None, **cells):
    """The result for one row: `usually` with some cells changed. None is a blank."""
    [row] = screen(name, [usually | cells], **(settings or {}))["rows"]
    return row


def amended(name, *changes):
    """The shipped packs, with each pair of texts in `changes` swapped in the latest version of one."""
    text = shipped().versions(name)[-1].source.text
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return Amended(shipped(), {name: lambda: [Pack.load(Source(name, text))]})


def sample(name):
    return list(csv.DictReader(io.StringIO(check_named(name).sample().read_text(encoding="utf-8"))))
