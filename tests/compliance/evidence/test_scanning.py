"""Against a real clamd, which knows one harmless signature of ours."""

import io
import os
import shutil
import socket
import subprocess
import tempfile
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from django.conf import settings as project
from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils import timezone

from audits.automated_requests.services import locker
from audits.market_checks.services import running
from compliance.evidence import tasks
from compliance.evidence.models import Document, Scan
from compliance.evidence.services import false_alarms, scanning
from compliance.ledger.models import Action
from tests.service import wait_for
from tests.world import pt

CLAMD = os.environ.get("CAISO_TEST_CLAMD") or shutil.which("clamd")
MARK = b"a harmless mark that our own signature matches"
needs_clamd = pytest.mark.skipif(not CLAMD, reason="clamd is not installed")


@pytest.fixture
def folder(settings):
    with tempfile.TemporaryDirectory(prefix="clamd-", dir="/tmp") as name:  # short, as a socket's path must be
        settings.CLAMD_URL = f"unix://{name}/socket"
        yield Path(name)


@contextmanager
def clamd(folder, *options, virus="Test.Mark"):
    (folder / "ours.ndb").write_text(f"{virus}:0:*:{MARK.hex()}\n")
    lines = [f"DatabaseDirectory {folder}", f"LocalSocket {folder}/socket", "Foreground yes", *options]
    (folder / "clamd.conf").write_text("\n".join(lines) + "\n")
    process = subprocess.Popen([CLAMD, "--config-file", folder / "clamd.conf"])
    try:
        wait_for(lambda: (folder / "socket").exists() or process.poll() is not None)
        assert process.poll() is None
        yield
    finally:
        process.kill()
        process.wait()


def scans(desk):
    return [document["scan"] for document in desk.api.get(desk.route).json()]


def docx(text):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr("word/document.xml", text)
    return file.getvalue()


def test_without_clamd_a_file_is_shown_as_unscanned(desk):
    (document,) = desk.by_api().json()
    tasks.scan_files()
    assert scans(desk) == ["unscanned"]
    assert scanning.is_quarantined(document["sha256"]) is False
    assert "Unscanned" in desk.browser.get(desk.page).text
    assert f"{tasks.__name__}.scan_files" in project.CELERY_BEAT_SCHEDULE


@needs_clamd
def test_a_file_waits_out_a_scanner_that_is_down_and_its_receipt_time_stands(desk, world, folder, clock):
    (sent,) = desk.by_api(b"3.50 delivered").json()
    page, staff = f"{desk.page}documents/{sent['id']}/", world.browser(world.auditor)
    tasks.scan_files()
    assert sent["scan"] == "waiting"
    assert Scan.objects.get().attempts == 1
    assert scanning.is_quarantined(sent["sha256"]) is True
    assert desk.api.get(f"{desk.route}{sent['id']}/").json()["errors"][0]["code"] == "quarantined"
    assert [staff.get(page + end).status_code for end in ("", "picture/")] == [409, 409]
    for text in (staff.get(desk.page).text, staff.get(f"{page}view/").text):
        assert "Quarantined until scanned" in text
        assert "3.50 delivered" not in text
    assert not Action.objects.filter(topic="evidence").exists()

    clock("2025-11-24 09:01")
    with clamd(folder):
        tasks.scan_files()
    assert scans(desk) == ["clean"]
    assert scanning.is_quarantined(sent["sha256"]) is False
    assert staff.get(page).status_code == 200
    assert Document.objects.get().received_at == pt("2025-11-24 09:00")

    # A ready verdict would tell the rival that someone else holds the same quote.
    (rivals,) = locker.lodge(world.sc2, [ContentFile(b"3.50 delivered", "quote.txt")], by=world.rival)
    assert rivals.scan == "waiting"


@needs_clamd
def test_an_infected_file_stays_quarantined_and_both_sides_see_it(desk, world, folder, settings):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    settings.CLAMD_URL = f"tcp://127.0.0.1:{port}"
    (sent,) = desk.by_api(docx(MARK), "letter.docx").json()
    (lodged,) = locker.lodge(world.sc1, [ContentFile(MARK, "lodged.txt")], by=world.trader)
    with clamd(folder, "TCPAddr 127.0.0.1", f"TCPSocket {port}"):
        tasks.scan_files()

    settings.CLAMD_URL = ""  # taking the scanner away does not release it
    assert scans(desk) == ["infected"]
    assert scanning.is_quarantined(sent["sha256"]) is True
    for browser, page in (
        (desk.browser, desk.page),
        (desk.browser, "/locker/"),
        (world.browser(world.auditor), desk.page),
    ):
        assert "Quarantined: infected" in browser.get(page).text
    for page in (f"{desk.page}documents/{sent['id']}/", f"/locker/{lodged.pk}/file/"):
        assert desk.browser.get(page).status_code == 409
    assert Action.objects.filter(text__contains="infected with Test.Mark").count() == 2


@needs_clamd
def test_a_file_too_large_for_clamd_is_never_clean(desk, folder, settings, clock):
    settings.CLAMD_MAX_BYTES = 3 * 2**20
    desk.by_api(b"x" * 2**22, "over our setting.txt")
    desk.by_api(b"x" * 3 * 2**20, "over its stream.txt")
    desk.by_api(b"x" * (2**20 + 1), "over its file size.txt")
    with clamd(folder, "StreamMaxLength 2M", "MaxFileSize 1M", "AlertExceedsMax yes"):
        tasks.scan_files()
    assert scans(desk) == ["too_large"] * 3
    assert all(scanning.is_quarantined(document.sha256) for document in Document.objects.all())

    clock("2025-11-24 10:00")
    settings.CLAMD_MAX_BYTES = 25 * 2**20
    (folder / "socket").unlink()
    with clamd(folder):
        tasks.scan_files()
    assert scans(desk) == ["clean"] * 3


@needs_clamd
def test_a_check_s_table_is_scanned_like_any_upload(world, folder):
    table = b"trading_day,product,price,note\n2025-07-15,energy,48.25,%s\n"
    runs = {
        (user, note): running.start("bid-limits", ContentFile(table % note, "bids.csv"), by=user)
        for user in (world.auditor, world.trader)
        for note in (b"plain", MARK)
    }

    def seen():
        return [
            (
                world.api(user).get(f"/api/v1/check-runs/{run.pk}/").json()["scan"],
                world.browser(user).get(reverse("check-run-file", args=[run.pk])).status_code,
            )
            for (user, _), run in runs.items()
        ]

    assert seen() == [("waiting", 409)] * 4
    with clamd(folder):
        tasks.scan_files()
    assert seen() == [("clean", 200), ("infected", 409)] * 2
    assert (
        "Quarantined: infected" in world.browser(world.auditor).get(runs[world.auditor, MARK].get_absolute_url()).text
    )


@needs_clamd
def test_a_release_holds_for_later_copies_until_another_virus_is_found(desk, world, folder):
    def lodged(coordinator, user):
        locker.lodge(coordinator, [ContentFile(MARK, "quote.txt")], by=user)
        tasks.scan_files()
        return list(Scan.objects.order_by("pk").values_list("state", flat=True))

    with clamd(folder):
        assert lodged(world.sc1, world.trader) == ["infected"]
        sha256 = Scan.objects.get().sha256
        for user in (world.lead, world.administrator):
            false_alarms.approve_release(sha256, "A test mark.", by=user, now=timezone.now())
        assert lodged(world.sc2, world.rival) == ["released"] * 2
    (folder / "socket").unlink()
    with clamd(folder, virus="Test.Other"):
        scanning.enqueue(sha256, len(MARK), None, timezone.now())
        tasks.scan_files()
    assert set(Scan.objects.values_list("state", flat=True)) == {"infected"}
    assert not false_alarms.approve_release(sha256, "Again.", by=world.other_lead, now=timezone.now()).released
