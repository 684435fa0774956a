from collections.abc import Iterator
from pathlib import Path
from typing import Any

from compliance.rulebook.command_line import FileCommand
from rules import words
from rules.audit.documentation import ClaimReview
from rules.audit.review_file import FileReview, ReviewFile, notes_on, review_file


class Command(FileCommand):
    help = "Run the documentation tests on the requests and documents in a JSON or YAML file."

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        result = self.work_out(file, ReviewFile, review_file)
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
        for document, test_results in parts:
            for each in test_results:
                if each.result != "pass":
                    yield name, document, each.title, words.name(each.result), each.step.because, each.step.section
        for each_document in review.documents:
            yield from ((name, result.id_of(each_document), "", "", note, "") for note in notes_on(each_document))
