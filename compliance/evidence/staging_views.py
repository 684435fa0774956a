from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_POST

from compliance.evidence import services, staging
from compliance.web.statuses import status_of
from rules.errors import InputError


@require_POST
def stage_file(request: HttpRequest) -> JsonResponse:
    """Takes a file while its form is still being filled in. The form then carries the ticket."""
    try:
        file = request.FILES.get("file")
        if file is None or not file.size:
            raise InputError("The file is empty.")
        services.check_file(file)
        return JsonResponse({"ticket": staging.stage(file)})
    except InputError as error:
        return JsonResponse({"problem": str(error)}, status=status_of(error))
