from django.contrib.auth import views as auth_views
from django.urls import path, reverse_lazy

from compliance.accounts import views

pages = [
    path("accounts/", views.account, name="account"),
    path("accounts/login/", auth_views.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("accounts/logout/", auth_views.LogoutView.as_view(), name="logout"),
    path(
        "accounts/password/",
        auth_views.PasswordChangeView.as_view(
            template_name="form.html", success_url=reverse_lazy("account"), extra_context={"submit": "Change password"}
        ),
        name="change-password",
    ),
]
