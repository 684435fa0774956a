from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST, require_safe

from compliance.evidence import description_tables
from compliance.evidence.services import intake, staging, unpacking
from compliance.imports.tables.columns import template
from compliance.web import exports, statuses
from rules.errors import InputError


@require_POST
def stage_file(request: HttpRequest) -> JsonResponse:
    """Takes a file while its form is still being filled in. The form then carries the ticket.

    A zip is answered with a ticket for each file in it.
    """
    try:
        file = request.FILES.get("file")
        if file is None or not file.size:
            raise InputError("The file is empty.")
        if unpacking.is_zip(file):
            staged = intake.stage_zip(file)
            files = [{"name": name, "ticket": ticket} for name, ticket in staged.files]
            said = {"notes": staged.notes, "problems": list(map(str, staged.problems)), "warnings": staged.warnings}
            return JsonResponse({"files": files, **said})
        intake.check_file(file)
        return JsonResponse({"ticket": staging.stage(file), "warnings": intake.warnings_of(file)})
    except InputError as error:
        return JsonResponse({"problem": str(error)}, status=statuses.status_of(error))


@require_safe
def descriptions_template(request: HttpRequest) -> HttpResponse:
    return exports.text_download(template(description_tables.COLUMNS), "descriptions.csv")
