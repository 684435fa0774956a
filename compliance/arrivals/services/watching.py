"""Imports the files of prices that are left in the watched folder. A file is moved once it is read, never deleted."""

import logging
import os
import shutil
import stat
from collections.abc import Iterator
from datetime import datetime
from itertools import count
from pathlib import Path, PurePath
from tempfile import TemporaryFile
from typing import IO

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.utils import timezone

from compliance import locks
from compliance.arrivals.models import Alert
from compliance.arrivals.services import alerts
from compliance.disk import chunks_of, sha256_of
from compliance.imports.kinds import Kind, all_kinds, given_columns
from compliance.imports.models import Import, Source
from compliance.imports.services import import_file
from compliance.imports.tables import limits
from compliance.imports.tables.options import COLUMN, OPTION_NAMES, Options
from compliance.prices.kinds.base import PriceKind
from compliance.web.statuses import Declined
from rules import words
from rules.dates import pacific
from rules.errors import InputError

logger = logging.getLogger(__name__)
IMPORTED, SET_ASIDE, REASON = "imported", "set-aside", ".reason.txt"
_UNFINISHED = (".part", ".partial", ".filepart", ".tmp", ".crdownload")
# Text that stops within a line may be a stalled copy, in which 3.55 would read as 3.5.
_PATIENCE_MID_LINE = 20
_LONGEST_REASON = 2_000

Signature = tuple[int, int, int]
# When each file was first seen as it is now. The file's own times are another machine's, or its original's.
_seen: dict[Path, tuple[Signature, datetime]] = {}


def look(now: datetime | None = None) -> None:
    """Import each file that has stopped changing. Safe to repeat, to cut short, and to run in several workers."""
    root, now = Path(settings.PRICE_FOLDER).expanduser(), now or timezone.now()
    with locks.unless_taken("watched folder") as ours:
        if not ours:
            return
        troubles = {}
        try:
            for name in (IMPORTED, SET_ASIDE, *_kinds()):
                (root / name).mkdir(exist_ok=True)  # not the folder itself, whose absence may be a lost mount
            for path, signature in _settled(root, now):
                try:
                    _take(root, path, signature, now)
                except (OSError, Declined) as error:  # no fault of the file's, so it is tried again
                    troubles[_text(path)] = f"It is left where it is. {_text(error)}"
            alerts.report(Alert.Topic.SET_ASIDE, dict(_set_aside(root)), now)
        except OSError as error:
            troubles[_text(root)] = _text(error)
        alerts.report(Alert.Topic.FOLDER, troubles, now)


def _kinds() -> dict[str, Kind]:
    return {kind.name: kind for kind in all_kinds() if isinstance(kind, PriceKind)}


def _text(value: object) -> str:
    """A path need not be valid Unicode."""
    return str(value).encode(errors="replace").decode().replace("\0", "")


def _signature(path: Path) -> Signature | None:
    try:
        found = path.lstat()
    except FileNotFoundError:
        return None
    return found.st_mtime_ns, found.st_size, found.st_ino


def _files(root: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError):
            raise error

    for folder, folders, names in os.walk(root, onerror=refuse):
        ours = (IMPORTED, SET_ASIDE, "lost+found") if Path(folder) == root else ()
        folders[:] = [name for name in folders if name not in ours and not name.startswith(".")]
        for name in names:
            if not (name.startswith((".", "~$")) or name.lower().endswith(_UNFINISHED)):
                yield Path(folder, name)


def _settled(root: Path, now: datetime) -> list[tuple[Path, Signature]]:
    """Oldest first, so that a correction follows what it corrects."""
    found = {path: signature for path in _files(root) if (signature := _signature(path))}
    unchanged = {path: seen for path, seen in _seen.items() if found.get(path) == seen[0]}
    _seen.clear()
    _seen.update({path: (signature, now) for path, signature in found.items()} | unchanged)
    settled = []
    for path, (signature, since) in sorted(unchanged.items(), key=lambda item: (item[1][0][0], item[0])):
        waited = (now - since).total_seconds() / settings.PRICE_FOLDER_SETTLE_SECONDS
        if waited >= _PATIENCE_MID_LINE or (waited >= 1 and not _looks_unfinished(path)):
            settled.append((path, signature))
    return settled


def _looks_unfinished(path: Path) -> bool:
    try:
        if not stat.S_ISREG((found := path.lstat()).st_mode):
            return False
        if not found.st_size or path.suffix.lower() not in (".csv", ".tsv", ".txt"):
            return not found.st_size
        with path.open("rb") as file:
            file.seek(max(found.st_size - 2, 0))
            return not file.read().rstrip(b"\0").endswith((b"\n", b"\r"))  # UTF-16 pads with zeros
    except OSError:  # reading it will name the fault
        return False


def _take(root: Path, path: Path, signature: Signature, now: datetime) -> None:
    place, reason = path.relative_to(root), ""
    with TemporaryFile() as copy:
        try:
            kind, options = _meaning(place)
            _copy(path, copy)
            if _signature(path) == signature:
                _import(kind, copy, place, options)
        except (OSError, Declined, OperationalError, InterfaceError):
            raise
        except InputError as error:
            reason = str(error)
        except Exception:  # one file must not stop the others
            logger.exception("Could not import %s", _text(path))
            reason = "The service failed while reading it. Ask the operator to read the log."
    if _signature(path) != signature:  # its writer came back, so it is read again
        return
    kept = _free_name(root / SET_ASIDE / place if reason else root / IMPORTED / str(pacific.day_of(now)) / place)
    if reason:  # first, so that a crash leaves no file without its reason
        Path(f"{kept}{REASON}").write_text(f"{_text(reason)}\n", encoding="utf-8")
    path.rename(kept)


def _meaning(place: PurePath) -> tuple[Kind, Options]:
    """The first folder names the kind, and each further one an option, as in fuel-prices/region=FRSCE3."""
    kinds, (first, *others) = _kinds(), place.parent.parts or ("",)
    # A download from OASIS names its report, so it needs no folder.
    named = (k for k in kinds.values() if not first and any(f"_{r}_" in f"_{place.stem}_" for r in k.oasis_reports))
    if (kind := kinds.get(first) or next(named, None)) is None:
        raise InputError(f"Nothing says which prices it holds. Put it in the folder {words.either(kinds)}.")
    pairs, columns = [part.partition("=")[::2] for part in others], given_columns([kind])
    for name, value in pairs:
        if not value or name not in (*columns, *OPTION_NAMES):
            allowed = words.either([*columns, *OPTION_NAMES])
            raise InputError(f"The folder {name} names no option. Name it NAME=VALUE, where NAME is {allowed}.")
    said = dict(pairs) | {COLUMN: [value for name, value in pairs if name == COLUMN]}
    try:
        return kind, Options.chosen(said, {name: value for name, value in pairs if name in columns})
    except InputError:
        raise
    except ValueError as error:
        raise InputError("decimal_mark takes point or comma, and date_order takes mdy or dmy.") from error


def _copy(path: Path, copy: IO[bytes]) -> None:
    """The import reads a copy, which nobody can change under it."""
    found = path.lstat()
    if not stat.S_ISREG(found.st_mode):
        raise InputError("It is a link or a device, not a file.")
    if found.st_size > limits.FILE_BYTES:
        raise InputError(f"It is over the limit of {limits.FILE_BYTES // limits.MB} MB. Split it.")
    with os.fdopen(os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
        shutil.copyfileobj(file, copy)
    copy.seek(0)


def _import(kind: Kind, file: IO[bytes], place: PurePath, options: Options) -> None:
    """A file that was imported before is passed over, or it would undo the corrections made since."""
    earlier = Import.objects.filter(kind=kind.name, sha256=sha256_of(chunks_of(file)))
    origin = _text(place.as_posix())
    # The same bytes under other options, such as another region, are other prices.
    read_as = {PurePath(each.origin if each.source == Source.FOLDER else "").parts[1:-1] for each in earlier}
    if PurePath(origin).parts[1:-1] not in read_as:
        file.seek(0)
        import_file(kind, file, _text(place.name), by=None, options=options, source=Source.FOLDER, origin=origin)


def _free_name(wanted: Path) -> Path:
    """The name is cut to leave room for a number and for the ending of its reason."""
    wanted.parent.mkdir(parents=True, exist_ok=True)
    stem, suffix = os.fsdecode(os.fsencode(wanted.stem)[:200]), wanted.suffix[:8]
    names = (wanted.with_name(f"{stem}{f'-{n}' if n > 1 else ''}{suffix}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _set_aside(root: Path) -> Iterator[tuple[str, str]]:
    """The alerts follow the folder, so a crash loses none, and removing a file ends its own."""
    for reason in sorted((root / SET_ASIDE).rglob(f"*{REASON}")):
        if os.path.lexists(kept := Path(str(reason).removesuffix(REASON))) and not reason.is_symlink():
            with reason.open(encoding="utf-8", errors="replace") as file:
                yield _text(kept.relative_to(root)), _text(file.read(_LONGEST_REASON).strip())
