import os
import threading
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import psycopg
import pytest
from django.db import OperationalError, connection

from compliance.arrivals import tasks
from compliance.arrivals.models import Alert
from compliance.arrivals.services import watching
from compliance.imports.models import Import
from compliance.notices.models import Notice
from compliance.prices.selectors import fuel_price_on
from compliance.runtime import aside
from tests.world import pt

PRICES = "date,region,price\n2025-11-18,FRA,3.55\n"


class Folder:
    def __init__(self, root):
        self.root, self.now = root, pt("2025-11-18 07:00")

    def leave(self, name, text=PRICES):
        (path := self.root / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def wait(self, seconds=30):
        watching.look(self.now)
        self.now += timedelta(seconds=seconds)
        watching.look(self.now)

    def files(self):
        return sorted(str(path.relative_to(self.root)) for path in self.root.rglob("*") if not path.is_dir())


@pytest.fixture
def folder(world, settings, tmp_path):
    (root := tmp_path / "prices").mkdir()
    settings.PRICE_FOLDER = str(root)
    return Folder(root)


def price(region="FRA"):
    row = fuel_price_on(region, date(2025, 11, 18))
    return row and row.price


def test_a_file_is_imported_kept_and_named_as_the_source(world, folder):
    folder.leave("fuel-prices/nov.csv")
    folder.wait()
    assert folder.files() == ["imported/2025-11-18/fuel-prices/nov.csv"]
    entry = Import.objects.get()
    assert (entry.source, entry.origin, entry.imported_by) == ("folder", "fuel-prices/nov.csv", None)
    (row,) = world.api(world.trader).get("/api/v1/fuel-prices/").json()["results"]
    assert (Decimal(row["price"]), row["source"], row["import_id"]) == (Decimal("3.55"), "folder", entry.pk)
    assert "Watched folder" in world.browser(world.trader).get("/prices/").text
    assert not Notice.objects.exists()


def test_a_half_written_file_waits(folder):
    folder.leave("fuel-prices/other.csv.part")
    path = folder.leave("fuel-prices/nov.csv", PRICES[:-2])
    folder.wait(120)
    assert price() is None
    path.write_text(PRICES)
    folder.wait(29)
    assert price() is None
    folder.wait(1)
    assert price() == Decimal("3.55")
    assert "fuel-prices/other.csv.part" in folder.files()


def test_a_file_without_a_last_line_break_is_read_in_the_end(folder):
    folder.leave("fuel-prices/nov.csv", PRICES.strip())
    folder.wait(600)
    assert price() == Decimal("3.55")


def test_a_repeat_does_not_undo_a_correction_or_overwrite_a_file(folder):
    for text in (PRICES, PRICES.replace("3.55", "3.60"), PRICES):
        folder.leave("fuel-prices/nov.csv", text)
        folder.wait()
    assert (price(), Import.objects.count()) == (Decimal("3.60"), 2)
    assert [Path(name).name for name in folder.files()] == ["nov-2.csv", "nov-3.csv", "nov.csv"]


def test_files_are_taken_oldest_first(folder):
    folder.leave("fuel-prices/a.csv", PRICES.replace("3.55", "3.60"))
    os.utime(folder.leave("fuel-prices/b.csv"), (1, 1))
    folder.wait()
    assert price() == Decimal("3.60")


def test_folders_give_options_and_oasis_names_its_own(folder):
    for region in ("FRB", "FRC"):
        folder.leave(f"fuel-prices/region={region}/hub.csv", "Date,Price\n2025-11-18,2.10\n")
    folder.leave("20251118_20251119_PRC_FUEL_N_20251118_01_02_03_v1.csv")
    folder.wait()
    assert [price(region) for region in ("FRA", "FRB", "FRC")] == [Decimal("3.55"), Decimal("2.10"), Decimal("2.10")]


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("fuel-prices/bad.csv", PRICES + "2025-11-19,FRA,dear\n", "row 3"),
        ("nov.csv", PRICES, "Put it in the folder"),
        ("resources/list.csv", "resource_id\nNEW\n", "Put it in the folder"),
        ("fuel-prices/old/nov.csv", PRICES, "NAME=VALUE"),
        ("fuel-prices/date_order=ymd/nov.csv", PRICES, "mdy or dmy"),
    ],
)
def test_a_bad_file_is_set_aside_with_its_reason_and_told_once(world, folder, name, text, reason):
    folder.leave(name, text)
    folder.wait()
    folder.wait()
    kept = folder.root / "set-aside" / name
    assert (kept.read_text(), price()) == (text, None)
    assert reason in Path(f"{kept}.reason.txt").read_text()
    notice = Notice.objects.get(user=world.administrator)
    assert reason in notice.body
    assert reason not in notice.mail_body
    assert reason in world.browser(world.administrator).get("/readiness/").text
    assert world.api(world.auditor).get("/api/v1/readiness/").json()["alerts"] == []
    kept.unlink()
    folder.wait()
    assert not Alert.objects.exists()


def test_a_link_is_not_followed(folder, tmp_path):
    (target := tmp_path / "elsewhere.csv").write_text(PRICES)
    (folder.root / "fuel-prices").mkdir()
    (folder.root / "fuel-prices/link.csv").symlink_to(target)
    folder.wait()
    assert (price(), Alert.objects.get().about) == (None, "set-aside/fuel-prices/link.csv")


def test_a_file_outlasts_an_outage_and_a_failed_move(folder, monkeypatch):
    def fail(error):
        def failing(*args, **kwargs):
            raise error

        return failing

    folder.leave("fuel-prices/nov.csv")
    with monkeypatch.context() as patch, pytest.raises(OperationalError):  # noqa: PT012
        patch.setattr(watching, "import_file", fail(OperationalError()))
        folder.wait()
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", fail(PermissionError("Read-only")))
        folder.wait()
    assert folder.files() == ["fuel-prices/nov.csv"]
    assert "Read-only" in Notice.objects.get().body
    folder.wait()
    assert (Import.objects.count(), Alert.objects.count()) == (1, 0)
    assert folder.files() == ["imported/2025-11-18/fuel-prices/nov.csv"]


def test_a_missing_folder_is_told_once_and_not_made(folder):
    folder.root.rmdir()
    folder.wait()
    assert Notice.objects.get().subject == "The watched folder cannot be used"
    assert not folder.root.exists()


def test_a_second_worker_leaves_the_folder_to_the_first(folder):
    folder.leave("fuel-prices/nov.csv")
    with psycopg.connect(**connection.get_connection_params()) as first:
        first.cursor().execute("SELECT pg_advisory_lock(hashtext('watched folder'))")
        folder.wait()
        assert price() is None
        first.cursor().execute("SELECT pg_advisory_unlock_all()")
    folder.wait()
    assert Import.objects.count() == 1


def test_a_folder_that_hangs_holds_no_thread_of_the_worker(settings, monkeypatch):
    freed, looks = threading.Event(), []

    def hang():
        looks.append(threading.current_thread())
        freed.wait(30)

    monkeypatch.setattr(watching, "look", hang)
    settings.PRICE_FOLDER = "prices"
    for _ in range(5):
        tasks.collect_prices()
    thread = aside.start(hang)
    freed.set()
    thread.join()
    assert looks == [thread]
