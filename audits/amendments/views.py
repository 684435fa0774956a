from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from audits.amendments import forms, selectors
from audits.amendments.models import Draft
from audits.amendments.services import drafting, publishing
from audits.cases.services import pack_changes
from audits.cases.views.case import StepForm
from compliance.rulebook.chart import record_chart
from compliance.rulebook.lineage import Lineage, held_back
from compliance.rulebook.models import Amendment
from compliance.rulebook.selectors import library
from compliance.rulebook.views import as_download
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, paging, user_of
from rules.engine.standard import PACK_CHANGED
from rules.errors import InputError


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


class Start(ServiceForm):
    form_class = forms.TextForm
    template_name = "amendments/start.html"
    max_file_bytes = forms.MAX_FILE_BYTES
    title = "Draft an amendment"
    submit = "Save the draft"

    def prepare(self) -> None:
        drafting.require_drafter(self.user)
        asked = self.request.GET
        self.origin: dict[str, Any] = {}
        self.copied = None
        if "pack" in asked:
            lineage, number = Lineage.or_404(asked["pack"]), asked.get("version", "")
            self.origin = {"version": int(number[:9]) if number.isdecimal() else None, "release": "release" in asked}
            base, release = drafting.starting_point(lineage, **self.origin)
            self.copied = release or base
            self.origin |= {"pack": lineage.name, "version": base and base.version}

    def get_initial(self) -> dict[str, Any]:
        return {"text": self.copied.source.text} if self.copied else {}

    def perform(self, data: dict[str, Any]) -> str:
        return drafting.start(**data, **self.origin, by=self.user).get_absolute_url()


class _AboutDraft(ServiceForm):
    draft: Draft

    def prepare(self) -> None:
        self.draft = selectors.draft_for(self.user, self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(back=self.draft, draft=self.draft, **kwargs)


class _ByDrafter(_AboutDraft):
    def prepare(self) -> None:
        drafting.require_drafter(self.user)
        super().prepare()


class DraftPage(_AboutDraft):
    """The form that publishes is on the page that shows what would be published."""

    form_class = forms.PublishForm
    template_name = "amendments/draft.html"
    success = "The amendment is published."

    def get_initial(self) -> dict[str, Any]:
        return {"review": review.pk, "effective": review.effective} if (review := self.draft.review) else {}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if not (self.draft.review and self.draft.review.report.to_confirm):
            del form.fields["confirmed"]
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        draft, review, lineage = self.draft, self.draft.review, Lineage(self.draft.pack)
        differences, faults = selectors.changes_in(draft)
        if review:
            kwargs |= paging(self.request, review.shifts.select_related("case"))
            kwargs["affected"] = review.shifts.values("case").distinct().count()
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
            is_past=review and review.effective <= timezone.localdate(),
            revisions=draft.revisions.select_related("saved_by").defer("text"),
            **kwargs,
        )

    def perform(self, data: dict[str, Any]) -> str:
        return publishing.publish(self.draft, **data, by=self.user).get_absolute_url()


class Edit(_ByDrafter):
    form_class = forms.EditForm
    max_file_bytes = forms.MAX_FILE_BYTES
    title = "Edit the draft"
    intro = "Saving a change voids the draft's review, and you will not be able to publish it yourself."
    submit = "Save the draft"

    def get_initial(self) -> dict[str, Any]:
        latest = self.draft.latest
        return {"title": latest.title, "text": latest.text, "revision": latest.pk}

    def perform(self, data: dict[str, Any]) -> str:
        return drafting.revise(self.draft, **data, by=self.user).get_absolute_url()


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


class Withdraw(_ByDrafter):
    form_class = Form
    title = submit = "Withdraw the draft"
    intro = "It stays on record, and can no longer be edited or published."
    success = "The draft is withdrawn."

    def perform(self, data: dict[str, Any]) -> str:
        drafting.withdraw(self.draft, by=self.user)
        return reverse("amendments")


def cases(request: HttpRequest) -> HttpResponse:
    found = selectors.cases_on_earlier_rules(user_of(request), timezone.now())
    return render(request, "amendments/cases.html", paging(request, found))


class ChangePack(StepForm):
    event = PACK_CHANGED
    form_class = forms.PackChangeForm
    template_name = "amendments/change_pack.html"
    title = submit = "Move to the current rules"
    success = "The case now follows the current rules."
    service = pack_changes.change_pack

    def data_of(self, form: Any) -> Any:
        """The digest is no field of the form, so that a page shown again names the rules that it now shows."""
        return {**form.cleaned_data, "pack": self.request.POST.get("pack", "")}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        try:
            kwargs["preview"] = pack_changes.preview(self.case, timezone.now())
        except InputError as error:
            kwargs["obstacle"] = error
        return super().get_context_data(**kwargs)
