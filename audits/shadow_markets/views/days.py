"""Uploading a market day, and asking for a run of it."""

import io
from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from rest_framework.request import Request

from audits.shadow_markets.forms import RunForm, UploadForm
from audits.shadow_markets.selectors import lookups
from audits.shadow_markets.services import runs, uploading
from compliance.evidence.services import serving
from compliance.market_days.writing import write_template
from compliance.web.views import ServiceForm, paging, user_of
from rules.files.source import MAX_FILE_BYTES

_LATEST_RUNS = 10


def day_list(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    context = {"runs": lookups.runs_for(user)[:_LATEST_RUNS], **paging(request, lookups.days_for(user))}
    return render(request, "shadow_markets/days.html", context)


class Upload(ServiceForm):
    template_name = "shadow_markets/upload.html"
    form_class = UploadForm
    title, submit = "Upload a market day", "Upload"
    max_file_bytes = MAX_FILE_BYTES

    def prepare(self) -> None:
        lookups.require_staff(self.user)

    def perform(self, data: dict[str, Any]) -> str:
        return uploading.upload(data.pop("file"), by=self.user, **data).get_absolute_url()


def template(request: HttpRequest) -> FileResponse:
    """Send a blank workbook, with a sheet that explains its tables."""
    lookups.require_staff(user_of(request))
    write_template(file := io.BytesIO())
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename="market-day.xlsx")


class DayPage(ServiceForm):
    template_name = "shadow_markets/day.html"
    form_class = RunForm

    def prepare(self) -> None:
        self.day = get_object_or_404(lookups.days_for(self.user), pk=self.kwargs["pk"])
        self.title = str(self.day)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = paging(self.request, lookups.runs_for(self.user).filter(day=self.day))
        return super().get_context_data(day=self.day, runs=page["page_obj"], **page, **kwargs)

    def perform(self, data: dict[str, Any]) -> str:
        return runs.start(self.day, by=self.user, **data).get_absolute_url()


def day_file(request: HttpRequest | Request, pk: int | str, original: int | str | None = None) -> FileResponse:
    """Send a market day as it was read, or one of the files that it was read from."""
    day = get_object_or_404(lookups.days_for(user := user_of(request)), pk=pk)
    file = day if original is None else get_object_or_404(day.originals, pk=original)
    return serving.download(file, of=f"market day {day.pk}", by=user)
