import logging
from http import HTTPStatus

from compliance.disk import is_full
from compliance.web.statuses import Declined

logger = logging.getLogger(__name__)
_ADVICE = "Try again shortly. If a deadline is near, tell the audit staff at once."


class StoreError(Declined):
    status, code = HTTPStatus.SERVICE_UNAVAILABLE, "store_unavailable"

    def __init__(self, problem: str = "The file store cannot be reached, so this was not done.") -> None:
        super().__init__(f"{problem} {_ADVICE}")


class StoreFull(StoreError):
    status, code = HTTPStatus.INSUFFICIENT_STORAGE, "store_full"

    def __init__(self) -> None:
        super().__init__("The file store is full, so this was not done.")


class Quarantined(Declined):
    status, code = HTTPStatus.CONFLICT, "quarantined"


def store_error(cause: Exception, *, full: bool = False) -> StoreError:
    """Log a failure of the store, and return the error to raise.

    The cause names paths and hosts, so it goes to the operator's log and not to the user.
    """
    logger.error("The file store failed: %s", cause)
    return StoreFull() if full or is_full(cause) else StoreError()
