"""Runs the checks in batches. Those and their order do not depend on the processes, so neither does the report."""

import logging
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence, Sized
from concurrent.futures import BrokenExecutor, Future
from contextlib import ExitStack, closing, contextmanager
from functools import lru_cache, partial
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils.module_loading import autodiscover_modules

from compliance import progress
from compliance.ledger import checkpoints, triggers
from compliance.ledger.models import Link
from compliance.ledger.report import Report
from compliance.ledger.verification import chains, rows, signatures, timestamps
from compliance.ledger.verification.dividing import Divided
from compliance.ledger.verification.scope import Scope, Slices
from compliance.ledger.verification.since import Since, scope_since
from compliance.runtime.database import snapshots
from rules.errors import RulesError

logger = logging.getLogger(__name__)
Check = Callable[[Report], None]
# What an app checks of its own records. It adds them in its apps.py. One that is not `Divided` is always run whole.
CHECKS: dict[str, Check] = {}
# Fewer links are checked sooner than a process can start.
LINKS_WORTH_SHARING = 5_000
_AHEAD = 32  # how many batches may wait for each process
_NO_SLICES = Slices()


class Unfinished(RulesError):
    """A verification was cut short, so it shows nothing either way."""


def verify(
    kept_elsewhere: Iterable[tuple[str, bytes]] = (),
    trusted: Sequence[Ed25519PublicKey] | None = None,
    *,
    since: Since | None = None,
    slices: Slices = _NO_SLICES,
    processes: int = 0,
    niceness: int = 0,
) -> Report:
    """Run every check of the record, or with `since` of what is new since that checkpoint and of the `slices`.

    `kept_elsewhere` are named copies of checkpoints. Without `trusted`, the service's own public keys are used.
    A large record's batches go to as many new `processes`, at a priority lowered by `niceness`. Inside a transaction
    they never do, since no other process could see its work.
    """
    report, trusted = Report(), trusted or checkpoints.keys().public()
    kept = [*kept_elsewhere, *([since] if isinstance(since, tuple) else [])]
    copies = checkpoints.copy_names()  # listed before the snapshot, so none is newer than it
    can_share = processes > 0 and not connection.in_atomic_block
    with snapshots.reading(), ExitStack() as stack:
        scope = Scope() if since is None else scope_since(report, since, slices, trusted)
        report.since = scope.since
        for model in triggers.unguarded():
            report.differs(f"The table {model._meta.db_table} has lost its guard against changes. Run `migrate`.")
        checks: dict[str, Check] = {
            "checkpoints kept elsewhere": lambda report: signatures.check_copies(report, kept, trusted),
            "checkpoints": lambda report: signatures.check_marks(report, scope),
            **_checks(trusted, copies),
        }
        sharing = can_share and _is_large(scope)
        submit = stack.enter_context(snapshots.helpers(processes, niceness=niceness)) if sharing else None
        run = _Run(report, scope, submit, _AHEAD * processes, tuple(key.public_bytes_raw() for key in trusted))
        try:
            for name, check in checks.items():
                run.start(name, check)
            run.collect(leaving=0)
        except BrokenExecutor as error:
            raise Unfinished("A process of the verification died, so the record has not been verified.") from error
    return report


class _Run:
    """Hands out the batches, and adds up their reports in the order in which they were handed out."""

    def __init__(
        self, report: Report, scope: Scope, submit: snapshots.Submit[Report] | None, ahead: int, keys: tuple[bytes, ...]
    ) -> None:
        self._report, self._scope, self._submit, self._ahead, self._keys = report, scope, submit, ahead, keys
        self._waiting: deque[Future[Report] | Report] = deque()

    def start(self, name: str, check: Check) -> None:
        if not isinstance(check, Divided):
            self._waiting.append(_checked(name, check))
            return
        with closing(self._batches(name, check)) as batches:  # its savepoint must end before the transaction does
            for batch in batches:
                if self._submit:
                    self._waiting.append(self._submit(partial(_check_batch, self._keys, name, batch)))
                else:
                    self._waiting.append(_checked(name, check.check, batch))
                self.collect(leaving=self._ahead)

    def collect(self, leaving: int) -> None:
        while len(self._waiting) > leaving:
            first = self._waiting.popleft()
            self._report.add(first if isinstance(first, Report) else first.result())

    def _batches(self, name: str, check: Divided) -> Generator[list[Any], None, None]:
        with _guarded(name, broke_off := Report()):
            keys = check.keys(self._scope)
            total = keys.count if isinstance(keys, QuerySet) else len(keys) if isinstance(keys, Sized) else None
            yield from progress.track(f"Checking {name}", check.batches(keys), total, len)
        self._waiting.append(broke_off)


def _checks(trusted: signatures.Trusted, copies: Sequence[str] = ()) -> dict[str, Check]:
    autodiscover_modules("verification")  # an app written for 0.1.0 adds its checks when that file is imported
    return {
        "chains": chains.check,
        **rows.checks(),
        **signatures.checks(trusted, copies),
        **timestamps.checks(trusted),
        **dict(sorted(CHECKS.items())),
    }


def _is_large(scope: Scope) -> bool:
    if scope.since is None or scope.slices.chosen:
        return Link.objects.all()[LINKS_WORTH_SHARING:].exists()
    return scope.links_added > LINKS_WORTH_SHARING


def _check_batch(keys: tuple[bytes, ...], name: str, batch: list[Any]) -> Report:
    """What another process runs."""
    return _checked(name, _checks_trusting(keys)[name].check, batch)


@lru_cache(1)
def _checks_trusting(keys: tuple[bytes, ...]) -> dict[str, Any]:
    return _checks([*map(Ed25519PublicKey.from_public_bytes, keys)])


def _checked(name: str, check: Callable[..., None], *arguments: object) -> Report:
    with _guarded(name, report := Report()):
        check(report, *arguments)
    return report


@contextmanager
def _guarded(name: str, report: Report) -> Iterator[None]:
    """A damaged record can break a check in any way, and the others must still run."""
    try:
        with transaction.atomic():
            yield
    except Exception as error:
        if connection.needs_rollback or not connection.is_usable():
            raise Unfinished("The database was lost, so the record has not been verified.") from error
        logger.debug("The check of %s broke off", name, exc_info=True)
        report.differs(f"The check of {name} broke off: {error!r}")
