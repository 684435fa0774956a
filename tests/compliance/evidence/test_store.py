"""The store on disk and on a local S3 server: what it keeps, and what users see when it fails."""

import errno
import os
from datetime import UTC, datetime, timedelta
from io import BytesIO
from pathlib import Path

import pytest
from botocore.awsrequest import AWSResponse
from django.core.exceptions import ImproperlyConfigured
from django.core.files.base import ContentFile
from django.core.files.storage import storages
from django.utils import timezone
from urllib3 import HTTPResponse

from compliance.evidence.models import Document
from compliance.evidence.services import staging
from compliance.evidence.storage import store
from compliance.evidence.storage.errors import StoreError
from compliance.ledger import checkpoints
from compliance.ledger.verification import verify
from compliance.settings.files import storage_at


@pytest.fixture
def s3(settings, monkeypatch, tmp_path):
    """Name it before `desk`, whose letter is stored too."""
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    for name, value in {
        "AWS_ACCESS_KEY_ID": "dummy",
        "AWS_SECRET_ACCESS_KEY": "dummy",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": str(tmp_path / "none"),
        "AWS_SHARED_CREDENTIALS_FILE": str(tmp_path / "none"),
        "no_proxy": "127.0.0.1",
    }.items():
        monkeypatch.setenv(name, value)
    from moto.server import ThreadedMotoServer

    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    bucket = f"records-{server.get_host_and_port()[1]}"
    url = f"s3://{bucket}/office?endpoint=http://127.0.0.1:{server.get_host_and_port()[1]}&region=us-east-1"
    places = {"default": "staged", "evidence": "evidence", "checkpoints": "checkpoints"}
    settings.STORAGES = settings.STORAGES | {name: storage_at(url, within) for name, within in places.items()}
    storages["evidence"].bucket.create()
    yield server
    server.stop()


@pytest.fixture(params=["disk", "s3"])
def either(request):
    if request.param == "s3":
        request.getfixturevalue("s3")


def test_a_name_is_written_once(either):
    storage = storages["evidence"]
    assert [storage.save("a/b", ContentFile(text)) for text in (b"first", b"second")] == ["a/b", "a/b"]
    with storage.open("a/b") as file:
        assert file.read() == b"first"
    with pytest.raises(FileNotFoundError):
        store.open_file("0" * 64)


def conflicting(storage, times, meanwhile=lambda: None):
    """Answers the next puts as S3 does when two meet, which the local server never does. Returns what each sent."""
    sent = []

    def conflict(request, **_):
        if len(sent) == times:
            return None
        sent.append(request.body.read())
        meanwhile()
        body = HTTPResponse(BytesIO(b"<Error><Code>ConditionalRequestConflict</Code></Error>"), preload_content=False)
        return AWSResponse(request.url, 409, {}, body)

    storage.connection.meta.client.meta.events.register("before-send.s3.PutObject", conflict)
    return sent


def test_a_put_that_meets_another_is_tried_again(s3, monkeypatch):
    monkeypatch.setattr("compliance.evidence.storage.bucket._CONFLICT_PAUSES", (0, 0, 0, 0))
    storage = storages["evidence"]
    sent = conflicting(storage, 4)
    storage.save("other failed", ContentFile(b"ours"))
    conflicting(storage, 1, lambda: storage.bucket.put_object(Key="office/evidence/other won", Body=b"theirs"))
    storage.save("other won", ContentFile(b"ours"))
    assert sent == [b"ours"] * 4
    for name, content in (("other failed", b"ours"), ("other won", b"theirs")):
        with storage.open(name) as file:
            assert file.read() == content
    conflicting(storage, 5)
    with pytest.raises(StoreError):
        storage.save("never clear", ContentFile(b"ours"))
    assert not storage.exists("never clear")


def test_on_s3_nothing_stays_on_the_host(s3, desk, world, settings):
    long = b"3.50\n" * 2**20
    assert desk.by_page(**{"form-0-file-kept": desk.ahead(long).json()["ticket"]}).status_code == 302
    document = Document.objects.get()
    assert b"".join(desk.api.get(f"{desk.route}{document.pk}/").streaming_content) == long
    assert "<pre>3.50" in desk.browser.get(f"{desk.page}documents/{document.pk}/view/").text
    checkpoints.sign_heads(timezone.now())
    report = verify()
    assert (report.problems, report.checked["files"], report.checked["copies of checkpoints"]) == ([], 2, 1)

    bucket = storages["evidence"].bucket
    assert {each.key.split("/")[1] for each in bucket.objects.all()} == {"evidence", "staged", "checkpoints"}
    assert [path.name for path in settings.DATA_DIR.iterdir()] == ["keys"]
    staging.clear_expired(timezone.now() + timedelta(days=2))
    assert storages["default"].listdir("")[1] == []

    stored = bucket.Object(f"office/evidence/{document.sha256[:2]}/{document.sha256}")
    stored.put(Body=b"9.50")
    assert "has been changed" in verify().problems[0]
    stored.delete()
    assert "is missing" in verify().problems[0]


def test_while_s3_is_down_nothing_is_acknowledged_or_lost(s3, desk, world):
    earlier, ticket = desk.by_api(b"earlier").json()[0], desk.ahead().json()["ticket"]
    s3.stop()
    for answer in (desk.by_api(), desk.api.get(f"{desk.route}{earlier['id']}/")):
        assert (answer.status_code, answer.json()["errors"][0]["code"]) == (503, "store_unavailable")
        assert answer["Retry-After"] == "10"
    back = desk.by_page(**{"form-0-file-kept": ticket})
    assert back.status_code == 503
    assert "cannot be reached" in back.text
    assert 'value="3.51"' in back.text
    assert desk.kept(back) == {"form-0-file-kept": ticket}
    assert Document.objects.count() == 1
    staff = world.browser(world.auditor)
    its_page = staff.get(f"{desk.page}documents/{earlier['id']}/view/")
    assert staff.get(desk.page).status_code == 200
    assert its_page.status_code == 200
    assert "cannot be reached" in its_page.text


def test_a_full_disk_acknowledges_nothing_and_loses_nothing_typed(desk, monkeypatch, settings):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    ticket = desk.ahead().json()["ticket"]
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        answer = desk.by_api()
        assert (answer.status_code, answer.json()["errors"][0]["code"]) == (507, "store_full")
        assert desk.ahead().status_code == 507
        several = desk.by_page(**{"form-several": ContentFile(b"a", "a.txt")})
        fresh, back = desk.by_page(b"quote"), desk.by_page(**{"form-0-file-kept": ticket})
    for page in (several, fresh, back):
        assert page.status_code == 507
        assert "store is full" in page.text
        assert 'value="3.51"' in page.text
    assert "quote.txt could not be kept" in fresh.text
    assert Document.objects.count() == 0
    assert list(settings.DATA_DIR.rglob(".partial-*")) == []
    assert desk.by_page(**desk.kept(back)).status_code == 302
    assert Document.objects.count() == 1


def test_a_file_that_cannot_be_spooled_is_declined(desk, settings, tmp_path):
    settings.FILE_UPLOAD_TEMP_DIR, settings.FILE_UPLOAD_MAX_MEMORY_SIZE = tmp_path / "gone", 0
    back = desk.by_page(b"quote")
    assert desk.by_api().status_code == 503
    assert back.status_code == 503
    assert 'value="3.51"' in back.text


def test_a_damaged_copy_is_neither_overwritten_nor_acknowledged(desk):
    sha256 = desk.by_api().json()[0]["sha256"]
    (path := Path(storages["evidence"].path(f"{sha256[:2]}/{sha256}"))).write_bytes(b"rot")
    answer = desk.by_api(name="again.txt")
    assert answer.status_code == 503
    assert "damaged copy" in answer.text
    assert path.read_bytes() == b"rot"


def test_what_a_crash_left_half_written_is_cleared():
    store.keep(file := ContentFile(b"quote"), sha256 := store.digest_of(file))
    (partial := Path(storages["evidence"].path(".partial-1"))).touch()
    staging.clear_expired(datetime.now(UTC))
    assert partial.exists()
    staging.clear_expired(datetime.now(UTC) + timedelta(days=2))
    assert partial.exists() is False
    assert store.is_intact(sha256) is True


@pytest.mark.parametrize("place", ["ftp://records/a", "s3:///a", "s3://records?endpont=x", "s3://key:secret@records"])
def test_a_mistaken_place_is_refused(place):
    with pytest.raises(ImproperlyConfigured, match="a folder, or s3://bucket"):
        storage_at(place)
