from http import HTTPStatus

from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_POST

from compliance.evidence import services, staging
from rules.errors import InputError


@require_POST
def stage_file(request: HttpRequest) -> JsonResponse:
    """Takes a file while its form is still being filled in. The form then carries the ticket."""
    try:
        file = request.FILES.get("file")
        if file is None or not file.size:
            raise InputError("The file is empty.")
        services.check_file(file)
    except InputError as error:
        return JsonResponse({"problem": str(error)}, status=HTTPStatus.BAD_REQUEST)
    return JsonResponse({"ticket": staging.stage(file)})
