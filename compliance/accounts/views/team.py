"""The team page and its forms."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from compliance.accounts import access, forms
from compliance.accounts.models import Role
from compliance.accounts.services import teams
from compliance.registry import services as registry
from compliance.registry.selectors import own_coordinator
from compliance.web.forms import Form
from compliance.web.views import ServiceForm, user_of


def team(request: HttpRequest) -> HttpResponse:
    user, invitations = user_of(request), teams.open_invitations(timezone.now())
    access.require_role(user, Role.COORDINATOR, to="manage a coordinator's team")
    own = [
        {"coordinator": each, "members": teams.members(each), "invitations": invitations.filter(coordinator=each)}
        for each in user.coordinators.all()
    ]
    return render(request, "accounts/team.html", {"teams": own})


class TeamForm(ServiceForm):
    form_class = Form
    template_name = "accounts/team_form.html"

    def prepare(self) -> None:
        self.coordinator = own_coordinator(self.user, self.kwargs["code"])

    def change(self, **data: Any) -> None:
        raise NotImplementedError

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(coordinator=self.coordinator, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        self.change(**data)
        return reverse("team")


class Invite(TeamForm):
    form_class = forms.InvitationForm
    title = "Invite a user"
    intro = (
        f"We mail a link that works once, for {teams.INVITATION_LIFE.days} days. Whoever accepts can see and do all "
        "that you can for this coordinator."
    )
    submit = "Send the invitation"
    success = "The invitation is on its way."

    def change(self, **data: Any) -> None:
        teams.invite(self.coordinator, **data, by=self.user, now=timezone.now())


class Revoke(TeamForm):
    intro = "Its link will stop working."
    submit = "Revoke the invitation"
    success = "The invitation is revoked."

    def prepare(self) -> None:
        super().prepare()
        self.invitation = get_object_or_404(self.coordinator.invitations, pk=self.kwargs["pk"])
        self.title = f"Revoke the invitation to {self.invitation}"

    def change(self, **data: Any) -> None:
        teams.revoke(self.invitation, by=self.user, now=timezone.now())


class RemoveMember(TeamForm):
    intro = (
        "They lose access to this coordinator at once, and the invitations that they sent for it end. What they did "
        "stays on record. If they act for no other coordinator, their account is closed."
    )
    submit = "Remove the user"
    success = "The user is removed."

    def prepare(self) -> None:
        super().prepare()
        self.member = get_object_or_404(teams.members(self.coordinator), pk=self.kwargs["pk"])
        self.title = "Remove yourself" if self.member == self.user else f"Remove {self.member}"

    def change(self, **data: Any) -> None:
        teams.remove_member(self.coordinator, self.member, by=self.user, now=timezone.now())


class AddContact(TeamForm):
    form_class = forms.ContactForm
    title = submit = "Add a contact"
    intro = "A contact is mailed each formal notice, but gets no account."
    success = "The contact is added."

    def change(self, **data: Any) -> None:
        registry.add_contact(self.coordinator, **data, by=self.user)


class RemoveContact(TeamForm):
    intro = "Formal notices will no longer go to this address."
    submit = "Remove the contact"
    success = "The contact is removed."

    def prepare(self) -> None:
        super().prepare()
        self.contact = get_object_or_404(self.coordinator.contacts, pk=self.kwargs["pk"])
        self.title = f"Remove {self.contact}"

    def change(self, **data: Any) -> None:
        registry.remove_contact(self.contact, by=self.user)
