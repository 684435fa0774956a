from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from compliance.notices import selectors, services
from compliance.notices.filters import NoticeFilter
from compliance.notices.models import Notice
from compliance.web.buttons import pressed
from compliance.web.views import FilteredList


class Inbox(FilteredList[Notice]):
    template_name = "notices/inbox.html"
    filterset_class = NoticeFilter

    def visible(self) -> QuerySet[Notice]:
        return selectors.notices_for(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            unread=selectors.unread_count(self.user), latest=self.visible().first(), **kwargs
        )

    def post(self, request: HttpRequest) -> HttpResponse:
        action, pk = pressed(request, "open", "read", "unread", "read_up_to")
        notice = get_object_or_404(self.visible(), pk=pk)
        # "All" stops at the latest one that the page knew of, so that none is marked unseen.
        chosen = self.visible().filter(pk__lte=pk) if action == "read_up_to" else self.visible().filter(pk=pk)
        services.mark(chosen, read=action != "unread", now=timezone.now())
        if action == "open":
            return redirect(notice.path)
        query = request.GET.copy()
        if query.get("show"):  # the list has shrunk, so its last page may be gone
            query.pop("page", None)
        return redirect(f"{request.path}?{query.urlencode()}".rstrip("?"))
