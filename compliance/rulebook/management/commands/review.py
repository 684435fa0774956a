from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from compliance.runtime.commands import PlainCommand
from rules import words
from rules.audit.documentation import ClaimReview
from rules.audit.review_file import FileReview, ReviewFile, notes_on, review_file
from rules.dates.calendar import default_calendar
from rules.files.source import PlacedError, Source
from rules.library import shipped


class Command(PlainCommand):
    help = "Run the documentation tests on the requests and documents in a JSON or YAML file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        source = Source.read(file)
        try:
            result = review_file(source.parse(ReviewFile), shipped(), default_calendar())
        except PlacedError as error:
            raise CommandError(source.locate(error)) from error
        if options["json"]:
            self.print_json(result.as_json())
            return
        headings = ("Request", "Trading Day", "Amount", "Result", "Relies on", "Reason")
        self.print_table("Requests", headings, (_summary(result, *each) for each in result.requests.items()))
        if rows := list(_not_passed(result)):
            self.print_table("Tests not passed", ("Request", "Document", "Test", "Result", "Because", "Section"), rows)
        self.stdout.write(f"Recommendation: {words.name(result.recommendation)}. {result.step.because}")


def _summary(result: FileReview, name: str, review: ClaimReview) -> tuple[str, ...]:
    asked = words.day(review.claim.trading_day), words.money(review.claim.requested_amount)
    relied_on = ", ".join(map(result.id_of, review.relies_on))
    return name, *asked, words.name(review.result), relied_on, review.first_reason.step.because


def _not_passed(result: FileReview) -> Iterator[tuple[str, ...]]:
    for name, review in result.requests.items():
        if review.result == "pass":
            continue
        parts = [("", review.findings), *((result.id_of(each), each.findings) for each in review.documents)]
        for document, findings in parts:
            for each in findings:
                if each.result != "pass":
                    yield name, document, each.title, words.name(each.result), each.step.because, each.step.section
        for each_document in review.documents:
            yield from ((name, result.id_of(each_document), "", "", note, "") for note in notes_on(each_document))
