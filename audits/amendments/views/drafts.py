from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from audits.amendments import forms, selectors
from audits.amendments.models import Draft, Review
from audits.amendments.services import drafting, publishing
from audits.amendments.services.repricing import MOST_REQUESTS
from compliance.rulebook.chart import record_chart
from compliance.rulebook.lineage import Lineage, held_back
from compliance.rulebook.models import Amendment
from compliance.rulebook.selectors import library
from compliance.rulebook.views import as_download
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, paging, user_of


def amendments(request: HttpRequest) -> HttpResponse:
    drafts, waiting, today = selectors.listed_drafts(user_of(request)), held_back(), timezone.localdate()
    amended = [Lineage(name, fresh=False) for name in sorted(set(Amendment.objects.values_list("pack", flat=True)))]
    context = paging(request, drafts)
    packs = library()
    context["rows"] = [(draft, packs.versions(draft.pack)[-1:]) for draft in context["page_obj"]]
    context["records"] = [(each.current(today), record_chart(each.versions, today)) for each in amended]
    return render(request, "amendments/amendments.html", {**context, "held_back": waiting})


def text(request: HttpRequest, pk: int) -> HttpResponse:
    draft = selectors.draft_for(user_of(request), pk)
    return as_download(draft.latest.text, f"{draft.pack}.draft-{draft.pk}")


class _AboutDraft(ServiceForm):
    draft: Draft

    def prepare(self) -> None:
        self.draft = selectors.draft_for(self.user, self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(back=self.draft, draft=self.draft, **kwargs)


class ByDrafter(_AboutDraft):
    def prepare(self) -> None:
        drafting.require_drafter(self.user)
        super().prepare()


class DraftPage(_AboutDraft):
    """The form that publishes is on the page that shows what would be published."""

    form_class = forms.PublishForm
    template_name = "amendments/draft.html"
    success = "The amendment is published."

    def get_initial(self) -> dict[str, Any]:
        review, docket = self.draft.review, self.draft.latest.docket
        return {"review": review.pk, "effective": review.effective, "docket": docket} if review else {}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if not (self.draft.review and self.draft.review.report.to_confirm):
            del form.fields["confirmed"]
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        draft, review, lineage = self.draft, self.draft.review, Lineage(self.draft.pack)
        differences, faults = selectors.changes_in(draft)
        if review:
            kwargs |= self._impact(review)
            # What a single version changes is, as a rule, just what the draft does.
            kwargs["versions"] = [(each, each.differences != differences) for each in review.report.versions]
        return super().get_context_data(
            review=review,
            amended=lineage.packs[-1:],
            changes=differences,
            faults=faults,
            overlaps=selectors.overlaps(draft),
            hindrance=publishing.hindrance(draft, lineage) if draft.state == "draft" else None,
            is_author=selectors.is_author(draft, self.user),
            publishers=selectors.publishers(draft),
            is_past=review and review.effective <= timezone.localdate(),
            revisions=draft.revisions.select_related("saved_by").defer("text"),
            **kwargs,
        )

    def _impact(self, review: Review) -> dict[str, Any]:
        """A pack governs cases or prices requests, never both."""
        if review.requests:
            affected = review.request_shifts.order_by().values("automated", "manual").distinct().count()
            return {**paging(self.request, review.request_shifts.all()), "affected": affected, "most": MOST_REQUESTS}
        affected = review.shifts.values("case").distinct().count()
        return {**paging(self.request, review.shifts.select_related("case")), "affected": affected}

    def perform(self, data: dict[str, Any]) -> str:
        return publishing.publish(self.draft, **data, by=self.user).get_absolute_url()


class Check(_AboutDraft):
    """If the last check found conflicts, an administrator settles them here before the next."""

    form_class = forms.CheckForm
    template_name = "amendments/check.html"
    title = "Check the draft"
    intro = "This merges the draft with what is published, runs its examples, and compares the real cases under it."
    submit = "Check the draft"

    def get_form_kwargs(self) -> dict[str, Any]:
        review = self.draft.review
        self.conflicts = review.report.conflicts if review and self.user.is_administrator else []
        initial = {"effective": review.effective} if review else {}
        return {**super().get_form_kwargs(), "initial": initial, "conflicts": self.conflicts}

    def perform(self, data: dict[str, Any]) -> str:
        effective = data.pop("effective")
        if choices := {key: side for key, side in data.items() if side}:
            drafting.revise(self.draft, choices=choices, by=self.user)
        publishing.check(self.draft, effective=effective, by=self.user)
        return f"{self.draft.get_absolute_url()}#review"


class Withdraw(ByDrafter):
    form_class = Form
    title = submit = "Withdraw the draft"
    intro = "It stays on record, and can no longer be edited or published."
    success = "The draft is withdrawn."

    def perform(self, data: dict[str, Any]) -> str:
        drafting.withdraw(self.draft, by=self.user)
        return reverse("amendments")
