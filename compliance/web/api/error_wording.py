"""Rewords what Django REST framework says in Python's terms. An API's client knows only JSON's."""

import json
import re

from django.http.multipartparser import MultiPartParserError

from rules.files.syntax_faults import json_fault

_IN_JSON = {
    "str": "text",
    "int": "a number",
    "float": "a number",
    "bool": "true or false",
    "list": "a list",
    "dict": "an object",
    "NoneType": "null",
}
# The group, if there is one, holds the name of a Python type.
_REWORDED = (
    (r"Invalid data\. Expected a dictionary, but got (\w+)\.", "Expected an object, but got {}."),
    (r'Expected a dictionary of items but got type "(\w+)"\.', "Expected an object, but got {}."),
    (r'Expected a list of items but got type "(\w+)"\.', "Expected a list, but got {}."),
    (r"Incorrect type\. Expected pk value, received (\w+)\.", "Expected an ID, but got {}."),
    (r'(?s)Invalid pk "[^0-9].*" - object does not exist\.', "No record has this ID."),
    (r"(?s)Object with \w+=(?:True|False|[\[{].*) does not exist\.", "No record has this name. Give one as text."),
    (r'(?s)"(?:None|True|False|[\[{].*)" is not a valid choice\.', "This is not a valid choice. Give one as text."),
)


def reworded(detail: str) -> str:
    """Put one of REST framework's messages in JSON's terms. Any other is returned as it is."""
    for pattern, words in _REWORDED:
        if found := re.fullmatch(pattern, detail):
            return words.format(*(_IN_JSON.get(name, "something else") for name in found.groups()))
    return re.sub(r'\AInvalid pk "(\d+)" - object does not exist\.\Z', r"No record has the ID \1.", detail)


def unreadable_body(cause: BaseException | None) -> str | None:
    """Word the error that stopped a parser, or return None if it is of no known kind."""
    match cause:
        case json.JSONDecodeError():
            fault = json_fault(cause.doc, cause.pos) or f"{cause.msg.removesuffix(' at').removesuffix(' starting')}."
            return f"The body is not JSON. Line {cause.lineno}, column {cause.colno}: {fault}"
        case UnicodeError():
            return "The body is not text in its character set. Send it as UTF-8."
        case ValueError():
            return "The body is not JSON that can be used. It holds NaN, Infinity or a number that is too long."
        case MultiPartParserError():
            return "The multipart form cannot be read. Check its parts, and the boundary in its Content-Type header."
    return None


def path_to(attr: str) -> list[str | int]:
    """Split a field's name into its path.

    Both `requests.0.market` and `requests[0].market` give `["requests", 0, "market"]`.
    """
    return [int(part) if re.fullmatch("[0-9]{1,9}", part) else part for part in re.findall(r"[^.\[\]]+", attr)]
