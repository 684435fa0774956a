"""The forms in which auditors enter facts. Each gives only what was changed, as `auditing.enter_facts` takes it."""

from dataclasses import asdict
from typing import Any

from django import forms

from audits.automated_requests.models import AutomatedRequest
from audits.request_audits.forms import RequestChoices
from audits.request_audits.selectors.auditor_facts import AuditorFacts
from audits.request_audits.selectors.review import Review
from compliance.evidence.forms import LineFields
from compliance.evidence.lines import MAX_LINES
from compliance.evidence.models import Document, DocumentKind
from compliance.web.forms import DateField, Form, MoneyField, PriceField, TimeField, YesNoField


class _Facts(Form):
    @property
    def changes(self) -> dict[str, Any]:
        """A field that was not sent keeps its entry."""
        return {name: self.cleaned_data[name] for name in self.changed_data if self.add_prefix(name) in self.data}


class RequestFactsForm(_Facts):
    includes_imbalance_penalty = YesNoField(label="Holds a gas imbalance penalty")
    caiso_price = PriceField(label="Price CAISO used ($/MMBtu, delivered)", required=False)
    claimed_price = PriceField(label="Price claimed, if not the one filed ($/MMBtu)", required=False)
    recomputed_cost = MoneyField(label="Recomputed cost, with no multiplier ($)", required=False)

    def __init__(self, data: Any, request: AutomatedRequest, by_auditor: AuditorFacts) -> None:
        super().__init__(data, prefix=f"request-{request.pk}", initial=by_auditor.requests.get(request.pk))


class DocumentFactsForm(_Facts):
    backed_denied_request = YesNoField(label="Backed a denied manual request")
    accepted_by_auditor = YesNoField(label="Accepted as evidence of fuel cost", unknown="Not decided")
    dated = DateField(label="Corrected date", required=False)
    time_of_day = TimeField(label="Corrected time (Pacific)", required=False)

    def __init__(self, data: Any, document: Document, by_auditor: AuditorFacts) -> None:
        super().__init__(data, prefix=f"document-{document.pk}", initial=by_auditor.about(document))
        if document.kind != DocumentKind.OTHER:
            del self.fields["accepted_by_auditor"]


class LinkForm(_Facts):
    linked = YesNoField(label="Test this request against it", unknown="As the rules match it")


class LineForm(LineFields):
    gas_day = DateField(label="First gas day", required=False)
    last_gas_day = DateField(label="Last gas day", required=False)


_LineForms = forms.formset_factory(LineForm, extra=1, max_num=MAX_LINES, absolute_max=MAX_LINES, validate_max=True)


class OneRequestForms:
    """The facts about one request, and about the supporting document shown beside it if there is one."""

    def __init__(
        self,
        data: Any,
        request: AutomatedRequest,
        document: Document | None,
        by_auditor: AuditorFacts,
        *,
        can_link: bool,
    ) -> None:
        self._request, self._document, self._data = request, document, data
        self.request = RequestFactsForm(data, request, by_auditor)
        self.document = self.link = self.lines = None
        if document is None:
            return
        self.document = DocumentFactsForm(data, document, by_auditor)
        if can_link:
            self.link = LinkForm(data, initial={"linked": by_auditor.links.get((request.pk, document.pk))})
        sent = data if data is not None and "line-TOTAL_FORMS" in data else None
        self.lines = _LineForms(sent, prefix="line", initial=[asdict(line) for line in by_auditor.lines_of(document)])
        self.lines_corrected = by_auditor.corrects_lines(document)

    def is_valid(self) -> bool:
        parts = [self.request, self.document, self.link, self.lines]
        return not [part for part in parts if part is not None and part.is_bound and not part.is_valid()]

    @property
    def cleaned_data(self) -> dict[str, Any]:
        found: dict[str, Any] = {"requests": _changed({self._request.pk: self.request.changes})}
        if self._document and self.document:
            found["documents"] = _changed({self._document.pk: {**self.document.changes, **self._changed_lines()}})
            if self.link and self.link.changes:
                found["links"] = {self._request.pk: {self._document.pk: self.link.changes["linked"]}}
        return found

    def _changed_lines(self) -> dict[str, Any]:
        if "restore_lines" in self._data:
            return {"lines": None}
        if self.lines is None or not (self.lines.is_bound and self.lines.has_changed()):
            return {}
        return {"lines": [form.line for form in self.lines]}


class EveryRequestForms:
    """The facts about each request of a case."""

    def __init__(self, data: Any, requests: list[AutomatedRequest], by_auditor: AuditorFacts) -> None:
        self.requests = {request: RequestFactsForm(data, request, by_auditor) for request in requests}

    def is_valid(self) -> bool:
        return not [form for form in self.requests.values() if not form.is_valid()]

    @property
    def cleaned_data(self) -> dict[str, Any]:
        return {"requests": _changed({request.pk: form.changes for request, form in self.requests.items()})}


class ConfirmationForm(Form):
    """Offers only what is still unchecked, so that it can undo no admission and no auditor's entry."""

    requests = RequestChoices(
        None,
        label="Test 7: these claims hold no gas imbalance penalty",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    documents = forms.TypedMultipleChoiceField(
        label="Test 8: these documents backed no manual request that CAISO denied",
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, data: Any, review: Review) -> None:
        requests, documents = [each.pk for each in review.penalties_unchecked], review.denials_unchecked
        super().__init__(data, initial={"requests": requests, "documents": [each.pk for each in documents]})
        fields: dict[str, Any] = self.fields
        fields["requests"].queryset = AutomatedRequest.objects.filter(pk__in=requests).order_by("trading_day", "pk")
        fields["documents"].choices = [(document.pk, str(document)) for document in documents]
        for name, unchecked in self.initial.items():
            if not unchecked:
                del self.fields[name]

    def facts(self) -> dict[str, Any]:
        ticked = self.cleaned_data
        return {
            "requests": {each.pk: {"includes_imbalance_penalty": False} for each in ticked.get("requests", ())},
            "documents": {pk: {"backed_denied_request": False} for pk in ticked.get("documents", ())},
        }


def _changed(entries: dict[int, dict[str, Any]]) -> dict[int, dict[str, Any]]:
    return {pk: facts for pk, facts in entries.items() if facts}
