import io
import json

import pytest
from django.core.management import call_command

from compliance import sandbox
from compliance.extraction import limits
from tests.compliance.evidence.files import locked_pdf, mail, pdf
from tests.compliance.extraction.made import drawn_pdf, read

THREE_PAGES = drawn_pdf(*[lambda canvas: canvas.drawString(60, 300, "Malin 14.81")] * 3)


@pytest.mark.parametrize(
    ("name", "content", "problem"),
    [
        ("empty.txt", b"", "The file is empty."),
        ("blank.pdf", pdf(("", "")), "No text was found in the file."),
        ("cut.xlsx", b"PK\x03\x04cut", "The file cannot be read. It may be damaged."),
        ("locked.pdf", locked_pdf(), "The file is locked with a password or a key."),
        ("setup.exe", b"MZ", "The file is of a type that is not read."),
    ],
    ids=["empty", "blank", "damaged", "locked", "unknown"],
)
def test_a_file_with_no_text_says_why(name, content, problem):
    text = read(content, name)
    assert (text.plain, text.problem) == ("", problem)


@pytest.mark.parametrize(
    ("limit", "value", "kept", "problem"),
    [
        ("PAGES", 2, "Malin 14.81\nMalin 14.81", "Only the first 2 pages were read."),
        ("CHARACTERS", 22, "Malin 14.81\nMalin", "Only the first 22 characters were read."),
        ("BYTES", 100, "", "which is too large to read."),
        ("SECONDS", 0, "", "Reading stopped after 0 seconds, so text may be missing."),
    ],
)
def test_past_a_limit_what_was_read_is_kept(monkeypatch, limit, value, kept, problem):
    monkeypatch.setattr(limits, limit, value)
    text = read(THREE_PAGES, "quote.pdf")
    assert text.plain == kept
    assert text.problem.endswith(problem)


def test_what_a_reader_wrote_before_it_died_is_kept(monkeypatch):
    def dying(module, arguments, file, output, seconds, run=sandbox.run):
        run(module, arguments, file, output, seconds)
        output.truncate(output.seek(-10, io.SEEK_END))
        return -9

    monkeypatch.setattr(sandbox, "run", dying)
    text = read(THREE_PAGES, "quote.pdf")
    assert text.plain == "Malin 14.81\nMalin 14.81"
    assert text.problem.startswith("Reading stopped early")


def test_attachments_are_read_four_levels_deep():
    message = mail("The innermost")
    for _ in range(5):
        message = mail("See below", attached=[("", message)])
    text = read(message, "thread.eml")
    assert len(text.pages) == 5
    assert text.problem.endswith("has attachments that are too many or too deep to read: 1.")


def test_the_command_goes_on_past_a_bad_file(tmp_path):
    (good := tmp_path / "chat.txt").write_text("Malin 14.81")
    call_command("read_document", missing := tmp_path / "gone.pdf", good, "--json", stdout=(out := io.StringIO()))
    assert [(each["file"], each["text"], each["problem"]) for each in json.loads(out.getvalue())["documents"]] == [
        (str(missing), "", "The file cannot be read: No such file or directory."),
        (str(good), "Malin 14.81", None),
    ]
    call_command("read_document", tmp_path, good, stdout=(out := io.StringIO()))
    assert "Is a directory" in out.getvalue()
    assert f"== {good}, text\nMalin 14.81\n" in out.getvalue()
