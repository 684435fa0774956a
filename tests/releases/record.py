"""Records what this version stores and promises, in a folder named for it: `python -m tests.releases.record`."""

import json
import sys
from importlib.metadata import version
from pathlib import Path

from tests.releases.contract import promises
from tests.service import Service, scratch_folder


def record(folder):
    with scratch_folder() as data, Service(data).serving("--demo") as service:
        api = service.api(service.accounts()["auditor"]["token"])
        case = api.get("/cases/", status="adr_window")["results"][0]["reference"]
        contract = promises(api.get("/schema/", format="json"))
        (folder / "api.json").write_text(json.dumps(contract, sort_keys=True, separators=(",", ":")) + "\n")
        (folder / "public-key.pem").write_text(service.run("signing_key"))
        service.run("dossier", case, folder / "dossier.zip", "--copy", "coordinator")
        service.run("backup", folder / "backup.zip")


if __name__ == "__main__":
    folder = Path(__file__).parent / version("caiso-compliance")
    if folder.exists():
        sys.exit(f"{folder} is a release, and never changes. Raise the version in pyproject.toml first.")
    folder.mkdir()
    record(folder)
