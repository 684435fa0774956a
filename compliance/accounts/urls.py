from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.urls import path, reverse_lazy
from rest_framework.routers import SimpleRouter

from compliance.accounts import api as api_views
from compliance.accounts import team_views, unsent_views, views

pages = [
    path("accounts/", views.account, name="account"),
    path("accounts/login/", views.SignIn.as_view(), name="login"),
    path("accounts/logout/", login_not_required(auth_views.LogoutView.as_view()), name="logout"),
    path(
        "accounts/password/",
        auth_views.PasswordChangeView.as_view(
            template_name="form.html", success_url=reverse_lazy("account"), extra_context={"submit": "Change password"}
        ),
        name="change-password",
    ),
    path("accounts/unsent/", unsent_views.unsent_forms, name="unsent"),
    path("invitations/<slug:token>/", team_views.Accept.as_view(), name="invitation"),
    path("team/", team_views.team, name="team"),
    path("team/<slug:code>/invite/", team_views.Invite.as_view(), name="team-invite"),
    path("team/<slug:code>/invitations/<int:pk>/revoke/", team_views.Revoke.as_view(), name="team-revoke"),
    path("team/<slug:code>/users/<int:pk>/remove/", team_views.RemoveMember.as_view(), name="team-remove"),
    path("team/<slug:code>/contacts/add/", team_views.AddContact.as_view(), name="team-contact"),
    path("team/<slug:code>/contacts/<int:pk>/remove/", team_views.RemoveContact.as_view(), name="team-contact-remove"),
]

_TEAM = "coordinators/(?P<code>[A-Za-z0-9_-]+)"
_router = SimpleRouter()
_router.register(f"{_TEAM}/users", api_views.Members)
_router.register(f"{_TEAM}/invitations", api_views.Invitations)
_router.register(f"{_TEAM}/contacts", api_views.Contacts)
api = [path("invitations/accept/", api_views.accept), *_router.urls]
