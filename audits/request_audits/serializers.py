from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from audits.automated_requests.models import AutomatedRequest
from audits.cases.proceedings import Support
from audits.cases.serializers import BarSerializer, EffectSerializer
from audits.request_audits.selectors.readiness import KINDS, Gap
from compliance.evidence.api.documents import DocumentSerializer, PriceLineSerializer
from compliance.evidence.lines import MAX_LINES, PriceLine
from compliance.evidence.models import Document
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import IdField, InstantField, MoneyField, PriceField, Strict, TextField

_FACT: dict[str, Any] = {"required": False, "allow_null": True}


class OpenAuditSerializer(serializers.Serializer[Any]):
    requests = serializers.PrimaryKeyRelatedField(
        queryset=AutomatedRequest.objects.all(), pk_field=IdField(), many=True, allow_empty=False
    )
    message = TextField(required=False, help_text="To the coordinator.")


class ProduceSerializer(serializers.ModelSerializer[Document]):
    receipt = IdField(help_text="Its `id` in the locker.")
    last_gas_day = serializers.DateField(required=False, allow_null=True)

    class Meta:
        model = Document
        fields = ["receipt", "kind", "dated", "time_of_day", "gas_day", "last_gas_day", "price", "excludes_transport"]


class ResponseSerializer(serializers.Serializer[Any]):
    statement = TextField(required=False)


class RequestFactsSerializer(Strict):
    id = IdField()
    claimed_price = PriceField(**_FACT)
    caiso_price = PriceField(**_FACT, help_text="The delivered price behind the resource's Reference Level.")
    recomputed_cost = MoneyField(**_FACT, help_text="The cost at the documented price, with no multiplier.")
    includes_imbalance_penalty = serializers.BooleanField(**_FACT)


class CorrectedLineSerializer(PriceLineSerializer):
    def validate(self, attrs: dict[str, Any]) -> PriceLine:
        return PriceLine(**attrs)


class DocumentFactsSerializer(Strict):
    id = IdField()
    dated = serializers.DateField(**_FACT)
    time_of_day = serializers.TimeField(**_FACT)
    lines = serializers.ListField(
        child=CorrectedLineSerializer(), max_length=MAX_LINES, **_FACT, help_text="In place of all that were stated."
    )
    gas_day = serializers.DateField(**_FACT, help_text="For every line.")
    price = PriceField(**_FACT, help_text="Delivered, for every line.")
    accepted_by_auditor = serializers.BooleanField(**_FACT, help_text="For a document of kind `other`.")
    backed_denied_request = serializers.BooleanField(**_FACT)


class RuledLinkSerializer(Strict):
    request = IdField()
    document = IdField()
    linked = serializers.BooleanField(
        allow_null=True, help_text="Whether the request is tested against the document. Null leaves it to the rules."
    )


class FactsSerializer(serializers.Serializer[Any]):
    requests = RequestFactsSerializer(many=True, required=False)
    documents = DocumentFactsSerializer(many=True, required=False)
    links = RuledLinkSerializer(many=True, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not any(attrs.values()):
            raise serializers.ValidationError("Give facts about at least one of `requests`, `documents` or `links`.")
        links: dict[int, dict[int, bool | None]] = {}
        for link in attrs.pop("links", ()):
            links.setdefault(link["request"], {})[link["document"]] = link["linked"]
        facts = {group: {entry.pop("id"): entry for entry in entries} for group, entries in attrs.items()}
        return {**facts, "links": links}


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
    cautions = serializers.ListField(child=serializers.CharField(), help_text="Later amendments of what it rests on.")


class RequestFindingsSerializer(serializers.Serializer[Any]):
    arithmetic = ArithmeticSerializer()
    request = serializers.IntegerField()
    result = serializers.ChoiceField(["pass", "fail", "needs_review"])
    findings = FindingSerializer(many=True)
    reason = serializers.CharField(help_text="The first reason for the result.")
    relies_on = serializers.ListField(child=serializers.IntegerField(), help_text="The documents that pass, or may.")
    documents = DocumentFindingsSerializer(many=True, help_text="Those that match the request.")


class ReviewSerializer(serializers.Serializer[Any]):
    recommendation = serializers.ChoiceField(["supported", "unsupported", "needs_review"])
    responded = serializers.BooleanField(help_text="While it is false, the review rests on an unfinished record.")
    trace = StepSerializer(many=True)
    requests = RequestFindingsSerializer(many=True)


class DropSerializer(serializers.Serializer[Any]):
    request = IdField()
    reason = TextField(help_text="The coordinator reads this.")


class RewordingSerializer(DropSerializer):
    text = TextField(help_text="The request's reason as it should read.")


class ChosenOutcomeSerializer(Strict):
    request = IdField()
    outcome = serializers.ChoiceField(["supported", "unsupported"])
    reason = TextField(required=False, help_text="For the letter. The default is the first reason for its result.")


class DraftSerializer(serializers.Serializer[Any]):
    outcome = serializers.ChoiceField(
        ["supported", "unsupported"], required=False, help_text="For the whole case. Give this or `outcomes`."
    )
    outcomes = ChosenOutcomeSerializer(many=True, required=False, help_text="A request left out follows its result.")
    reasons = TextField(help_text="The coordinator reads these once the determination is issued.")
    departure_reason = TextField(
        required=False, help_text="Needed if an outcome departs from its result and has no `reason` of its own."
    )

    def validate_outcomes(self, entries: list[dict[str, Any]]) -> dict[int, dict[str, Any]]:
        by_request = {entry["request"]: entry for entry in entries}
        if len(by_request) < len(entries):
            raise serializers.ValidationError("A request is named twice.")
        return by_request


class CountersignatureSerializer(serializers.Serializer[Any]):
    draft = IdField(help_text="The `id` of the draft that you have read.")


class DraftReturnSerializer(CountersignatureSerializer):
    comment = TextField(help_text="What the drafter should change.")


class RequestOutcomeSerializer(serializers.Serializer[Any]):
    request = serializers.IntegerField()
    trading_day = serializers.DateField()
    market = serializers.CharField()
    level = serializers.CharField()
    requested_amount = serializers.CharField()
    outcome = serializers.ChoiceField(
        ["supported", "unsupported"], allow_null=True, help_text="Null if only the whole case was decided."
    )
    reason = serializers.CharField()


class DeterminationSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField(source="event.at")
    outcome = serializers.ChoiceField(["supported", "unsupported"])
    reasons = serializers.CharField(allow_blank=True, help_text="As last corrected.")
    outcomes = RequestOutcomeSerializer(many=True, help_text="Empty in a determination of release 0.1.0.")


class DraftLetterSerializer(serializers.Serializer[Any]):
    draft = serializers.IntegerField(source="draft.pk")
    overtaken = serializers.BooleanField(help_text="The record has changed, so it must be drafted again.")
    consequence = serializers.CharField()
    suspension = BarSerializer(allow_null=True)
    text = serializers.CharField(source="letter.plain", allow_null=True, help_text="The letter, as plain text.")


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


class GapSerializer(serializers.Serializer[Any]):
    missing = serializers.ChoiceField(KINDS, source="kind")
    problem = serializers.CharField()
    remedy = serializers.CharField()
    document = serializers.IntegerField(allow_null=True)
    trading_day = serializers.DateField(allow_null=True)
    receipt = serializers.IntegerField(source="lodgement.pk", allow_null=True, help_text="In the evidence locker.")
    trace = serializers.SerializerMethodField()

    @extend_schema_field(StepSerializer(many=True))
    def get_trace(self, gap: Gap) -> list[dict[str, Any]]:
        return [fired.as_json() for fired in gap.trace]


class RequestSupportSerializer(serializers.Serializer[Any]):
    request = serializers.IntegerField()
    trading_day = serializers.DateField()
    documents = serializers.SerializerMethodField(help_text="Those that could support it, as you describe them.")
    lack = serializers.CharField(allow_blank=True, help_text="Why none does, if none does.")

    def get_documents(self, support: Support) -> list[int]:
        return [document.pk for document in support.documents]


class ResponseCheckSerializer(serializers.Serializer[Any]):
    complete = serializers.BooleanField(help_text="Nothing is seen to be missing. This is no determination.")
    gaps = GapSerializer(many=True)
    requests = RequestSupportSerializer(many=True)


class ResponseReceiptSerializer(serializers.Serializer[Any]):
    reference = serializers.CharField(source="case.reference")
    coordinator = serializers.CharField(source="case.coordinator.code")
    submitted_at = serializers.DateTimeField(source="response.at")
    submitted_by = serializers.CharField(source="response.actor")
    due = serializers.DateField(source="deadline.due")
    in_time = serializers.BooleanField()
    statement = serializers.CharField(allow_blank=True)
    documents = DocumentSerializer(many=True)
    later_documents = DocumentSerializer(many=True, help_text="Added after the response.")
