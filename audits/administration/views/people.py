"""The list of users, invitations, and each user's page with its forms."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from audits.administration import forms
from audits.administration.filters import UserFilter
from audits.administration.selectors import people
from audits.administration.services import people as services
from audits.administration.views.base import AdministratorForm, LinkMaker
from compliance.accounts.models import DUTIES, Invitation, User
from compliance.accounts.services import administering, passwords, second_factor, teams, tokens
from compliance.web.forms import Form
from compliance.web.views import FilteredList, Head, user_of
from rules import words
from rules.errors import InputError


class UserList(FilteredList[User]):
    template_name = "administration/people.html"
    filterset_class = UserFilter

    def visible(self) -> QuerySet[User]:
        return people.users_for(self.user).order_by("-is_active", "username")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        now = timezone.now()
        invitations, leavers = people.invitations_for(self.user, now), people.left_with_cases(now)
        return super().get_context_data(invitations=invitations, leavers=leavers, **kwargs)


def _shown_cases(user: User) -> Head | None:
    cases = Head.of(people.open_cases_of(user, timezone.now()))
    return cases if cases.total else None


def person(request: HttpRequest, pk: int) -> HttpResponse:
    found, now = people.user_for(user_of(request), pk), timezone.now()
    context = {
        "person": found,
        "duties": DUTIES[found.role],
        "cases": _shown_cases(found),
        "token_count": tokens.tokens_of(found).filter(expiry__gt=now).count(),
        "is_last": administering.is_last_administrator(found),
    }
    return render(request, "administration/person.html", context)


class Invite(LinkMaker):
    form_class = forms.InvitationForm
    title = "Invite someone"
    intro = f"They get a link that works once, for {teams.INVITATION_LIFE.days} days, and choose their own password."
    submit = "Make the invitation"
    success = "The invitation is on its way."
    duties = DUTIES.values()

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("email", "role", "coordinator")}

    def perform(self, data: dict[str, Any]) -> str:
        invitation, path = teams.invite_to_role(**data, by=self.user, now=timezone.now())
        gives = f"joins as {invitation.position}"
        self.pass_on(
            path, invited=True, to=invitation.email, gives=gives, lasts=f"until {words.instant(invitation.expires_at)}"
        )
        return self.back


class Revoke(AdministratorForm):
    intro = "Its link will stop working."
    submit = "Revoke the invitation"
    success = "The invitation is revoked."

    def prepare(self) -> None:
        super().prepare()
        self.invitation = get_object_or_404(Invitation, pk=self.kwargs["pk"])
        self.title = f"Revoke the invitation to {self.invitation}"

    def perform(self, data: dict[str, Any]) -> str:
        teams.revoke(self.invitation, by=self.user, now=timezone.now())
        return self.back


class Add(AdministratorForm):
    form_class = forms.NewAccountForm
    title = "Add an account with no password"
    intro = "This is for someone who uses single sign-on, which finds the account by its address, or for a program."
    submit = "Add the account"
    success = "The account is added."
    duties = DUTIES.values()

    def perform(self, data: dict[str, Any]) -> str:
        return reverse("person", args=[administering.add_user(**data, by=self.user).pk])


class _PersonForm(AdministratorForm):
    """Its `title` names the person as {}."""

    def prepare(self) -> None:
        self.person = people.user_for(self.user, self.kwargs["pk"])
        self.back, self.back_label = reverse("person", args=[self.person.pk]), str(self.person)
        self.title = self.title.format(self.person)

    def change(self, **data: Any) -> None:
        raise NotImplementedError

    def perform(self, data: dict[str, Any]) -> str:
        self.change(**data, by=self.user, now=timezone.now())
        self.user.refresh_from_db()  # they may have changed their own account
        return self.back if self.user.is_administrator else reverse("home")


class _HandingOver(_PersonForm):
    def prepare(self) -> None:
        super().prepare()
        self.cases = _shown_cases(self.person)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"leaver": self.person, "has_cases": bool(self.cases)}

    def perform(self, data: dict[str, Any]) -> str:
        address = super().perform(data)
        if self.cases and data.get("hand_over_to") and not people.open_cases_of(self.person, timezone.now()).exists():
            references = words.first_few([case.reference for case in self.cases.items])
            handed = references if self.cases.total == len(self.cases.items) else f"all {self.cases.total:,}"
            self.success += f" {data['hand_over_to']} now has {handed}."
        return address


class ChangeDetails(_PersonForm):
    form_class = forms.DetailsForm
    title = "Change the details of {}"
    success = "The details are saved."

    def get_initial(self) -> dict[str, Any]:
        return {name: getattr(self.person, name) for name in administering.DETAILS}

    def change(self, **data: Any) -> None:
        administering.change_details(self.person, data, by=data["by"], now=data["now"])


class ChangeRole(_HandingOver):
    form_class = forms.RoleForm
    title = "Change the role of {}"
    intro = (
        "A new role ends their API tokens and open invitations. In no role can they countersign their own draft, or "
        "record the outcome of a dispute over a determination that they drafted or countersigned."
    )
    success = "The role is saved."
    duties = DUTIES.values()

    def get_initial(self) -> dict[str, Any]:
        return {"role": self.person.role, "coordinators": self.person.coordinators.all()}

    def change(self, **data: Any) -> None:
        if self.person.is_coordinator and data["role"] != self.person.role:
            data["coordinators"] = []  # the form came with theirs ticked
        services.change_role(self.person, **data)


class Deactivate(_HandingOver):
    form_class = forms.HandOverForm
    title = "Deactivate {}"
    intro = (
        "They are signed out, and their API tokens and open invitations stop working. What they did stays on record, "
        "and you can reactivate the account."
    )
    submit = "Deactivate the account"
    success = "The account is deactivated."

    def prepare(self) -> None:
        super().prepare()
        self.last_user_of = [each for each in self.person.coordinators.all() if [*teams.members(each)] == [self.person]]

    def change(self, **data: Any) -> None:
        services.deactivate(self.person, **data)


class HandOver(_HandingOver):
    form_class = forms.HandOverNowForm
    title = "Hand over the cases of {}"
    intro = "All go to one person. The audit staff can then share them out from their queue."
    submit = "Hand over the cases"
    success = "The cases are handed over."

    def change(self, **data: Any) -> None:
        if not self.cases:
            raise InputError(f"{self.person} has no open case.")
        services.hand_over(self.person, **data)


class Reactivate(_PersonForm):
    title = "Reactivate {}"
    intro = "They can sign in as before. Their earlier API tokens and invitations do not come back."
    submit = "Reactivate the account"
    success = "The account is active again."

    def get_form_class(self) -> Any:
        return forms.ReactivationForm if self.person.is_coordinator else Form

    def get_initial(self) -> dict[str, Any]:
        return {"coordinators": self.person.coordinators.all()}

    def change(self, **data: Any) -> None:
        administering.reactivate(self.person, **data)


class OfferPassword(_PersonForm, LinkMaker):
    form_class = forms.LinkForm
    title = "Let {} choose a new password"
    intro = f"The link works once, for {passwords.LINK_LIFE}. It does not get round a second factor."
    submit = "Make the link"
    success = "The link is on its way."

    def change(self, **data: Any) -> None:
        path = administering.offer_password(self.person, **data)
        self.pass_on(path, to=self.person, gives="sets the account's password", lasts=f"for {passwords.LINK_LIFE}")


class RemovePassword(_PersonForm):
    title = "Remove the password of {}"
    intro = "They are signed out. Until you give them a link to choose another, they can use only single sign-on."
    submit = "Remove the password"
    success = "The password is removed."

    def change(self, **data: Any) -> None:
        administering.remove_password(self.person, **data)


class ResetSecondFactor(_PersonForm):
    title = "Reset the second factor of {}"
    intro = second_factor.RESET_WARNING
    submit = "Reset the second factor"
    success = "The second factor is reset."

    def change(self, **data: Any) -> None:
        second_factor.reset(self.person, **data)
