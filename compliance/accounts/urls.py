from allauth.socialaccount.providers.openid_connect import views as oidc
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.urls import path
from rest_framework.routers import SimpleRouter

from compliance.accounts import sso
from compliance.accounts.api import teams, tokens
from compliance.accounts.views import held_forms, links, own_account, passwords, second_factor, team

_PROVIDER = {"provider_id": "sso"}

# allauth finds its pages by the names with underscores.
pages = [
    path("accounts/", own_account.account, name="account"),
    path("accounts/login/", own_account.SignIn.as_view(), name="account_login"),
    path("accounts/login/code/", second_factor.ask_at_sign_in, name="mfa_authenticate"),
    path("accounts/logout/", login_not_required(auth_views.LogoutView.as_view()), name="logout"),
    path("accounts/sso/", sso.guarded(oidc.login), _PROVIDER, name="openid_connect_login"),
    path("accounts/sso/callback/", sso.guarded(oidc.callback), _PROVIDER, name="openid_connect_callback"),
    path("accounts/second-factor/", second_factor.status, name="mfa_index"),
    path("accounts/second-factor/enrol/", second_factor.Enrol.as_view(), name="mfa_activate_totp"),
    path("accounts/second-factor/remove/", second_factor.Remove.as_view(), name="mfa_deactivate_totp"),
    path("accounts/second-factor/confirm/", second_factor.ask_again, name="mfa_reauthenticate"),
    path("accounts/second-factor/codes/", second_factor.show_codes, name="mfa_view_recovery_codes"),
    path(
        "accounts/second-factor/codes/replace/",
        second_factor.ReplaceCodes.as_view(),
        name="mfa_generate_recovery_codes",
    ),
    path("accounts/password/", passwords.Change.as_view(), name="change-password"),
    path("accounts/password/reset/", passwords.AskForLink.as_view(), name="reset-password"),
    path("accounts/password/reset/<slug:uidb64>/<slug:token>/", passwords.Reset.as_view(), name="new-password"),
    path("accounts/unsent/", held_forms.held_form_list, name="unsent"),
    path("invitations/<slug:token>/", links.Accept.as_view(), name="invitation"),
    path("setup/<slug:token>/", links.FirstAdministrator.as_view(), name="first-administrator"),
    path("team/", team.team, name="team"),
    path("team/<slug:code>/invite/", team.Invite.as_view(), name="team-invite"),
    path("team/<slug:code>/invitations/<int:pk>/revoke/", team.Revoke.as_view(), name="team-revoke"),
    path("team/<slug:code>/users/<int:pk>/remove/", team.RemoveMember.as_view(), name="team-remove"),
    path("team/<slug:code>/contacts/add/", team.AddContact.as_view(), name="team-contact"),
    path("team/<slug:code>/contacts/<int:pk>/remove/", team.RemoveContact.as_view(), name="team-contact-remove"),
]

_TEAM = "coordinators/(?P<code>[A-Za-z0-9_-]+)"
_router = SimpleRouter()
_router.register("tokens", tokens.Tokens)
_router.register(f"{_TEAM}/users", teams.Members)
_router.register(f"{_TEAM}/invitations", teams.Invitations)
_router.register(f"{_TEAM}/contacts", teams.Contacts)
api = [path("invitations/accept/", teams.accept), *_router.urls]
