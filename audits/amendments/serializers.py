from typing import Any, get_args

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from audits.amendments import selectors
from audits.amendments.models import Draft, RequestShift, Review, Shift
from audits.amendments.services import publishing
from compliance.rulebook.api.book import RulePeriodSerializer
from compliance.rulebook.lineage import Lineage
from compliance.web.api.fields import IdField, TextField
from rules.amending import untrusted
from rules.amending.parameters import Proposal
from rules.amending.upkeep import Action, Effect


def _lines(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


class _PackText(serializers.Serializer[Any]):
    text = serializers.CharField(
        required=False, trim_whitespace=False, max_length=untrusted.MAX_BYTES, help_text="The whole pack, in YAML."
    )
    file = serializers.FileField(required=False, help_text="The same, as a file.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if file := attrs.pop("file", None):
            if "text" in attrs:
                raise serializers.ValidationError({"file": "Give `text` or `file`, not both."})
            attrs["text"] = untrusted.decoded(file.read(untrusted.MAX_BYTES + 1))
        return attrs


class NewRuleDraftSerializer(_PackText):
    title = serializers.CharField(max_length=200)
    pack = serializers.CharField(required=False, max_length=60, help_text="Leave it out if the text names it.")
    version = IdField(required=False, help_text="The one drafted on. The default is the one nearest to the text.")
    release = serializers.BooleanField(required=False, help_text="Take in the shipped version that is held back.")


class RuleDraftEditSerializer(_PackText):
    title = serializers.CharField(required=False, max_length=200)
    revision = IdField(required=False, help_text="The one that you edited. If there is a later one, nothing is saved.")
    choices = serializers.DictField(
        child=serializers.ChoiceField(["ours", "theirs"]),
        required=False,
        help_text="By a conflict's key: `ours` if the draft prevails, or `theirs` if what is published does.",
    )


class RuleCheckSerializer(serializers.Serializer[Any]):
    effective = serializers.DateField()


class RulePublicationSerializer(RuleCheckSerializer):
    review = IdField(help_text="The one that you have read. It must be the latest, and for the same date.")
    docket = serializers.CharField(max_length=60)
    confirmed = serializers.BooleanField(default=False, help_text="You have seen all of the review's `to_confirm`.")


class RuleDetailSerializer(serializers.Serializer[Any]):
    term = serializers.CharField(source="label")
    before = serializers.CharField(allow_blank=True)
    after = serializers.CharField(allow_blank=True)


class RuleDifferenceSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    name = serializers.CharField()
    section = serializers.CharField(allow_blank=True)
    change = serializers.ChoiceField(["added", "changed", "removed"])
    details = RuleDetailSerializer(many=True)


class RuleConflictSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    chosen = serializers.CharField(allow_null=True)
    dockets = _lines()
    periods = RulePeriodSerializer(many=True, source="spans")
    differences = RuleDifferenceSerializer(many=True, help_text="`before` is published, and `after` is the draft.")


class PlannedVersionSerializer(RulePeriodSerializer):
    version = serializers.IntegerField(source="number")
    replaces = serializers.IntegerField(allow_null=True)
    holds = _lines(help_text="The dockets of the other amendments in it.")
    differences = RuleDifferenceSerializer(many=True)
    examples = serializers.IntegerField(source="outcome.examples")
    problems = _lines(source="outcome.problems")
    cautions = _lines(source="outcome.cautions")


class RuleReviewSerializer(serializers.ModelSerializer[Review]):
    passes = serializers.BooleanField(source="report.passes")
    problems = _lines(source="report.problems")
    cautions = _lines(source="report.cautions")
    conflicts = RuleConflictSerializer(many=True, source="report.conflicts")
    versions = PlannedVersionSerializer(many=True, source="report.versions")
    to_confirm = _lines(source="report.to_confirm")

    class Meta:
        model = Review
        fields = [
            *("id", "revision", "effective", "checked_at", "passes", "problems", "cautions", "conflicts", "versions"),
            *("to_confirm", "cases", "examined", "requests", "priced", "finished_at"),
        ]


class RuleDraftRowSerializer(serializers.ModelSerializer[Draft]):
    title = serializers.CharField(source="latest.title")
    state = serializers.ChoiceField(["draft", "published", "withdrawn"])
    base_version = serializers.IntegerField(source="base.version", allow_null=True)
    revision = serializers.IntegerField(source="latest.pk")
    docket = serializers.CharField(source="amendment.docket", allow_null=True)
    effective = serializers.DateField(source="amendment.effective", allow_null=True)

    class Meta:
        model = Draft
        fields = ["id", "pack", "title", "state", "base_version", "revision", "docket", "effective"]


class RuleOverlapSerializer(serializers.Serializer[Any]):
    draft = serializers.IntegerField(source="draft.pk")
    conflicts = _lines(source="names")


class RuleDraftSerializer(RuleDraftRowSerializer):
    text = serializers.CharField(source="latest.text")
    proposed_docket = serializers.CharField(source="latest.docket", allow_blank=True, help_text="The drafter's.")
    differences = serializers.SerializerMethodField(help_text="From the version that it was drafted on.")
    faults = serializers.SerializerMethodField(help_text="Why the text cannot be read.")
    overlaps = serializers.SerializerMethodField(help_text="The other open drafts of the pack.")
    review = RuleReviewSerializer(allow_null=True, help_text="Null until it is checked, and after each edit.")
    hindrance = serializers.SerializerMethodField(help_text="Why it cannot be published yet.")

    class Meta(RuleDraftRowSerializer.Meta):
        fields = [
            *RuleDraftRowSerializer.Meta.fields,
            "text",
            "proposed_docket",
            "differences",
            "faults",
            "overlaps",
            "review",
            "hindrance",
        ]

    @extend_schema_field(RuleDifferenceSerializer(many=True))
    def get_differences(self, draft: Draft) -> Any:
        return RuleDifferenceSerializer(selectors.changes_in(draft)[0], many=True).data

    def get_faults(self, draft: Draft) -> list[str]:
        return selectors.changes_in(draft)[1]

    @extend_schema_field(RuleOverlapSerializer(many=True))
    def get_overlaps(self, draft: Draft) -> Any:
        return RuleOverlapSerializer(selectors.overlaps(draft), many=True).data

    def get_hindrance(self, draft: Draft) -> str | None:
        return publishing.hindrance(draft, Lineage(draft.pack)) if draft.state == "draft" else None


class ImpactLineSerializer(serializers.ModelSerializer[Shift]):
    reference = serializers.CharField(source="case.reference")

    class Meta:
        model = Shift
        fields = ["reference", "what", "before", "after"]


class RequestImpactLineSerializer(serializers.ModelSerializer[RequestShift]):
    automated_request = serializers.IntegerField(source="automated_id", allow_null=True)
    manual_request = serializers.IntegerField(source="manual_id", allow_null=True)

    class Meta:
        model = RequestShift
        fields = ["automated_request", "manual_request", "what", "before", "after"]


class ParameterValuesSerializer(RuleCheckSerializer):
    pack = serializers.CharField(max_length=60)
    values = serializers.DictField(help_text="By a parameter's name, its new value. Give a decimal as a string.")


class ExampleAnswerSerializer(serializers.Serializer[Any]):
    action = serializers.ChoiceField(get_args(Action))
    name = serializers.CharField(max_length=200, default="", allow_blank=True, help_text="The example's new name.")


class ParameterDraftSerializer(ParameterValuesSerializer):
    docket = serializers.CharField(max_length=60)
    title = serializers.CharField(max_length=200, required=False, help_text="The default names the change.")
    examples = serializers.DictField(
        child=ExampleAnswerSerializer(), default=dict, help_text="An answer for each `key` in the preview."
    )


class ExampleOptionSerializer(serializers.Serializer[Any]):
    action = serializers.ChoiceField(get_args(Action))
    details = RuleDetailSerializer(many=True, help_text="What it would change in the example's facts.")
    name = serializers.CharField(allow_blank=True, help_text="The name that the example would have by default.")
    needs_name = serializers.BooleanField(help_text="The old name may be untrue. If `name` is empty, give one.")


class AffectedExampleSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    about = serializers.CharField()
    effect = serializers.ChoiceField(get_args(Effect))
    details = RuleDetailSerializer(many=True, help_text="What it says, and what the new values give.")
    options = ExampleOptionSerializer(many=True)


class ParameterPreviewSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(source="pack.version", help_text="The one in force on the effective date.")
    changes = RuleDetailSerializer(many=True, source="values")
    examples = serializers.SerializerMethodField()
    wording = _lines(help_text="Sentences of the pack that spell out an old value, and stay as they are.")

    @extend_schema_field(AffectedExampleSerializer(many=True))
    def get_examples(self, proposal: Proposal) -> Any:
        found = [{"key": key, **vars(example)} for key, example in proposal.examples.items()]
        return AffectedExampleSerializer(found, many=True).data


class CaseShiftSerializer(serializers.Serializer[Any]):
    what = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class PackPreviewSerializer(serializers.Serializer[Any]):
    pack = serializers.CharField(source="digest", help_text="The SHA-256 of the current rules.")
    shifts = CaseShiftSerializer(many=True, help_text="What would change in this case.")
    differences = RuleDifferenceSerializer(many=True, help_text="What the current rules say that the case's do not.")


class PackChangeSerializer(serializers.Serializer[Any]):
    reason = TextField(help_text="The coordinator reads this.")
    pack = serializers.CharField(required=False, help_text="From the preview. If it is out of date, nothing is moved.")
