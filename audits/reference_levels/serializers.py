from typing import Any

from rest_framework import serializers

from audits.automated_requests.models import AutomatedRequest
from audits.cases.serializers import EffectSerializer
from compliance.evidence.models import Document
from compliance.rulebook.api import StepSerializer
from compliance.web.api import IdField, InstantField, MoneyField, PriceField, Strict, TextField

_FACT: dict[str, Any] = {"required": False, "allow_null": True}


class OpenAuditSerializer(serializers.Serializer[Any]):
    requests = serializers.PrimaryKeyRelatedField(
        queryset=AutomatedRequest.objects.all(), pk_field=IdField(), many=True, allow_empty=False
    )
    message = TextField(required=False, help_text="To the coordinator.")


class ProduceSerializer(serializers.ModelSerializer[Document]):
    receipt = IdField(help_text="Its `id` in the locker.")

    class Meta:
        model = Document
        fields = ["receipt", "kind", "dated", "time_of_day", "gas_day", "price", "excludes_transport"]


class ResponseSerializer(serializers.Serializer[Any]):
    statement = TextField(required=False)


class RequestFactsSerializer(Strict):
    id = IdField()
    claimed_price = PriceField(**_FACT)
    caiso_price = PriceField(**_FACT, help_text="The delivered price behind the resource's Reference Level.")
    recomputed_cost = MoneyField(**_FACT, help_text="The cost at the documented price, with no multiplier.")
    includes_imbalance_penalty = serializers.BooleanField(**_FACT)


class DocumentFactsSerializer(Strict):
    id = IdField()
    dated = serializers.DateField(**_FACT)
    time_of_day = serializers.TimeField(**_FACT)
    gas_day = serializers.DateField(**_FACT)
    price = PriceField(**_FACT)
    accepted_by_auditor = serializers.BooleanField(**_FACT, help_text="For a document of kind `other`.")
    backed_denied_request = serializers.BooleanField(**_FACT)


class FactsSerializer(serializers.Serializer[Any]):
    requests = RequestFactsSerializer(many=True, required=False)
    documents = DocumentFactsSerializer(many=True, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not any(attrs.values()):
            raise serializers.ValidationError("Give facts about at least one of the `requests` or `documents`.")
        return {group: {entry.pop("id"): entry for entry in entries} for group, entries in attrs.items()}


class FindingSerializer(StepSerializer):
    test = serializers.CharField()
    title = serializers.CharField()
    result = serializers.ChoiceField(["pass", "fail", "needs_review"])


class DocumentFindingsSerializer(serializers.Serializer[Any]):
    document = serializers.IntegerField()
    result = serializers.ChoiceField(["pass", "fail", "needs_review"])
    findings = FindingSerializer(many=True)


class ArithmeticSerializer(serializers.Serializer[Any]):
    requested_amount = serializers.CharField()
    recomputed_cost = serializers.CharField(allow_null=True)
    excess = serializers.CharField(allow_null=True)
    caiso_price = serializers.CharField(allow_null=True)
    implied_price = serializers.CharField(allow_null=True)
    claimed_price = serializers.CharField(allow_null=True)
    documented_price = serializers.CharField(allow_null=True)
    working = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))
    gap = serializers.CharField(allow_blank=True, help_text="Why the request cannot be recomputed, if it cannot.")


class RequestFindingsSerializer(serializers.Serializer[Any]):
    arithmetic = ArithmeticSerializer()
    request = serializers.IntegerField()
    result = serializers.ChoiceField(["pass", "fail", "needs_review"])
    findings = FindingSerializer(many=True)
    documents = DocumentFindingsSerializer(many=True)


class ReviewSerializer(serializers.Serializer[Any]):
    recommendation = serializers.ChoiceField(["supported", "unsupported", "needs_review"])
    trace = StepSerializer(many=True)
    requests = RequestFindingsSerializer(many=True)


class DraftSerializer(serializers.Serializer[Any]):
    outcome = serializers.ChoiceField(["supported", "unsupported"])
    reasons = TextField(help_text="The coordinator reads these once the determination is issued.")
    departure_reason = TextField(required=False, help_text="Needed unless the outcome is the one recommended.")


class CountersignatureSerializer(serializers.Serializer[Any]):
    draft = IdField(help_text="The `id` of the draft that you have read.")


class AdrRequestSerializer(serializers.Serializer[Any]):
    grounds = TextField(required=False)
    received_at = InstantField(required=False, help_text="Staff only: when the letter was received.")


class AdrTimeSerializer(serializers.Serializer[Any]):
    at = InstantField(required=False, help_text="When ADR ended. The default is now.")


class AdrOutcomeSerializer(AdrTimeSerializer):
    outcome = serializers.ChoiceField(["upheld", "withdrawn", "overturned"])
    award = TextField(required=False)


class AdrPreviewSerializer(serializers.Serializer[Any]):
    upheld = EffectSerializer(many=True)
    withdrawn = EffectSerializer(many=True)
    overturned = EffectSerializer(many=True)
