"""The pages on which a determination is drafted, countersigned or returned, and reworded."""

from typing import Any

from django.utils import timezone

from audits.cases.selectors.histories import pack_of
from audits.request_audits import forms
from audits.request_audits.selectors import determinations
from audits.request_audits.selectors.determinations import CORRECTED, DETERMINED, DRAFTED, RETURNED
from audits.request_audits.selectors.draft_letter import draft_letter
from audits.request_audits.selectors.review import review_of
from audits.request_audits.services import auditing
from audits.request_audits.views.audit import AuditForm, RequestStep


class Draft(AuditForm):
    event = DRAFTED
    service = auditing.draft_determination
    template_name = "request_audits/draft.html"
    title = "Draft the determination"
    submit = "Save the draft"
    success = "The draft is waiting for an audit lead's countersignature."

    def prepare(self) -> None:
        super().prepare()
        self.review, self.draft = review_of(self.case), determinations.draft_of(self.case)

    def get_form(self, form_class: Any = None) -> Any:
        # After a determination is struck out, the new draft starts from the one that was signed.
        return forms.DraftForm(self.sent, self.review, auditing.latest_draft(self.case))

    def data_of(self, form: Any) -> Any:
        return form.decision()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(review=self.review, draft=self.draft, **kwargs)


class _ReadDraft(AuditForm):
    """Its form always names the draft that the page shows, also when it comes back after an edit."""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        draft, review = determinations.waiting_draft(self.case), review_of(self.case)
        preview = draft and draft_letter(self.case, draft, review, by=self.user, now=timezone.now())
        can_return = RETURNED in pack_of(self.case).procedure.events
        return super().get_context_data(preview=preview, review=review, can_return=can_return, **kwargs)


class Countersign(_ReadDraft):
    event = DETERMINED
    service = auditing.countersign
    template_name = "request_audits/countersign.html"
    form_class = forms.CountersignForm
    title = "Countersign the determination"
    submit = "Countersign and issue"
    success = "The determination is issued."


class ReturnDraft(_ReadDraft):
    event = RETURNED
    service = auditing.return_draft
    template_name = "request_audits/return.html"
    form_class = forms.ReturnForm
    title = "Return the draft"
    submit = "Return the draft"
    success = "The draft is returned, and its drafter is being told."


class Reword(RequestStep):
    event = CORRECTED
    service = auditing.correct_reason
    form_class = forms.RewordForm
    title = submit = "Correct a request's reason"
    intro = "A new letter is issued. The outcomes, the suspension and every deadline stay as they are."
    success = "The reason is corrected, and a new letter is issued."
