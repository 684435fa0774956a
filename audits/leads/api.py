from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.selectors.lookups import case_for
from audits.leads.selectors.leads import leads_in
from audits.request_audits.selectors.audited import KIND
from compliance.web.views import user_of


class RepeatedDocumentSerializer(serializers.Serializer[Any]):
    document = serializers.IntegerField(source="document.pk")
    filename = serializers.CharField(source="document.filename")
    case = serializers.IntegerField(source="case.pk", allow_null=True)
    manual_request = serializers.IntegerField(source="manual_request.pk", allow_null=True)


class ObservationSerializer(serializers.Serializer[Any]):
    screen = serializers.CharField(help_text="`file_dates`, `near_repeat`, `denied_repeat`, `hub` or `index`.")
    title = serializers.CharField(help_text="What the screen looks for.")
    rule = serializers.CharField(source="fired.rule")
    section = serializers.CharField(source="fired.section")
    because = serializers.CharField(source="fired.because", help_text="What was seen, or why nothing could be.")
    innocent_explanations = serializers.CharField(allow_null=True, help_text="Given for a lead.")
    requests = serializers.ListField(child=serializers.IntegerField(), help_text="Empty for a repeat.")
    other = RepeatedDocumentSerializer(allow_null=True, help_text="The document that it nearly repeats.")


class DocumentLeadsSerializer(serializers.Serializer[Any]):
    document = serializers.IntegerField(source="document.pk")
    filename = serializers.CharField(source="document.filename")
    leads = ObservationSerializer(many=True)
    not_checked = ObservationSerializer(many=True)
    nothing_seen = ObservationSerializer(many=True)


class CaseLeadsSerializer(serializers.Serializer[Any]):
    documents = DocumentLeadsSerializer(
        many=True, help_text="All that are current, but calculations and quarantined files."
    )


@extend_schema(responses=CaseLeadsSerializer)
@api_view()
def leads(request: Request, id: int) -> Response:
    """Reasons to look twice at an audit's documents (audit staff). A lead is not a finding, and changes no result."""
    user = user_of(request)
    return Response(CaseLeadsSerializer({"documents": leads_in(user, case_for(user, id, KIND))}).data)
