"""Names what people commonly leave in JSON or YAML, where a parser says only what it expected."""

import re

_FENCE = "``` is a Markdown code fence, not data. Remove the fence lines before and after the data."
# Each is tried on the text from the place where the parser stopped.
_IN_JSON = (
    (r"```", _FENCE),
    (r"//|/\*|#", "JSON has no comments. Remove this one, or use a .yaml file, where a comment begins with #."),
    (r"['\u2018\u2019\u201c\u201d]", 'JSON needs straight double quotes (") around names and text.'),
    (r"\xa0", "this is a no-break space, where JSON needs a plain one."),
    (r'"(?:[^"\\\n]|\\.)*+\\?\s*\Z', "the file ends inside this text. It may have been cut short."),
    (r"\s*\Z", "the file ends before the data does. Is a closing bracket missing?"),
)
# By what the YAML parser says.
_YAML_ADVICE = (
    (
        r"mapping values are not allowed",
        "A colon here is read as the start of a value. Put the text in double quotes,"
        " or line it up with the lines above.",
    ),
    (r"expected ',' or '[}\]]'", "A bracket that opens here is never closed, or a comma is missing inside it."),
    (r"unexpected end of stream", "A quotation mark here is never closed."),
    (r"expected <block end>", "This line is not lined up with those above it. Count the spaces at its start."),
    (r"could not find expected ':'", "A name on this line or the one above has no colon and space after it."),
    (r"found character '\\t'", "This line has a tab. Use spaces."),
)


def yaml_advice(problem: str) -> str | None:
    """Say in plain words what a YAML parser's complaint usually means, if it is a common one."""
    return next((advice for pattern, advice in _YAML_ADVICE if re.search(pattern, problem)), None)


def json_fault(text: str, position: int) -> str | None:
    """Name the common mistake at which the JSON parser stopped, if it is one."""
    before, rest = text[:position].rstrip(), text[position:]
    # Python stops after such a comma, and from 3.13 at it.
    if (before.endswith(",") and rest.startswith(("}", "]"))) or re.match(r",\s*[}\]]", rest):
        return "JSON allows no comma before a closing bracket."
    return next((cause for pattern, cause in _IN_JSON if re.match(pattern, rest)), None)


def yaml_fault(text: str, position: int) -> str | None:
    """Name the common mistake at which the YAML parser stopped, if it is one."""
    return _FENCE if text.startswith("```", position) else None


def no_break_space(text: str) -> str:
    """Return a sentence that names a no-break space in YAML text, or "" if there is none.

    It follows the parser's own, which stops some way after this fault.
    """
    if found := re.search(r"(?m)^ *(?:- +)?(?:\w+:)?\xa0", text):
        line = text.count("\n", 0, found.end()) + 1
        return f". Line {line} has a no-break space where YAML needs a plain one."
    return ""
