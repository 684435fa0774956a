from typing import Any

from rest_framework import serializers

from audits.conduct.models import AdjustmentReturn, Approval, Charge, Distribution
from audits.conduct.services import distributing, meter_data
from compliance.imports.serializers import TableFileSerializer
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import MoneyField, StatedBoolean, TextField

_KINDS = ["penalty", "warning", "referral", "none"]


def _money(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=16, decimal_places=2, **options)


def _cautions(**options: Any) -> serializers.ListField:
    text = "Amendments of Section 37 that were in effect, and that this result does not follow."
    return serializers.ListField(child=serializers.CharField(), default=list, help_text=text, **options)


class SanctionSerializer(serializers.Serializer[Any]):
    sanction = serializers.ChoiceField(_KINDS)
    amount = _money()
    market_adjustment = _money()
    before_tripling = _money(allow_null=True)
    needs_ferc_approval = serializers.BooleanField()
    follows = serializers.ListField(child=serializers.CharField(), help_text="The latest cases counted before it.")
    edition = serializers.CharField()
    cautions = _cautions()
    needs_new_results = serializers.BooleanField(
        default=False, help_text="Of one proposed: the results must be notified again before it is determined."
    )
    working = serializers.ListField(child=serializers.DictField())
    trace = StepSerializer(many=True)


class CaseSanctionSerializer(serializers.Serializer[Any]):
    determined = SanctionSerializer(allow_null=True, help_text="The latest determination, before any appeal.")
    proposed = SanctionSerializer(allow_null=True, help_text="What the rules give now. For audit staff.")
    problem = serializers.CharField(allow_null=True, help_text="Why nothing can be proposed. For audit staff.")


class SanctionDeterminationSerializer(serializers.Serializer[Any]):
    sanction = serializers.ChoiceField(_KINDS, help_text="As proposed.")
    amount = _money(help_text="As proposed.")
    findings = TextField()
    officer = serializers.CharField(max_length=200, help_text="To whom the letter is directed (37.8.8).")


class MeterDataSerializer(TableFileSerializer):
    found_by = serializers.ChoiceField(["coordinator", "caiso"])
    after_reissue = StatedBoolean(help_text="Whether it was discovered after the reissue or recalculation.")
    rerun = StatedBoolean(help_text="Whether CAISO re-runs the Settlement Statement.")
    market = serializers.ChoiceField(list(meter_data.MARKETS), default="DAM", help_text="Whose LMPs price it.")
    node = serializers.CharField(required=False, max_length=200, help_text="For a file without that column.")
    meter = serializers.CharField(required=False, max_length=200, help_text="For a file without that column.")


class GmcTableSerializer(TableFileSerializer):
    year = serializers.IntegerField(min_value=distributing.FIRST_YEAR, max_value=distributing.LAST_YEAR)
    penalties = MoneyField(max_value=distributing.MOST_MONEY, help_text="In the trust account.")
    interest = MoneyField(max_value=distributing.MOST_MONEY)


class SettlementChargeSerializer(serializers.ModelSerializer[Charge]):
    coordinator = serializers.CharField(source="coordinator.code")
    payment_tolled = serializers.BooleanField(help_text="Whether the case is under appeal.")

    class Meta:
        model = Charge
        fields = [
            "id", "coordinator", "payment_tolled", "code", "participant", "amount", "trade_date", "section",
            "description", "recorded_at", "case", "distribution",
        ]  # fmt: skip


class DistributionApprovalSerializer(serializers.ModelSerializer[Approval]):
    class Meta:
        model = Approval
        fields = ["approved_on", "order"]


class ParticipantShareSerializer(serializers.Serializer[Any]):
    participant = serializers.CharField()
    gmc = _money()
    eligible = serializers.BooleanField()
    amount = _money()


class DistributionPaymentSerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField()
    eligible_gmc = _money()
    amount = _money()
    shares = ParticipantShareSerializer(many=True)


class _WorkedOut(serializers.ModelSerializer[Any]):
    edition = serializers.CharField(source="result.edition")
    cautions = _cautions(source="result.cautions")
    working = serializers.ListField(source="result.working", child=serializers.DictField())
    trace = StepSerializer(source="result.trace", many=True)


class DistributionSerializer(_WorkedOut):
    in_trust = _money(source="result.in_trust")
    distributed = _money(source="result.distributed")
    excess = _money(source="result.excess", help_text="Treated under 11.8.5.3(b).")
    payments = DistributionPaymentSerializer(source="result.payments", many=True)
    approval = DistributionApprovalSerializer(allow_null=True)

    class Meta:
        model = Distribution
        fields = [
            "id", "in_trust", "distributed", "excess", "payments", "edition", "cautions", "working", "trace",
            "approval", "year", "prepared_at",
        ]  # fmt: skip


class AffectedShareSerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField()
    participant = serializers.CharField()
    share = serializers.CharField(help_text="As given in the table.")
    loss = _money(allow_null=True)
    amount = _money()


class PreviewedLineSerializer(serializers.Serializer[Any]):
    coordinator = serializers.CharField(source="coordinator.code")
    participant = serializers.CharField()
    amount = _money(help_text="Below zero if paid to the coordinator.")


class AdjustmentReturnSerializer(_WorkedOut):
    adjustment = _money(source="result.adjustment")
    returned = _money(source="result.returned")
    excess = _money(source="result.excess", help_text="Goes with the year's penalties (37.9.4).")
    shares = AffectedShareSerializer(source="result.shares", many=True)

    class Meta:
        model = AdjustmentReturn
        fields = [
            "id", "adjustment", "returned", "excess", "shares", "edition", "cautions", "working", "trace",
            "recorded_at", "case",
        ]  # fmt: skip


class CaseAdjustmentSerializer(serializers.Serializer[Any]):
    adjustment = _money(help_text="The market adjustment that stands.")
    latest = AdjustmentReturnSerializer(allow_null=True)
    outstanding = serializers.BooleanField(help_text="Whether the adjustment differs from the one last returned.")
