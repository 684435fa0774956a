from typing import Any

from compliance.idempotency.api import HEADER, MAX_LENGTH, REPLAYED
from compliance.web.schema.parts import Json, operations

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
            for status, answer in operation["responses"].items():
                if status.startswith("2"):
                    answer.setdefault("headers", {})[REPLAYED] = {"$ref": f"#/components/headers/{REPLAYED}"}
    result["components"].setdefault("headers", {})[REPLAYED] = _REPLAYED
    return result
