from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from audits.market_checks.models import VERDICTS, Finding, Outcome, Review, Run
from audits.market_checks.selectors import MOST_AT_ONCE, STATES
from audits.market_checks.services.reviewing import INQUIRY
from compliance.evidence.api.documents import ScanField
from compliance.imports.serializers import ImportRemarkSerializer, TableFileSerializer
from compliance.web.api.fields import IdField, TextField

_RESULT = {
    "id": "B4",
    "row": 5,
    "verdict": "difference",
    "limit": "-150.00",
    "missing": [],
    "section": "39.6.1.4",
    "working": ["The Energy Bid of -$175.00 is below the minimum of -$150.00."],
    "rules": ["energy-below-floor"],
    "edition": "The later edition of Section 39",
    "cautions": [],
}


def _object(example: dict[str, Any], **options: Any) -> serializers.DictField:
    described = extend_schema_field({"type": "object", "example": example})(
        type("Object", (serializers.DictField,), {})
    )
    field: serializers.DictField = described(**options)
    return field


class CheckFieldSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    type = serializers.CharField()
    holds = serializers.CharField(help_text="The type, unit and limits, in words.")
    choices = serializers.ListField(child=serializers.CharField())
    help = serializers.CharField()


class CheckColumnSerializer(CheckFieldSerializer):
    aliases = serializers.ListField(child=serializers.CharField(), help_text="Other headings that are accepted.")

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"required": serializers.BooleanField()}  # a serializer has its own `required`


class CheckSettingSerializer(CheckFieldSerializer):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"default": serializers.CharField(allow_null=True)}


class CheckSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField()
    topic = serializers.CharField()
    section = serializers.CharField()
    description = serializers.CharField()
    what_if = serializers.BooleanField(default=False, help_text="It applies a proposal, so no row is a finding.")
    columns = CheckColumnSerializer(many=True)
    settings = CheckSettingSerializer(many=True)
    outputs = CheckFieldSerializer(many=True)
    totals = CheckFieldSerializer(many=True)


class CheckFileSerializer(TableFileSerializer):
    check = serializers.CharField(max_length=60)
    edition = serializers.CharField(required=False, max_length=60, help_text="Short for `set` with edition=NAME.")
    set = serializers.ListField(
        child=serializers.CharField(max_length=200), required=False, help_text="A setting, as NAME=VALUE. Repeat it."
    )


class ScreenSerializer(CheckFileSerializer):
    findings_only = serializers.BooleanField(default=False, help_text="Leave out the rows that need no attention.")


class StartRunSerializer(CheckFileSerializer):
    coordinator = serializers.CharField(required=False, max_length=40, help_text="If you act for several.")


class _Rows(serializers.Serializer[Any]):
    rows = serializers.ListField(child=_object(_RESULT))
    format = serializers.IntegerField()
    check = serializers.CharField()
    settings = _object({"edition": "later"})


class _Summary(serializers.Serializer[Any]):
    counts = _object({"compliant": 4, "difference": 2, "lead": 1, "computed": 0, "not_judged": 1})
    totals = serializers.ListField(child=_object({"month": "2025-07", "charges": "1200.00"}))
    packs = serializers.ListField(child=_object({"pack": "bid_limits", "version": 2, "edition": _RESULT["edition"]}))
    cautions = serializers.ListField(
        child=serializers.CharField(), help_text="Known amendments that some rows rest on."
    )


class ScreeningSerializer(_Rows, _Summary):
    skipped = ImportRemarkSerializer(many=True)
    skipped_count = serializers.IntegerField()
    notes = serializers.ListField(child=serializers.CharField())


class RunOutcomeSerializer(_Summary, serializers.ModelSerializer[Outcome]):
    remarks = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Outcome
        fields = [
            "counts", "totals", "packs", "cautions", "remarks", "finished_at", "errors", "error_count", "kept",
            "digest",
        ]  # fmt: skip

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"errors": ImportRemarkSerializer(many=True)}  # a serializer has its own `errors`


class RunSerializer(serializers.ModelSerializer[Run]):
    check = serializers.CharField(source="check_name")
    status = serializers.ChoiceField(Run.Status.choices)
    scan = ScanField()
    settings = _object({"edition": "later"})
    coordinator = serializers.CharField(source="coordinator.code", default=None, allow_null=True)
    started_by = serializers.CharField(source="started_by.username")
    outcome = RunOutcomeSerializer(allow_null=True, help_text="Null until it has finished or failed.")

    class Meta:
        model = Run
        fields = [
            "id", "check", "status", "scan", "settings", "coordinator", "started_by", "outcome", "filename", "sha256",
            "size", "started_at", "percent",
        ]  # fmt: skip


class FindingReviewSerializer(serializers.ModelSerializer[Review]):
    decided_by = serializers.CharField(source="decided_by.username")

    class Meta:
        model = Review
        fields = ["decided_by", "decision", "reason", "decided_at", "case"]


class CheckFindingSerializer(serializers.ModelSerializer[Finding]):
    verdict = serializers.ChoiceField(VERDICTS)
    state = serializers.ChoiceField(STATES, allow_blank=True, help_text="Empty if it needs no review.")
    result = _object(_RESULT, help_text="As `screen --json` prints it.")
    inputs = _object({"trading_day": "2025-07-15", "product": "energy", "price": "-175.00"})
    reviews = FindingReviewSerializer(many=True)

    class Meta:
        model = Finding
        fields = ["id", "verdict", "state", "result", "inputs", "reviews", "coordinator", "resource", "run"]


class ChosenFindingsSerializer(serializers.Serializer[Any]):
    findings = serializers.ListField(child=IdField(), min_length=1, max_length=MOST_AT_ONCE)


class DismissalSerializer(ChosenFindingsSerializer):
    reason = TextField()


class CaseFromFindingsSerializer(ChosenFindingsSerializer):
    kind = serializers.CharField(default=INQUIRY, max_length=60)
    coordinator = serializers.CharField(required=False, max_length=40, help_text="By default, that of the findings.")
    resource = serializers.CharField(
        required=False, allow_null=True, max_length=200, help_text="By default, that of the findings. Null for none."
    )
    opening = _object(
        {"grounds": "Bids below the floor."},
        required=False,
        help_text="The fields that the kind's opening takes. An inquiry's `grounds` default to the findings' working.",
    )


class ExportSerializer(serializers.Serializer[Any]):
    export = serializers.ChoiceField(["csv", "xlsx"], default="csv")
