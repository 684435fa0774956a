"""The folder that holds the embedded database, evidence, mail and the secret key."""

import os
import secrets
import subprocess
from pathlib import Path

import platformdirs

from compliance.disk import make_folder, write_whole

#: The [data folder](../operations/running.md#the-data-folder). The option `--data-dir` overrides it.
#: Default: the platform's folder for data
VARIABLE = "CAISO_DATA_DIR"
SECRET_KEY = "secret-key"  # noqa: S105 - a file's name
START_ERRORS = (OSError, RuntimeError, subprocess.SubprocessError)  # of the folder or its database


def default(*, demo: bool = False) -> Path:
    name = "caiso-compliance-demo" if demo else "caiso-compliance"
    # Run as root, the embedded database opens every parent of its folder to other users, so keep out of /root.
    return Path("/var/lib", name) if os.geteuid() == 0 else platformdirs.user_data_path(name)


def current(*, demo: bool = False) -> Path:
    """Return the data folder that was chosen, or else the platform's default."""
    chosen = os.environ.get(VARIABLE)
    return Path(chosen).expanduser().resolve() if chosen else default(demo=demo)


def secret_key(folder: Path) -> str | None:
    """Read the folder's secret key, or return None if there is none to read."""
    try:
        return (folder / SECRET_KEY).read_text().strip()
    except OSError:
        return None


def prepare(folder: Path) -> None:
    """Make the folder's parts and its secret key, where they are missing."""
    for name in ("broker", "evidence", "mail", "staged"):
        make_folder(folder / name)
    if not (folder / SECRET_KEY).exists():
        write_whole(folder / SECRET_KEY, secrets.token_urlsafe(50).encode(), replace=False)
