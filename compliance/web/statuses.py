from http import HTTPStatus

from rules.errors import InputError, Refusal, RoleRefusal


class Declined(InputError):
    """The service itself cannot do this, whatever the tariff says. A form comes back as it does for bad input."""

    status: HTTPStatus
    code: str


def status_of(error: InputError | Refusal) -> HTTPStatus:
    """Pages and the API answer a refusal alike."""
    if isinstance(error, Declined):
        return error.status
    if isinstance(error, RoleRefusal):
        return HTTPStatus.FORBIDDEN
    return HTTPStatus.CONFLICT if isinstance(error, Refusal) else HTTPStatus.BAD_REQUEST
