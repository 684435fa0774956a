"""What every check must satisfy, shown on its sample table."""

import json

import pytest

from rules.library import shipped
from rules.screening.catalogue import check_named, names
from tests.screening import sample, screen

pytestmark = pytest.mark.parametrize("name", names())
EVERY_ROW = {"id", "row", "verdict", "missing", "section", "working", "rules", "edition", "cautions"}


def run(name, table):
    return screen(name, table, **check_named(name).sample_settings)


def test_it_describes_itself(name):
    check = check_named(name)
    assert all((check.title, check.section, check.description(), check.topic))
    assert set(check.editions.values()) <= {pack.version for pack in shipped().versions(check.pack)} != set()
    for fields in (check.all_columns(), check.all_settings(), check.outputs, check.totals):
        assert all(each.help and (each.type == "choice") == bool(each.choices) for each in fields)
        assert len({each.name for each in fields}) == len(fields)
    assert not EVERY_ROW & {each.name for each in check.outputs}


def test_its_sample_is_judged_and_explained(name):
    table = sample(name)
    done = run(name, table)
    assert len({row["verdict"] for row in done["rows"]}) > 1, "a sample shows more than one verdict"
    assert done["skipped"] == []
    assert done["notes"] == [] or check_named(name).oasis_reports
    assert bool(done["totals"]) == bool(check_named(name).totals)
    for row in done["rows"]:
        assert row["section"]
        assert row["working"]
        assert row["edition"] or row["verdict"] == "not_judged"
    if not getattr(check_named(name), "merges", False):
        assert {row["id"] for row in table} <= {row["id"] for row in done["rows"]}


def test_the_order_of_rows_does_not_matter(name):
    def outcome(table):
        done, kept = run(name, table), ["verdict", *(each.name for each in check_named(name).outputs)]
        rows = sorted(json.dumps([row[key] for key in kept]) for row in done["rows"])
        return rows, sorted(map(json.dumps, done["totals"]))

    assert outcome(sample(name)) == outcome(sample(name)[::-1])


def test_a_blank_in_a_required_column_is_never_a_pass(name):
    table = sample(name)
    for column in check_named(name).all_columns():
        headings = {each.lower() for each in (column.name, *column.aliases)}
        if not column.optional:
            blanked = [{key: "" if key.lower() in headings else cell for key, cell in row.items()} for row in table]
            rows = run(name, blanked)["rows"]
            assert not {"compliant", "computed"} & {row["verdict"] for row in rows}, column.name
            assert any(column.name in row["missing"] for row in rows), column.name


def test_a_blank_in_any_column_breaks_nothing(name):
    table = sample(name)
    for heading in table[0]:
        assert run(name, [table[0] | {heading: ""}, *table[1:]])["rows"]
        assert run(name, [row | {heading: ""} for row in table])["rows"]
