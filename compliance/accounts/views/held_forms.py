"""What a user sees when a form could not be taken: an ended sign-in, or a stale CSRF token."""

import re
from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from compliance.accounts.models import UnsentForm
from compliance.accounts.services import held_forms
from compliance.evidence.services import staging
from compliance.web.views import user_of

_MACHINERY = re.compile(rf"_FORMS$|-kept$|-suggested$|^_|^{held_forms.RESENT_FIELD}$")


def sign_in_ended(request: HttpRequest) -> HttpResponse:
    """Answer a form from someone who is not signed in. Hold it if it may be kept, and ask them to sign in."""
    if answer := _hold(request):
        return answer
    messages.warning(request, "You were not signed in, so nothing was changed. Sign in, then try again.")
    return redirect_to_login(_form_page(request))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    context = {"address": _form_page(request)}
    return _hold(request) or render(request, "accounts/stale.html", context, status=HTTPStatus.FORBIDDEN)


def _hold(request: HttpRequest) -> HttpResponse | None:
    if (form := held_forms.hold(request, timezone.now())) is None:
        return None
    if form.user == request.user:
        return redirect("unsent")
    messages.warning(
        request,
        "Your sign-in had ended, so the form is not sent yet. What you entered is kept for a day. "
        "Sign in with the same account to send it.",
    )
    return redirect_to_login(reverse("unsent"))


def _form_page(request: HttpRequest) -> str:
    """The address that a form is sent to may not be a page."""
    source = request.headers.get("Referer", "")
    return source if url_has_allowed_host_and_scheme(source, request.get_host()) else request.get_full_path()


@never_cache
@require_http_methods(["GET", "POST"])
def held_form_list(request: HttpRequest) -> HttpResponse:
    forms = held_forms.waiting_for(user_of(request), timezone.now())
    if request.method == "POST":
        for form in forms:
            if str(form.pk) == request.POST.get("discard"):
                held_forms.discard(form)
                messages.success(request, "The form is discarded.")
        return redirect("unsent")
    context = {"forms": [_described(form) for form in forms], "resent_field": held_forms.RESENT_FIELD}
    return render(request, "accounts/held_forms.html", context)


def _described(form: UnsentForm) -> dict[str, Any]:
    # A file chosen to replace a kept one comes later, and so wins.
    hidden = [*form.entries, *([f"{file['field']}-kept", file["ticket"]] for file in form.files if file["ticket"])]
    return {
        "form": form,
        "hidden": hidden,
        "typed": [(_label(name), value) for name, value in form.entries if value and not _MACHINERY.search(name)],
        "kept": [name for field, ticket in hidden if field.endswith("-kept") and (name := staging.name_of(ticket))],
        "too_large": [file["name"] for file in form.files if not file["ticket"]],
    }


def _label(field: str) -> str:
    if block := re.fullmatch(r"form-(\d{1,3})-(.+)", field):
        return f"{block[2]} ({int(block[1]) + 1})"
    return field.rpartition("-")[2] or field
