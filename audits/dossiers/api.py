from typing import Any, get_args

from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from audits.cases.api.cases import CaseSteps
from audits.dossiers.format import Copy
from audits.dossiers.views import download
from compliance.web.api.fields import validated
from compliance.web.views import user_of


class CopyQuery(serializers.Serializer[Any]):
    copy = serializers.ChoiceField(
        get_args(Copy), required=False, help_text="The default is the fullest that you may have."
    )


class DossierViewSet(CaseSteps):
    @extend_schema(parameters=[CopyQuery], responses={(200, "application/zip"): bytes})
    @action(detail=True)
    def dossier(self, request: Request, pk: str) -> FileResponse:
        """The case as one signed zip, for `verify_dossier`. Only audit staff may have the full copy."""
        return download(self.case, user_of(request), validated(CopyQuery, request.query_params).get("copy"))
