from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audits.cases.serializers import AssessedCaseSerializer, PlainStepSerializer, described_step
from audits.cases.services import opening
from audits.cases.step_fields import serializer_for
from compliance.accounts.access import acting_coordinator
from compliance.registry.selectors import coordinator_coded, resource_named
from compliance.rulebook.selectors import kinds_in_force
from compliance.web.api.fields import validated
from compliance.web.views import user_of
from rules.engine.pack import Pack
from rules.engine.standard import OPENED
from rules.procedure.standing import check_role

_OPENING = {"type": "object", "example": {"resource": "EXAMPLE_1_CT2"}}


class CaseKindSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    title = serializers.CharField()
    resource = serializers.ChoiceField(["required", "optional", "none"])
    opened_by = serializers.ListField(child=serializers.CharField())
    opening = PlainStepSerializer(allow_null=True, help_text="Null for a kind with a route of its own.")


class CaseKindViewSet(viewsets.ViewSet):
    lookup_field = "kind"
    lookup_value_regex = "[a-z0-9_]+"

    @extend_schema(responses=CaseKindSerializer(many=True))
    def list(self, request: Request) -> Response:
        """The kinds of case, who may open each, and the fields that opening it takes."""
        found = [_described(pack) for pack in kinds_in_force(timezone.localdate())]
        return Response(CaseKindSerializer(found, many=True).data)

    @extend_schema(request={"application/json": _OPENING}, responses={201: AssessedCaseSerializer})
    @action(detail=True, methods=["post"])
    def open(self, request: Request, kind: str) -> Response:
        """Open a case. Send `coordinator`, `resource` or both, beside the fields that its kind takes."""
        user, pack = user_of(request), opening.plain_kind(kind, timezone.localdate())
        check_role(pack, OPENED, user.role)
        names = {name: serializers.CharField(required=False, allow_null=True) for name in ("coordinator", "resource")}
        data = validated(serializer_for(pack.procedure.events[OPENED], user, **names), request.data)
        code, resource_id, at = (data.pop(name, None) for name in (*names, "at"))
        named = acting_coordinator(user, code) if user.is_coordinator else code and coordinator_coded(code)
        resource = resource_named(resource_id) if resource_id else None
        case = opening.open_plain(pack, named or None, resource, by=user, data=data, at=at)
        return Response(AssessedCaseSerializer(case).data, status.HTTP_201_CREATED)


def _described(pack: Pack) -> dict[str, Any]:
    spec = pack.procedure.events[OPENED]
    about = {"kind": pack.name, "title": pack.file.title, "resource": pack.procedure.resource}
    return {**about, "opened_by": spec.by, "opening": described_step(OPENED, spec) if spec.action else None}
