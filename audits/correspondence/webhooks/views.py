from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from audits.correspondence import selectors
from audits.correspondence.webhooks import services
from compliance.web.buttons import pressed
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, paging, user_of

_SHOW_ONCE = "webhook_just_keyed"


class WebhookForm(Form):
    name = forms.CharField(max_length=100, help_text="Audit staff see this name if a message fails.")
    url = forms.CharField(
        label="Address",
        max_length=500,
        widget=forms.URLInput,
        help_text="Such as https://bidding.example/hook.",
    )
    paused = forms.TypedChoiceField(
        label="Sending",
        choices=[(False, "On"), (True, "Paused: messages wait until it is on")],
        coerce="True".__eq__,
        initial=False,
        widget=forms.RadioSelect,
    )


@require_safe
def webhooks(request: HttpRequest) -> HttpResponse:
    found = selectors.with_counts(selectors.webhooks_for(user_of(request))).order_by("-removed_at", "id")
    return render(request, "correspondence/webhooks.html", {"webhooks": found})


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def webhook(request: HttpRequest, pk: int) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    if request.method == "POST":
        found = get_object_or_404(selectors.webhooks_for(user), pk=pk, removed_at=None)
        match pressed(request, "test", "secret", "remove")[0]:
            case "test":
                services.send_test(found, by=user, now=now)
                messages.success(request, "A test message is waiting to go. Reload this page to see how it went.")
            case "secret":
                services.replace_secret(found, by=user)
                request.session[_SHOW_ONCE] = found.pk
            case "remove":
                services.remove(found, by=user, now=now)
                messages.success(request, "The webhook is removed. Its log is kept.")
        return redirect(found)
    found = get_object_or_404(selectors.webhooks_for(user), pk=pk)
    secret = found.secret if request.session.pop(_SHOW_ONCE, None) == found.pk else None
    context = {"webhook": found, "secret": secret, **paging(request, selectors.log_of(found))}
    return render(request, "correspondence/webhook.html", context)


class AddWebhook(ServiceForm):
    form_class = WebhookForm
    title = "Add a webhook"
    intro = "It will hear of every coordinator's suspensions from now on, so add only a system that may know of them."
    submit = "Add the webhook"

    def prepare(self) -> None:
        services.require_administrator(self.user)

    def perform(self, data: Any) -> str:
        added = services.add(**data, by=self.user, now=timezone.now())
        self.request.session[_SHOW_ONCE] = added.pk
        return reverse("webhook", args=[added.pk])


class ChangeWebhook(ServiceForm):
    form_class = WebhookForm
    title = "Change the webhook"
    success = "The webhook is changed."

    def prepare(self) -> None:
        self.webhook = get_object_or_404(selectors.webhooks_for(self.user), pk=self.kwargs["pk"], removed_at=None)
        self.initial = {name: getattr(self.webhook, name) for name in WebhookForm.base_fields}
        self.extra_context = {"back": self.webhook}

    def perform(self, data: Any) -> str:
        services.change(self.webhook, **data, by=self.user, now=timezone.now())
        return self.webhook.get_absolute_url()
