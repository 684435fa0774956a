"""The editor of a pack's text."""

from typing import Any

from django.utils import timezone

from audits.amendments import forms, selectors
from audits.amendments.services import drafting, planning, publishing
from audits.amendments.services.draft_report import Clash
from audits.amendments.views.drafts import ByDrafter
from audits.amendments.views.pieces import pieces
from compliance.rulebook.lineage import Lineage
from compliance.web.views import ServiceForm
from rules.amending import untrusted
from rules.amending.faults import Fault, line_of_provision


class _Editor(ServiceForm):
    """The text is shown in pieces, so that a fault or a conflict can stand under its line without any script."""

    max_file_bytes = forms.MAX_FILE_BYTES
    submit = "Save the draft"

    def amends(self) -> str:
        """Return the name of the pack, or "" if only the text can say."""
        raise NotImplementedError

    def conflicts(self) -> list[Clash]:
        return []

    def faults(self, text: str) -> list[Fault]:
        return planning.faults_in(text, self.amends(), timezone.localdate())

    def preview_context(self, data: dict[str, Any]) -> dict[str, Any]:
        return {"text": (text := untrusted.tidied(data["text"])), "faults": self.faults(text)}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        form = context["form"]
        text = kwargs.get("text") or form["text"].value() or ""
        clashes = [(line_of_provision(text, each.place), each, form[each.key]) for each in self.conflicts()]
        return {**context, "clashes": clashes, "pieces": pieces(text, kwargs.get("faults", []), clashes)}


class Start(_Editor):
    form_class = forms.TextForm
    template_name = "amendments/start.html"
    title = "Draft an amendment"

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

    def amends(self) -> str:
        return self.copied.name if self.copied else ""

    def perform(self, data: dict[str, Any]) -> str:
        return drafting.start(**data, **self.origin, by=self.user).get_absolute_url()


class Edit(ByDrafter, _Editor):
    form_class = forms.EditForm
    template_name = "amendments/editor.html"
    title = "Edit the draft"
    intro = "Saving a change voids the draft's review, and you will not be able to publish it yourself."

    def amends(self) -> str:
        return self.draft.pack

    def conflicts(self) -> list[Clash]:
        return self.draft.review.report.conflicts if self.draft.review else []

    def faults(self, text: str) -> list[Fault]:
        day = self.draft.review.effective if self.draft.review else timezone.localdate()
        return planning.faults_in(text, self.draft.pack, day, self.draft.release)

    def get_initial(self) -> dict[str, Any]:
        latest = self.draft.latest
        return {"title": latest.title, "text": latest.text, "revision": latest.pk}

    def get_form_kwargs(self) -> dict[str, Any]:
        return {**super().get_form_kwargs(), "conflicts": self.conflicts()}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        """A draft that is known to be faulty opens with its faults shown."""
        review = self.draft.review
        failed = review and not review.report.passes
        if self.request.method == "GET" and (failed or selectors.changes_in(self.draft)[1]):
            kwargs["faults"] = self.faults(self.draft.latest.text)
        return super().get_context_data(**kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        choices = {each.key: side for each in self.conflicts() if (side := data.pop(each.key))}
        draft = drafting.revise(self.draft, **data, choices=choices, by=self.user)
        if "check" in self.request.POST and (review := self.draft.review):
            publishing.check(draft, effective=review.effective, by=self.user)
            return f"{draft.get_absolute_url()}#review"
        return draft.get_absolute_url()
