import pytest

from compliance.extraction.services import queue
from compliance.extraction.suggesting import suggest
from compliance.extraction.text import Page, Row, Span, Text


@pytest.fixture
def names_read(monkeypatch):
    """Reads text files in this process, which is quicker than the sandbox, and lists their names."""
    names = []

    def read_file(file, name):
        names.append(name)
        file.seek(0)
        rows = tuple(Row(tuple(map(Span, line.split("  ")))) for line in file.read().decode().splitlines())
        text = Text((Page("text", rows),))
        return text, suggest(text)

    monkeypatch.setattr(queue, "read_file", read_file)
    return names
