from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone

from compliance.notices import selectors, services
from compliance.notices.filters import NoticeFilter
from compliance.notices.models import Notice
from compliance.web.buttons import pressed
from compliance.web.forms import Form
from compliance.web.views import FilteredList, ServiceForm


class Inbox(FilteredList[Notice]):
    template_name = "notices/inbox.html"
    filterset_class = NoticeFilter

    def visible(self) -> QuerySet[Notice]:
        return selectors.notices_for(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            unread=selectors.unread_count(self.user), latest=self.visible().first(), **kwargs
        )

    def post(self, request: HttpRequest) -> HttpResponse:
        action, pk = pressed(request, "open", "read", "unread", "read_up_to")
        notice = get_object_or_404(self.visible(), pk=pk)
        # "All" stops at the latest one that the page knew of, so that none is marked unseen.
        chosen = self.visible().filter(pk__lte=pk) if action == "read_up_to" else self.visible().filter(pk=pk)
        services.mark(chosen, read=action != "unread", now=timezone.now())
        if action == "open":
            return redirect(notice.path)
        query = request.GET.copy()
        if query.get("show"):  # the list has shrunk, so its last page may be gone
            query.pop("page", None)
        return redirect(f"{request.path}?{query.urlencode()}".rstrip("?"))


class DigestForm(Form):
    mail = forms.ChoiceField(
        label="Mail me what is not urgent",
        choices=[("at_once", "As it happens"), ("daily", "In one digest, at 7:00 AM Pacific time")],
        widget=forms.RadioSelect,
    )


class ChooseDigest(ServiceForm):
    form_class = DigestForm
    title = "Your mail"
    intro = (
        "What is urgent is always mailed at once: a formal letter, a reminder, a suspension, anything that starts a "
        "deadline, and any news of a case in which your side has one to meet. Your inbox shows everything at once."
    )
    success = "Your choice is saved."

    def get_initial(self) -> dict[str, Any]:
        return {"mail": "daily" if selectors.takes_digest(self.user) else "at_once"}

    def perform(self, data: dict[str, Any]) -> str:
        services.choose_digest(self.user, daily=data["mail"] == "daily", now=timezone.now())
        return reverse("account")
