from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from audits.correspondence import selectors, services
from audits.correspondence.models import CalendarFeed, Letter
from compliance.accounts.models import User
from compliance.evidence.services import serving
from compliance.web.buttons import pressed
from compliance.web.views import PAGE_SIZE, user_of


@require_safe
def letter(request: HttpRequest, pk: int) -> FileResponse:
    return download(get_object_or_404(selectors.letters_for(user_of(request), timezone.now()), pk=pk), user_of(request))


def download(letter: Letter, user: User) -> FileResponse:
    """Answer with the letter's PDF. The caller has checked that the user may see it."""
    return serving.download(letter, of=letter.case, by=user, content_type="application/pdf")


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def calendar_feed(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if "revoke" in request.POST:
        services.revoke_feed(user)
        messages.success(request, "The feed is revoked. Its address no longer works.")
        return redirect("calendar-feed")
    address = services.issue_feed(user, timezone.now()) if request.method == "POST" else None
    feed = CalendarFeed.objects.filter(user=user).first()
    return render(request, "correspondence/feed.html", {"feed": feed, "address": address})


@login_not_required
@never_cache
@require_safe
def calendar_file(request: HttpRequest, secret: str) -> HttpResponse:
    from audits.correspondence.feed import feed_of  # icalendar is slow to import

    feed = get_object_or_404(CalendarFeed, digest=services.feed_digest(secret), user__is_active=True)
    return HttpResponse(feed_of(feed.user, timezone.now()), content_type="text/calendar; charset=utf-8")


@require_http_methods(["GET", "HEAD", "POST"])
def deliveries(request: HttpRequest) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    failing = {"mail": selectors.failing_mail(user), "webhook": selectors.failing_webhooks(user)}
    if request.method == "POST":
        if "all" in request.POST:
            found, action = sum(services.retry(items, now) for items in failing.values()), "all"
        else:
            action, pk = pressed(request, *failing, "stop")
            if action == "stop":
                found = services.stop_mailing(selectors.failing_mail(user).filter(pk=pk))
            else:
                found = services.retry(failing[action].filter(pk=pk), now)
        done = "That mail will not be tried again." if action == "stop" else "Trying again. Reload for the result."
        messages.success(request, done if found else "That is no longer failing.")
        return redirect("deliveries")
    sections = [
        {
            "kind": kind,
            "count": items.count(),
            "rows": [selectors.failure_of(item, user) for item in items[:PAGE_SIZE]],  # type: ignore[arg-type]
        }
        for kind, items in failing.items()
    ]
    context = {"sections": sections, "total": selectors.failing_deliveries()}
    return render(request, "correspondence/deliveries.html", context)
