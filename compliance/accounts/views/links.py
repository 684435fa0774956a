"""The pages that a one-time link opens, for someone who may have no account yet."""

from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from compliance.accounts import forms, sign_in
from compliance.accounts.services import first_administrator, teams
from compliance.web.forms import Form
from compliance.web.views import ServiceForm
from rules.errors import InputError


@method_decorator([login_not_required, never_cache], name="dispatch")
class _Link(ServiceForm):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            return super().dispatch(request, *args, **kwargs)
        except InputError as problem:
            return render(request, "accounts/unusable_link.html", {"problem": problem}, status=HTTPStatus.BAD_REQUEST)


class FirstAdministrator(_Link):
    form_class = forms.FirstAdministratorForm
    title = "Create the first administrator"
    intro = (
        "An administrator keeps the accounts and the reference data, and cannot see a case. Next you set up an "
        "authenticator app, and then a task list takes you through the rest."
    )
    submit = "Create my account"

    def prepare(self) -> None:
        first_administrator.check_link(self.kwargs["token"], timezone.now())

    def perform(self, data: dict[str, Any]) -> str:
        user = first_administrator.create(self.kwargs["token"], **data, now=timezone.now())
        login(self.request, user)
        sign_in.log_sign_in(self.request, user, "the set-up address")
        return reverse("home")


class Accept(_Link):
    template_name = "accounts/invitation.html"

    def prepare(self) -> None:
        self.invitation = invitation = teams.invitation_with(self.kwargs["token"], timezone.now())
        self.title = f"Act for {invitation.coordinator}" if invitation.coordinator else f"Join as {invitation.position}"
        self.form_class, self.submit = forms.NewUserForm, "Create my account"
        if self.request.user.is_authenticated:
            self.form_class, self.submit = Form, "Add it to my account"
            try:
                teams.check_may_accept(invitation, self.user)
            except PermissionDenied as error:  # the usual page would send them to an administrator
                raise InputError(str(error)) from error

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(invitation=self.invitation, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        token, now = self.kwargs["token"], timezone.now()
        if self.request.user.is_authenticated:
            teams.accept(token, by=self.user, now=now)
        else:
            user = teams.accept_as_new_user(token, **data, now=now)
            login(self.request, user)
            sign_in.log_sign_in(self.request, user, "an invitation")
        coordinator = self.invitation.coordinator
        messages.success(self.request, f"You now act for {coordinator}." if coordinator else "Your account is made.")
        return reverse("home")
