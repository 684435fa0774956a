"""The rule book for programs."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.rulebook.lineage import Lineage
from compliance.rulebook.selectors import library
from compliance.web.api.pagination import ranking_view


class RulePeriodSerializer(serializers.Serializer[Any]):
    starts = serializers.DateField(allow_null=True)
    ends = serializers.DateField(allow_null=True, help_text="The last day.")


class RuleVersionSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(source="pack.version")
    docket = serializers.CharField(allow_blank=True)
    effective = serializers.DateField(source="pack.file.effective.starts", allow_null=True)
    sections = serializers.ListField(child=serializers.CharField(), source="amendment.sections", default=list)
    periods = RulePeriodSerializer(many=True, help_text="When it is in force. Empty if later versions overtook it.")
    holds = serializers.ListField(child=serializers.CharField(), help_text="The amendments in it.")


class RuleTextSerializer(RuleVersionSerializer):
    text = serializers.CharField(source="pack.source.text")


class RulePackSerializer(serializers.Serializer[Any]):
    pack = serializers.CharField(source="name")
    title = serializers.SerializerMethodField()
    versions = RuleVersionSerializer(many=True)
    held_back = serializers.SerializerMethodField(help_text="Whether a shipped version waits to be merged.")

    def get_held_back(self, lineage: Lineage) -> bool:
        return lineage.held_back is not None

    def get_title(self, lineage: Lineage) -> str:
        return lineage.current(timezone.localdate()).file.title


@extend_schema(operation_id="rule_packs_list", responses=RulePackSerializer(many=True))
@ranking_view
def packs(request: Request) -> Response:
    """The rule packs, each with the docket and effective date of every version."""
    lineages = [Lineage(name, fresh=False) for name in library(fresh=True).names]
    return Response(RulePackSerializer(lineages, many=True).data)


@extend_schema(responses=RulePackSerializer)
@api_view()
def one_pack(request: Request, pack: str) -> Response:
    """One rule pack's versions."""
    return Response(RulePackSerializer(Lineage.or_404(pack)).data)


@extend_schema(responses=RuleTextSerializer)
@api_view()
def one_version(request: Request, pack: str, version: int) -> Response:
    """A version of a rule pack, with its text."""
    return Response(RuleTextSerializer(Lineage.or_404(pack).numbered(version)).data)
