"""Whether the stored timestamps are genuine, and the ledger is still what they stamped."""

from collections.abc import Iterable
from contextlib import closing
from functools import partial

from django.core.files.storage import storages
from django.db import DEFAULT_DB_ALIAS, connections

from compliance.ledger import signing
from compliance.ledger.models import Timestamp
from compliance.ledger.report import Report
from compliance.ledger.timestamps import copies, selectors, stamping, tokens
from compliance.ledger.verification.dividing import Divided
from compliance.ledger.verification.scope import Scope, union
from compliance.ledger.verification.signatures import Trusted
from rules.errors import InputError

_AT_ONCE = 20


def checks(trusted: Trusted) -> dict[str, Divided]:
    """Return the checks of the stored timestamps, and of their copies."""
    return {
        "timestamps": Divided(_stored, partial(_check_stored, trusted), _AT_ONCE),
        "copies of timestamps": Divided(_copied, _check_copies, _AT_ONCE),
    }


def _stored(scope: Scope) -> Iterable[int]:
    numbers = Timestamp.objects.order_by().values_list("number", flat=True)
    if scope.since is not None:
        numbers = union([numbers.filter(number__gt=_last_before(scope.since)), scope.slices.among(numbers)])
    return numbers.order_by("number")


def _copied(scope: Scope) -> list[str]:
    if scope.since is None:
        return copies.replies()
    old, slices = _last_before(scope.since), scope.slices
    numbered = ((copies.number_in(name), name) for name in copies.replies())
    return [name for number, name in numbered if number > old or number % slices.of in slices.chosen]


def _last_before(checkpoint: int) -> int:
    earlier = Timestamp.objects.filter(checkpoint__lt=checkpoint).order_by("checkpoint", "number")
    return earlier.values_list("number", flat=True).last() or 0


def _check_stored(trusted: Trusted, report: Report, numbers: list[int]) -> None:
    """Report each timestamp that is forged, follows a lost one, or no longer matches its links."""
    earlier = Timestamp.objects.filter(number__in=[number - 1 for number in numbers])
    present = {0, *earlier.values_list("number", flat=True)}
    for timestamp in Timestamp.objects.filter(number__in=numbers).prefetch_related("spans"):
        name, before = f"Timestamp {timestamp.number}", timestamp.number - 1
        report.checked["timestamps"] += 1
        if before not in present:
            report.differs(f"The database has lost timestamp {before}.")
        try:
            _check_token(timestamp, trusted)
        except InputError as error:
            report.differs(f"{name} cannot be trusted: {str(error).rstrip('.')}.")
            continue
        root = selectors.tree_of(timestamp.spans.all()).root
        if selectors.statement_of(timestamp.checkpoint, root) != timestamp.statement:
            report.differs(f"{name} shows that its checkpoint, or a link that it covers, has since been changed.")


def _check_copies(report: Report, replies: Iterable[str]) -> None:
    """Report each copy of a timestamp that is damaged, or that the database has lost. `replies` are their names."""
    storage = storages["checkpoints"]
    for reply in replies:
        report.checked["copies of timestamps"] += 1
        timestamp = Timestamp.objects.filter(number=(number := copies.number_in(reply))).first()
        if timestamp is None and _stored_since(number):
            continue
        if reply not in (files := copies.files_of(timestamp) if timestamp else {}):
            report.differs(f"The database has lost the timestamp that {reply} holds.")
            continue
        for name, content in files.items():
            try:
                with storage.open(name) as file:
                    if file.read(len(content) + 1) != content:
                        report.differs(f"The copy {name} differs from timestamp {number}.")
            except FileNotFoundError:
                report.differs(f"The copy {name} is missing.")


def _stored_since(number: int) -> bool:
    """The worker goes on stamping while `verify` reads its snapshot, so ask outside it."""
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as other, other.cursor() as cursor:
        cursor.execute("SELECT 1 FROM ledger_timestamp WHERE number = %s", [number])
        return cursor.fetchone() is not None


def _check_token(timestamp: Timestamp, trusted: Trusted) -> None:
    if signing.signed_content(timestamp.acceptance, trusted) != stamping.accepted(timestamp):
        raise InputError("its reply or its certificates are not those that the service accepted")
    certificates = tokens.certificates_in(timestamp.certificates.encode(), "its record")
    if tokens.checked(bytes(timestamp.reply), timestamp.statement.encode(), certificates).at != timestamp.at:
        raise InputError("its time is not the one that the authority signed")
