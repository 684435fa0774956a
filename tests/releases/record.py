"""Records what this version stores and promises, in a folder named for it: `python -m tests.releases.record`."""

import ast
import json
import re
import sys
from contextlib import ExitStack
from importlib.metadata import version
from pathlib import Path

from tests.authority import Authority
from tests.releases.contract import promises
from tests.service import Service, scratch_folder

CHECKOUT = Path(__file__).parents[2]
_PROMISED = re.compile(r"rules(\.|$)|(audits|compliance)\.\w+\.(models|selectors|services)(\.|$)")


def public_names():
    """A line for each module of the library, and of the apps' models, selectors and services."""
    for path in sorted(path for top in ("audits", "compliance", "rules") for path in (CHECKOUT / top).rglob("*.py")):
        module = ".".join(path.relative_to(CHECKOUT).with_suffix("").parts).removesuffix(".__init__")
        if _PROMISED.match(module):
            names = (name for node in ast.parse(path.read_text()).body for name in _defined_by(node))
            yield " ".join([module, *dict.fromkeys(name for name in names if _is_public(name))]) + "\n"


def _defined_by(node):
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return [node.name]
    targets = [node.target] if isinstance(node, ast.AnnAssign) else node.targets if isinstance(node, ast.Assign) else []
    return [
        each.id
        for target in targets
        for each in ast.walk(target)
        if isinstance(getattr(each, "ctx", 0), ast.Store) and isinstance(each, ast.Name)
    ]


def _is_public(name):
    return not name.startswith("_") and len(name) > 1 and name != "logger"  # one letter names a type variable


def record(folder):
    with ExitStack() as stack:
        data = stack.enter_context(scratch_folder())
        authority = stack.enter_context(Authority(data.parent / "authority", "Example Authority", "ec").serving())
        stamping = {"CAISO_TIMESTAMP_URL": authority.url, "CAISO_TIMESTAMP_CA_FILE": str(authority.root)}
        service = stack.enter_context(Service(data, **stamping).serving("--demo"))
        api = service.api(service.accounts()["auditor"]["token"])
        case = api.get("/cases/", status="adr_window")["results"][0]["reference"]
        contract = promises(api.get("/schema/", format="json"))
        (folder / "api.json").write_text(json.dumps(contract, sort_keys=True, separators=(",", ":")) + "\n")
        (folder / "public-key.pem").write_text(service.run("signing_key"))
        (folder / "authority.pem").write_bytes(authority.root.read_bytes())
        service.run("checkpoint", "--timestamp")
        service.run("dossier", case, folder / "dossier.zip", "--copy", "coordinator")
        service.run("backup", folder / "backup.zip")


if __name__ == "__main__":
    folder = Path(__file__).parent / version("caiso-compliance")
    if folder.exists():
        sys.exit(f"{folder} is a release, and never changes. Raise the version in pyproject.toml first.")
    folder.mkdir()
    record(folder)
    folder.with_name(f"names-{folder.name}.txt").write_text("".join(public_names()))
