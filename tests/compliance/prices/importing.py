"""Short ways to put text through a kind of import."""

import io

import pytest

from compliance.imports import services
from compliance.imports.kinds import kind_named
from compliance.imports.tables.options import Options
from compliance.imports.tables.report import TableError
from tests.compliance.imports import files


def _file(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


def read(kind, content, name="file.csv", **given):
    """The rows of a dry run, and its report."""
    rows = []
    report = services.preview_file(
        kind_named(kind), _file(content), name, on_row=lambda row: rows.append(row.values), options=Options(given=given)
    )
    return rows, report


def store(kind, content, name="file.csv", **given):
    """How many rows were added, changed and unchanged."""
    counts = services.import_file(kind_named(kind), _file(content), name, by=None, options=Options(given=given)).counts
    return counts.added, counts.changed, counts.unchanged


def refused(kind, content, name="file.csv", how=read, **given):
    with pytest.raises(TableError) as caught:
        how(kind, content, name, **given)
    return str(caught.value)


def oasis_xml(report, market, items):
    return files.oasis_xml(items, report, market=market)
