"""The capability list, through the service and the commands."""

import hashlib
import io
import json
import os
import pty
import subprocess
import sys
from contextlib import suppress
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from compliance.imports.kinds import Counts, all_kinds, kind_named
from compliance.imports.models import Import
from compliance.imports.services import import_file, preview_file
from compliance.imports.tables.columns import template
from compliance.imports.tables.report import TableError
from compliance.registry.models import Resource
from tests.compliance.imports.files import oasis_xml
from tests.service import MANAGE

LIST = "RESOURCE_ID,GEN_UNIT_NAME,NET_DEPENDABLE_CAPACITY\nEXAMPL_2_UNIT 1,Peaker,47.123456\nexampl_2_unit 2,Solar,\n"


def store(content):
    content = content.encode() if isinstance(content, str) else content
    return import_file(kind_named("resources"), io.BytesIO(content), "folder/list.csv", by=None)


def run(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out)
    return out.getvalue()


@pytest.fixture
def path(tmp_path):
    (tmp_path / "list.csv").write_text(LIST)
    return tmp_path / "list.csv"


def test_importing_twice_changes_nothing(db):
    assert store(LIST).counts == Counts(2, 0, 0)
    before = list(Resource.objects.values())
    assert store(LIST).counts == Counts(0, 0, 2)
    assert list(Resource.objects.values()) == before
    assert Resource.objects.get(resource_id="EXAMPL_2_UNIT 2").net_dependable_mw is None


def test_a_narrower_file_changes_only_its_own_columns(db):
    store(LIST)
    assert store("resource_id,net_dependable_mw\nEXAMPL_2_UNIT 1,50 MW\n").counts == Counts(0, 1, 0)
    resource = Resource.objects.get(resource_id="EXAMPL_2_UNIT 1")
    assert (resource.name, resource.net_dependable_mw) == ("Peaker", 50)


def test_one_error_and_nothing_is_stored(db):
    with pytest.raises(TableError) as refused:
        store(LIST + "UNIT 3,Wind,lots\nEXAMPL_2_UNIT 1,Other,1\n=1+1,Formula,1\n")
    assert [(each.row, each.column) for each in refused.value.errors.listed] == [
        (4, "NET_DEPENDABLE_CAPACITY"),
        (5, "RESOURCE_ID"),
        (6, "RESOURCE_ID"),
    ]
    assert not Resource.objects.exists()
    assert not Import.objects.exists()


def test_each_import_is_recorded(db):
    content = LIST + "exampl_2_unit 2,Solar,\n"
    store(content)
    record = Import.objects.get()
    assert (record.kind, record.filename, record.added, record.skipped) == ("resources", "list.csv", 2, 1)
    assert record.sha256 == hashlib.sha256(content.encode()).hexdigest()


def test_the_list_as_xml_whose_items_leave_out_empty_elements(db):
    items = [{"RESOURCE_ID": "A_1", "OWNER_OR_QF": "A &amp; B"}, {"RESOURCE_ID": "A_2", "PARENT_RESOURCE_ID": "A_1"}]
    store(oasis_xml(items, "ATL_GEN_CAP_LST", "OASISMaster", "ATLS"))
    assert set(Resource.objects.values_list("resource_id", "owner", "parent_resource_id")) == {
        ("A_1", "A & B", ""),
        ("A_2", "", "A_1"),
    }


def test_the_real_capability_list(db, real_data):
    content = next(real_data.glob("*ATL_GEN_CAP_LST*")).read_bytes()
    assert store(content).counts == Counts(1275, 0, 0)
    assert Resource.objects.filter(resource_id__contains=" ").count() == 280
    assert Resource.objects.exclude(parent_resource_id="").count() == 337
    assert Resource.objects.get(resource_id="TEHAPI_2_WIND2").net_dependable_mw == Decimal("21.24")
    assert store(content).counts == Counts(0, 0, 1275)


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.name)
def test_each_template_is_a_valid_file(kind):
    rows = []
    assert run("import_template", kind.name) == template(kind.columns)
    preview_file(kind, io.BytesIO(template(kind.columns).encode()), "template.csv", on_row=rows.append)
    assert rows


def test_a_dry_run_needs_no_database(path):
    result = json.loads(run("import_data", "resources", path, "--dry-run", "--json"))
    assert result["rows"][0] == {"resource_id": "EXAMPL_2_UNIT 1", "name": "Peaker", "net_dependable_mw": "47.1235"}
    assert result["skipped"] == []
    assert "2 read, 0 skipped. Nothing was stored." in run("import_data", "resources", path, "--dry-run")


def test_the_command_stores(db, path):
    assert run("import_data", "resources", path) == "resources: 2 added, 0 changed, 0 unchanged.\n"


def test_the_command_names_the_flag_that_settles_an_error(path):
    path.write_text("resource_id;nameplate_mw\nA_1;1,234\n")
    with pytest.raises(CommandError, match=r"row 2, column nameplate_mw: .* Use --decimal-mark point or comma"):
        run("import_data", "resources", path, "--dry-run")
    assert '"1.234"' in run("import_data", "resources", path, "--dry-run", "--json", "--decimal-mark", "comma")


def test_a_terminal_gets_a_progress_bar_and_a_pipe_can_be_read():
    ours, theirs = pty.openpty()
    command = [sys.executable, MANAGE, "import_data", "resources", "/dev/stdin", "--dry-run", "--json"]
    environment = os.environ | {"TERM": "xterm"}
    done = subprocess.run(command, input=LIST.encode(), stdout=subprocess.PIPE, stderr=theirs, env=environment)
    os.close(theirs)
    drawn = b""
    with suppress(OSError), os.fdopen(ours, "rb", buffering=0) as terminal:
        while chunk := terminal.read(4096):
            drawn += chunk
    assert b"100%" in drawn
    assert len(json.loads(done.stdout)["rows"]) == 2


def test_an_aggregate_is_not_its_own_child(db):
    store("RESOURCE_ID,PARENT_RESOURCE_ID\nA_UNITS,A_UNITS\nA_1,A_UNITS\n")
    assert dict(Resource.objects.values_list("resource_id", "parent_resource_id")) == {"A_UNITS": "", "A_1": "A_UNITS"}
