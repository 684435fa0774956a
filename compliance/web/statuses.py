from http import HTTPStatus

from rules.errors import InputError, Refusal, RoleRefusal


def status_of(error: InputError | Refusal) -> HTTPStatus:
    """Pages and the API answer a refusal alike."""
    if isinstance(error, RoleRefusal):
        return HTTPStatus.FORBIDDEN
    return HTTPStatus.CONFLICT if isinstance(error, Refusal) else HTTPStatus.BAD_REQUEST
