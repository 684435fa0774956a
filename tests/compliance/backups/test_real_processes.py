import subprocess
import sys

import psutil
import psycopg
import requests
from django.utils import timezone

from audits.cases.models import Event
from compliance.accounts.services.users import issue_token
from compliance.backups import archive
from compliance.ledger import checkpoints
from compliance.ledger.verification import verify
from compliance.runtime.database.embedded import embedded_database
from tests.compliance.evidence.test_store import s3  # noqa: F401 - a fixture
from tests.service import MANAGE, Service, wait_for
from tests.world import World

_LOADING = "SELECT 1 FROM pg_stat_activity WHERE backend_xid IS NOT NULL AND query LIKE 'CREATE%'"


def test_the_record_moves_to_the_embedded_database_and_on_to_s3_through_two_kills(
    data_folder, move, command, tmp_path, request
):
    world = World()
    case, token, service = world.opened(), issue_token(world.trader), Service(data_folder)
    document = world.upload(case, content=b"3.50\n" * 2**20)
    checkpoints.sign_heads(timezone.now())
    command("backup", there := tmp_path / "there.zip")

    data_folder.mkdir()
    with embedded_database(data_folder) as url:
        restore = [sys.executable, MANAGE, "restore", there, "--data-dir", data_folder]
        with (
            psycopg.connect(url, autocommit=True) as database,
            subprocess.Popen(restore, env=service.environment) as it,
        ):
            wait_for(lambda: database.execute(_LOADING).fetchone())
            it.kill()
        assert "Restored" in service.run("restore", there)

        with service.serving():
            (killed := psutil.Process(service.processes()[-1].pid)).kill()
            wait_for(lambda: "embedded database has ended" in service.log.read_text())
            wait_for(lambda: requests.get(f"{service.url}/healthz", timeout=30).ok)
            assert service.processes()[-1] != killed
            response = service.api(token).post(f"/cases/{case.pk}/response/")
            service.run("backup", back := tmp_path / "back.zip")
            processes = service.processes()
    assert psutil.wait_procs(processes, timeout=10)[1] == []

    folder = move()
    request.getfixturevalue("s3")
    command("restore", back)
    assert Event.objects.get(pk=response["id"]).type == "responded"
    assert verify().problems == []
    assert [path.name for path in folder.iterdir()] == ["keys"]
    command("backup", last := tmp_path / "last.zip")
    with archive.reading(back) as from_disk, archive.reading(last) as from_s3:
        files = [{k: v for k, v in each.manifest.files.items() if "tables/" not in k} for each in (from_disk, from_s3)]
        assert files[0] == files[1]
        assert set(from_s3.under("evidence/")) == {document.sha256, *case.letters.values_list("sha256", flat=True)}
