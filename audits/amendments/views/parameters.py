"""The form for a pack's parameters, and the examples that its new values affect."""

from typing import Any

from django.http import Http404, HttpResponse
from django.utils import timezone

from audits.amendments import forms
from audits.amendments.services import drafting, parameters
from compliance.rulebook.lineage import Lineage
from compliance.rulebook.selectors import operator_parameters
from compliance.web.views import ServiceForm
from rules.amending.parameters import Answer, Proposal
from rules.amending.upkeep import Affected
from rules.amending.wording import heading


class ChangeParameters(ServiceForm):
    """One address has both steps. The second carries the values of the first, and can go back to it."""

    form_class = forms.ParametersForm
    template_name = "amendments/parameters.html"
    title = "Change a parameter"
    success = "The draft is saved and checked."

    def prepare(self) -> None:
        drafting.require_drafter(self.user)
        lineage = Lineage.or_404(self.kwargs["pack"])
        # The values that were shown, so that an amendment published meanwhile is not taken for an edit.
        shown = (each for each in lineage.packs if str(each.version) == self.request.POST.get("version"))
        self.pack = next(shown, lineage.current(timezone.localdate()))
        if not self.pack.parameters:
            raise Http404("The rule pack has no parameters.")
        self.proposal: Proposal | None = None

    def get_form_kwargs(self) -> dict[str, Any]:
        return {**super().get_form_kwargs(), "pack": self.pack}

    def form_valid(self, form: Any) -> HttpResponse:
        if "back" in self.request.POST:
            return self.render_to_response(self.get_context_data(form=form))
        return super().form_valid(form)

    def wants_preview(self) -> bool:
        return "save" not in self.request.POST

    def preview_context(self, data: dict[str, Any]) -> dict[str, Any]:
        self._propose(data)
        return {}

    def perform(self, data: dict[str, Any]) -> str:
        posted, answers = self.request.POST, {}
        for key, example in self._propose(data).examples.items():
            for option in example.options:
                if posted.get(key) == option.action:
                    answers[key] = Answer(option.action, posted.get(f"{key}-{option.action}", "")[:200])
        return parameters.draft(**data, pack=self.pack.name, answers=answers, by=self.user).get_absolute_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if proposal := self.proposal:
            kwargs["examples"] = [self._asked(key, example) for key, example in proposal.examples.items()]
        overridden = [heading(name) for name in operator_parameters(self.pack)]
        return super().get_context_data(pack=self.pack, proposal=proposal, overridden=overridden, **kwargs)

    def _propose(self, data: dict[str, Any]) -> Proposal:
        terms = {"values": data["values"], "effective": data["effective"]}
        self.proposal = parameters.propose(**terms, pack=self.pack.name, by=self.user)
        return self.proposal

    def _asked(self, key: str, example: Affected) -> dict[str, Any]:
        """An answer is chosen in advance only where the example would go on showing what its name says."""
        posted, first = self.request.POST, example.options[0]
        is_plain = example.effect != "outcome" and first.action in {"update", "move"} and not first.needs_name
        return {
            "key": key,
            "example": example,
            "chosen": posted.get(key, first.action if is_plain else ""),
            "options": [(each, posted.get(f"{key}-{each.action}", each.name)) for each in example.options],
        }
