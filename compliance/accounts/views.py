from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods
from knox.models import AuthToken

from compliance.accounts import services
from compliance.web.views import user_of


@never_cache
@require_http_methods(["GET", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user, new_token = user_of(request), None
    if "revoke" in request.POST:
        services.revoke_token(user, request.POST["revoke"])
        messages.success(request, "The token is revoked.")
        return redirect("account")
    if request.method == "POST":
        new_token = services.issue_token(user)
    tokens = AuthToken.objects.filter(user=user).order_by("-created")
    return render(request, "accounts/account.html", {"tokens": tokens, "new_token": new_token})
