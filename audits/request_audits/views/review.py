"""The pages on which audit staff review a case's requests and enter facts."""

from datetime import datetime
from typing import Any

from django.contrib import messages
from django.http import Http404
from django.urls import reverse

from audits.cases.selectors.histories import pack_of
from audits.cases.views.viewer import Viewer
from audits.request_audits.selectors.auditor_facts import auditor_facts_of, is_described_since_correction
from audits.request_audits.selectors.review import review_of
from audits.request_audits.services import auditing
from audits.request_audits.views import fact_forms
from audits.request_audits.views.audit import AuditForm
from compliance.evidence.models import Document, DocumentKind
from rules.audit.documentation import Finding

_BEST_FIRST = ("pass", "needs_review", "fail")


class _FactsPage(AuditForm):
    event = "facts_entered"

    def perform(self, data: dict[str, Any]) -> str:
        if any(data.values()):
            auditing.enter_facts(self.case, by=self.user, **data)
            messages.success(self.request, "The review is updated.")
        return self.case.get_absolute_url()


class EnterFacts(_FactsPage):
    template_name = "request_audits/facts.html"
    title = "Enter facts for every request"
    intro = "What you enter overrides what the service works out. Facts about a document are on each request's page."

    def get_form(self, form_class: Any = None) -> Any:
        requests = list(self.case.requests.order_by("trading_day", "pk"))
        return fact_forms.EveryRequestForms(self.sent, requests, auditor_facts_of(self.case))


class ConfirmTests(_FactsPage):
    template_name = "request_audits/confirm.html"
    title = "Confirm tests 7 and 8"
    intro = "Untick anything that you cannot confirm. If it fails the test, say so on the request's own page."
    submit = "Confirm what is ticked"

    def get_form(self, form_class: Any = None) -> Any:
        return fact_forms.ConfirmationForm(self.sent, review_of(self.case))

    def data_of(self, form: Any) -> Any:
        return form.facts()


class ReviewRequest(_FactsPage):
    """One request's tests, beside one of the case's documents. It can still be read once facts are closed."""

    template_name = "request_audits/request.html"
    editable = True

    def prepare(self) -> None:
        super().prepare()
        self.review = review_of(self.case)
        ids = [item.request.pk for item in self.review.requests]
        if self.kwargs["request_id"] not in ids:
            raise Http404(f"That request is not in case {self.case}.")
        self.place = ids.index(self.kwargs["request_id"])
        self.item = self.review.requests[self.place]
        self.title = f"{self.item.request} in {self.case}"
        self.matched = dict(sorted(self.item.documents, key=lambda pair: _BEST_FIRST.index(pair[1].result)))
        self.shown = self._asked_for() or next(iter(self.matched), None)
        is_calculation = self.shown is not None and self.shown.kind == DocumentKind.CALCULATION
        self.supporting = next(iter(self.matched), None) if is_calculation else self.shown

    def check_open(self, now: datetime) -> None:
        self.editable = not self.refusals(now)

    def get_form(self, form_class: Any = None) -> Any:
        document = self.shown if self.shown == self.supporting else None
        facts, can_link = self.review.by_auditor, auditing.can_overrule_links(self.case)
        return fact_forms.OneRequestForms(self.sent, self.item.request, document, facts, can_link=can_link)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        others = [each.document for each in self.review.produced if each.document not in self.matched]
        shown, corrected = self.shown, self.item.corrected
        return super().get_context_data(
            review=self.review,
            item=self.item,
            number=self.place + 1,
            previous=self._address(self.place - 1),
            next=self._address(self.place + 1),
            editable=self.editable,
            results=self._test_results(),
            matched=self.matched,
            calculations=[each for each in others if each.kind == DocumentKind.CALCULATION],
            unmatched=[each for each in others if each.kind != DocumentKind.CALCULATION],
            supporting=self.supporting,
            tested=self.matched.get(self.supporting) if self.supporting else None,
            set_aside=shown and self.review.by_auditor.links.get((self.item.request.pk, shown.pk)) is False,
            document=shown,
            lines=self.review.by_auditor.lines_of(shown) if shown else (),
            described_since=shown and shown.pk in corrected and is_described_since_correction(self.case, shown),
            viewer=self._viewer(shown) if shown else None,
            **kwargs,
        )

    def perform(self, data: dict[str, Any]) -> str:
        case_page = super().perform(data)
        if "onward" in self.request.POST:
            return self._address(self.place + 1) or case_page
        return self._address(self.place) + (f"?document={self.shown.pk}" if self.shown else "")

    def _viewer(self, document: Document) -> Viewer:
        day, kept = self.item.request.trading_day, {"document": document.pk}
        return Viewer(self.request, self.case, document, gas_day=day, kept=kept, can_choose=self.editable)

    def _asked_for(self) -> Document | None:
        if not (asked := self.request.GET.get("document")):
            return None
        for each in self.review.produced:
            if str(each.document.pk) == asked:
                return each.document
        raise Http404(f"That is not a current document in case {self.case}.")

    def _test_results(self) -> list[Finding]:
        """The request's own tests and the document's, in the pack's order."""
        of_document = self.matched[self.supporting].findings if self.supporting in self.matched else ()
        order = list(pack_of(self.case).decisions)
        return sorted((*self.item.review.findings, *of_document), key=lambda result: order.index(result.test))

    def _address(self, place: int) -> str:
        if not 0 <= place < len(self.review.requests):
            return ""
        return reverse("audit-request", args=[self.case.pk, self.review.requests[place].request.pk])
