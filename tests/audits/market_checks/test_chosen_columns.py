"""A table with headings and an encoding of its own, through the command, the API, the page and the worker."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from audits.market_checks.models import Run
from audits.market_checks.services import running
from tests.compliance.imports.test_page_and_api import hidden

DESK = "id,When,product,Côté vente\nA,2025-07-15,ruc,275\n".encode("mac-roman")
CHOSEN = ["trading_day=When", "price=Côté vente"]


def desk():
    return SimpleUploadedFile("desk.csv", DESK)


def test_the_command(tmp_path, capsys):
    (path := tmp_path / "desk.csv").write_bytes(DESK)
    command = ["screen", "bid-limits", str(path), "--json", "--encoding=mac-roman"]
    with pytest.raises(CommandError, match="--column trading_day=HEADING --column price=HEADING"):
        call_command(*command)
    call_command(*command, *(f"--column={each}" for each in CHOSEN))
    assert json.loads(capsys.readouterr().out)["rows"][0]["limit"] == "250.00"


def test_the_api_and_the_worker(world, monkeypatch):
    api, said = world.api(world.auditor), {"check": "bid-limits", "encoding": "mac-roman"}
    [error] = api.post("/api/v1/screen/", said | {"file": desk()}, format="multipart").json()["errors"]
    assert error["columns"] == ["trading_day", "price"]
    said["column"] = CHOSEN
    answer = api.post("/api/v1/screen/", said | {"file": desk()}, format="multipart")
    assert json.loads(answer.getvalue())["counts"]["difference"] == 1
    monkeypatch.setattr(running, "AT_ONCE_BYTES", 0)
    malformed = api.post("/api/v1/check-runs/", said | {"file": desk(), "column": "price"}, format="multipart")
    assert malformed.status_code == 400
    assert Run.objects.count() == 0
    assert api.post("/api/v1/check-runs/", said | {"file": desk()}, format="multipart").json()["status"] == "waiting"
    assert running.run_waiting() == 1
    assert Run.objects.get().outcome.counts["difference"] == 1


@pytest.mark.parametrize("at_once", [True, False])
def test_the_page_asks_which_heading_is_which(world, monkeypatch, at_once):
    monkeypatch.setattr(running, "AT_ONCE_BYTES", 2**20 * at_once)
    browser, page = world.browser(world.auditor), "/checks/bid-limits/"
    asked = browser.post(page, {"file": desk(), "encoding": "mac-roman"})
    assert '<option value="Côté vente">Côté vente (275)</option>' in asked.text
    chosen = {"encoding": "mac-roman", "column-trading_day": "When", "column-price": "Côté vente"}
    address = browser.post(page, hidden(asked) | chosen).url
    running.run_waiting()
    done = browser.get(address).text
    assert "above the maximum of $250.00" in done
    assert "<dt>Column for price</dt><dd>Côté vente</dd>" in done
