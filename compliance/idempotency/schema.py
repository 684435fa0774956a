from typing import Any

from compliance.idempotency.api import HEADER, MAX_LENGTH, REPLAYED
from compliance.web.schema.parts import Json, add_success_header, operations

_KEY = {
    "in": "header",
    "name": HEADER,
    "schema": {"type": "string", "maxLength": MAX_LENGTH},
    "description": "Text of your own. A request sent again under it is done once, and gets the first answer.",
}
_REPLAYED = {"description": "This is the first answer again.", "schema": {"type": "string", "enum": ["true"]}}


def add_keys(result: Json, **_: Any) -> Json:
    for _path, method, operation in operations(result):
        if method == "post":
            operation.setdefault("parameters", []).append(dict(_KEY))
    add_success_header(result, REPLAYED, _REPLAYED, only="post")
    return result
