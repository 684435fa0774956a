"""Suggests a text's facts in the sandbox, since a text can be made to keep a pattern busy."""

import json
import pickle
from dataclasses import replace
from tempfile import TemporaryFile
from typing import IO

from compliance import sandbox
from compliance.extraction import limits
from compliance.extraction.services.extracting import extract
from compliance.extraction.storing import suggestion_from_json
from compliance.extraction.suggesting.results import Suggestion
from compliance.extraction.text import Text

_SUGGESTER = "compliance.extraction.suggester"
_STOPPED = "No facts are suggested: the search for them failed, or needed too much memory or time."


def read_file(file: IO[bytes], name: str) -> tuple[Text, Suggestion]:
    """Return a file's text and its suggested facts. The text's `problem` says why either is missing."""
    text = extract(file, name)
    if not any(page.rows for page in text.pages):
        return text, Suggestion()
    with TemporaryFile() as given, TemporaryFile() as output:
        pickle.dump(text, given)
        given.seek(0)
        if sandbox.run(_SUGGESTER, [], given, output, limits.SUGGESTING_SECONDS) != 0:
            return replace(text, problem=f"{text.problem} {_STOPPED}".strip()), Suggestion()
        output.seek(0)
        return text, suggestion_from_json(json.load(output))
