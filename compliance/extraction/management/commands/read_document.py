from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from compliance.evidence.readers.shown import struck_out
from compliance.extraction.services import extract
from compliance.extraction.shown import as_json, table_rows
from compliance.extraction.suggesting import suggest
from compliance.extraction.text import Text
from compliance.runtime.commands import PlainCommand


class Command(PlainCommand):
    help = "Print the text of documents, or why it could not be read, and suggest their kinds, dates and prices."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", metavar="FILE", nargs="+", help="of any type that is accepted as evidence")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, files: list[str], **options: Any) -> None:
        documents = ((file, _read(Path(file))) for file in files)
        if options["json"]:
            self.print_json({"documents": [_as_json(*each) for each in documents]})
            return
        for file, text in documents:
            self._print(file, text)

    def _print(self, file: str, text: Text) -> None:
        for page in text.pages:
            self.stdout.write(f"== {file}, {page.label}{' (by OCR)' if page.by_ocr else ''}")
            for row in page.rows:
                self.stdout.write("  ".join(struck_out(s.text) if s.struck_out else s.text for s in row.spans))
        if text.problem:
            self.stdout.write(f"== {file}: {text.problem}")
        if rows := table_rows(suggest(text), text):
            self.print_table(f"Suggested for {file}", ("Fact", "Value", "Read at", "Doubt"), rows)


def _read(path: Path) -> Text:
    try:
        with path.open("rb") as file:
            return extract(file, path.name)
    except OSError as error:
        return Text(problem=f"The file cannot be read: {error.strerror}.")


def _as_json(file: str, text: Text) -> dict[str, Any]:
    return {"file": file, "text": text.plain, "problem": text.problem or None, **as_json(suggest(text), text)}
