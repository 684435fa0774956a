from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from compliance.master_file import presentation, selectors
from compliance.web.views import user_of


def cost_data(request: HttpRequest, pk: int) -> HttpResponse:
    today = timezone.localdate()
    resource, versions = selectors.history_for(user_of(request), pk, today)
    current = selectors.cost_data_on(resource, today)
    shown = current if current in versions else next(iter(versions), None)
    if (asked := request.GET.get("version")) and not (shown := {str(each.pk): each for each in versions}.get(asked)):
        raise Http404("You can see no such version.")
    context = {
        "resource": resource,
        "versions": versions,
        "uncorrected": {each.starts: each for each in reversed(versions)}.values(),
        "current": current,
        "shown": shown,
        "sections": presentation.sections(shown.resource_data) if shown else [],
    }
    return render(request, "master_file/cost_data.html", context)
