"""The error shape of compliance.web.api.errors, on every operation."""

from typing import Any

from compliance.web.api.errors import FAULT, error_body
from compliance.web.schema.parts import Json, operations


def _field(type: str | list[str], description: str) -> Json:
    return {"type": type, "description": description}


_ERROR = {
    "type": "object",
    "required": ["code", "detail", "attr"],
    "properties": {
        "code": _field("string", "For programs. In a refusal it is the rule."),
        "detail": _field("string", "For people."),
        "attr": _field(["string", "null"], "The field at fault, such as `requests.0.market`."),
        "path": {
            **_field("array", 'For a field within another: the way to it, such as `["requests", 0, "market"]`.'),
            "items": {"type": ["string", "integer"]},
        },
        "rule": _field("string", "In a refusal: the rule that forbids the step."),
        "section": _field("string", "In a refusal: the rule's section of the tariff."),
        "request": _field("integer", "For a refused request: its ID, since it is kept."),
        "case": _field("integer", "The case whose suspension refuses a request, or that already audits it."),
        "reference": _field("string", "The reference of that case."),
        "ends": _field(["string", "null"], "For a suspension: when it ends. Null while ADR is pending."),
        "row": _field(["integer", "null"], "In an import: the row at fault."),
        "column": _field(["string", "null"], "In an import: the column at fault."),
        "option": _field("string", "In an import: the field that settles how to read the file."),
    },
}
_ERRORS = {
    "type": "object",
    "required": ["type", "errors"],
    "properties": {
        "type": {"type": "string", "enum": ["validation_error", "client_error", "server_error"]},
        "errors": {"type": "array", "minItems": 1, "items": {"$ref": "#/components/schemas/Error"}},
        "error_count": _field("integer", "In an import: how many there are, of which the first are listed."),
    },
}
_LATE = "ADR had to be requested within 5 Business Days, by the end of Dec 22, 2025."
_RESPONSES = {
    "400": (
        "The input cannot be used.",
        error_body("validation_error", "required", "This field is required.", attr="trading_day"),
    ),
    "401": ("There is no valid token.", error_body("client_error", "authentication_failed", "Invalid token.")),
    "403": (
        "Your role may not do this.",
        error_body("client_error", "permission_denied", "Only the coordinator role may file a manual request."),
    ),
    "404": ("It does not exist, or you may not see it.", error_body("client_error", "not_found", "Not found.")),
    "406": (
        "The answer cannot be given in the type that `Accept` asks for.",
        error_body("client_error", "not_acceptable", "Could not satisfy the request Accept header."),
    ),
    "409": (
        "A rule forbids this now, the file asked for is quarantined, or the key's first answer cannot be given.",
        error_body("client_error", "late-adr-request", _LATE, rule="late-adr-request", section="30.11.3.5(b)"),
    ),
    "411": ("A body needs a `Content-Length`.", error_body("client_error", "length_required", "Send its length.")),
    "413": (
        "A file or the body is over its limit, or there are too many files or fields.",
        error_body("client_error", "too_large", "quote.pdf is over the limit of 100 MB a file."),
    ),
    "415": (
        "The body is not of a type that this route reads.",
        error_body("client_error", "unsupported_media_type", 'Unsupported media type "text/plain" in request.'),
    ),
    "429": (
        "Too many requests. Wait for the seconds that `Retry-After` gives.",
        error_body("client_error", "throttled", "You are over the limit of 6,000 requests a minute."),
    ),
    "500": ("The service failed.", error_body("server_error", "error", FAULT)),
    "503": (
        "The file store cannot be reached, and nothing was done (`store_unavailable`). Or the database is not "
        "available, and a change may have been made (`database_unavailable`). Wait as `Retry-After` says.",
        error_body("server_error", "store_unavailable", "The file store cannot be reached, so this was not done."),
    ),
    "507": (
        "The file store is full. Nothing was done.",
        error_body("server_error", "store_full", "The file store is full, so this was not done."),
    ),
}


def add_errors(result: Json, **_: Any) -> Json:
    components = result["components"]
    components["schemas"] |= {"Error": _ERROR, "Errors": _ERRORS}
    components["responses"] = {
        f"Error{status}": {
            "description": description,
            "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Errors"}, "example": example}},
        }
        for status, (description, example) in _RESPONSES.items()
    }
    for _path, _method, operation in operations(result):
        for status in _RESPONSES:
            if status not in ("411", "413", "415", "507") or "requestBody" in operation:
                operation["responses"].setdefault(status, {"$ref": f"#/components/responses/Error{status}"})
    return result
