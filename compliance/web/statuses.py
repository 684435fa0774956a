from http import HTTPStatus

from rules.errors import InputError, Refusal, RoleRefusal


class Declined(InputError):
    """The service itself cannot do this, whatever the tariff says. A form comes back as it does for bad input."""

    status: HTTPStatus
    code: str


def status_of(error: InputError | Refusal) -> HTTPStatus:
    """Return the HTTP status for an error, so that pages and the API answer it alike."""
    if isinstance(error, Declined):
        return error.status
    if isinstance(error, RoleRefusal):
        return HTTPStatus.FORBIDDEN
    return HTTPStatus.CONFLICT if isinstance(error, Refusal) else HTTPStatus.BAD_REQUEST


class UnknownId(InputError):
    """An ID that names nothing. The API reports it against `field`."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(problem)
        self.field = field
