"""Limits on what users send, the same for pages and the API. docs/operations/limits.md lists them."""

from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest

from compliance.web.statuses import Declined

MAX_TEXT = 20_000
MAX_FORM_TEXT = 2**20
MAX_ITEMS = 5_000  # of a list with no limit of its own
MAX_DOCUMENTS = 50
PRICE_DIGITS: dict[str, Any] = {"max_digits": 12, "decimal_places": 5}


class TooLarge(Declined):
    status, code = HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "too_large"


class NoLength(Declined):
    status, code = HTTPStatus.LENGTH_REQUIRED, "length_required"


def megabytes(size: int) -> str:
    """Write a number of bytes as "2.5 MB"."""
    return f"{size / 2**20:,.10g} MB"


def file_too_large(name: str | None, limit: int) -> TooLarge:
    """Return the error for a file that is over the limit."""
    return TooLarge(f"{name} is over the limit of {megabytes(limit)} a file. Split it, or save it at a smaller size.")


def check_length(request: HttpRequest) -> None:
    """Refuse a request that is too long, from its headers alone and before any of its body is read."""
    stated = str(request.META.get("CONTENT_LENGTH", ""))
    if not stated and "HTTP_TRANSFER_ENCODING" in request.META:  # Django would take the body to be empty
        raise NoLength("The request does not say how long it is. Send it with a Content-Length header.")
    length = int(stated[:20]) if stated.isdecimal() else 0
    if request.content_type == "application/x-www-form-urlencoded" and length > MAX_FORM_TEXT:
        raise _form_too_large()  # decoding its escapes takes many times their size in memory
    if request.content_type != "multipart/form-data":
        if length > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise _body_too_large()
    elif length > settings.MAX_REQUEST_BYTES:
        raise TooLarge(
            f"The files are over the limit of {megabytes(settings.MAX_REQUEST_BYTES)} in all, and "
            f"{megabytes(settings.MAX_UPLOAD_BYTES)} a document. Send fewer or smaller files at a time."
        )


def check_form(request: HttpRequest) -> None:
    """Refuse a form with too much text, since a page comes back with all that was typed into it."""
    if sum(len(text) for name, values in request.POST.lists() for text in (name, *values)) > MAX_FORM_TEXT:
        raise _form_too_large()


def _form_too_large() -> TooLarge:
    return TooLarge(f"The form is over the limit of {megabytes(MAX_FORM_TEXT)}, not counting files. Shorten it.")


def reworded(error: Exception) -> TooLarge | None:
    """Return our error for a breach of one of Django's limits, or None.

    Django's own name its settings, which tell a user nothing.
    """
    match error:
        case RequestDataTooBig():
            return _body_too_large()
        case TooManyFilesSent():
            return TooLarge(f"There are too many files. Send at most {MAX_DOCUMENTS} at a time.")
        case TooManyFieldsSent():
            return TooLarge(f"There are too many fields. Send at most {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,}.")
    return None


def _body_too_large() -> TooLarge:
    limit = megabytes(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
    return TooLarge(f"The request is over the limit of {limit}, not counting files. Send it in parts.")
