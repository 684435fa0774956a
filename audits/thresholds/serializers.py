from decimal import Decimal
from typing import Any

from rest_framework import serializers

from audits.thresholds import models
from audits.thresholds.choices import Market
from audits.thresholds.forms import MOST_FUTURES
from compliance.rulebook.api.calculations import StepSerializer
from compliance.web.api.fields import InstantField, MoneyField, PriceField, TextField

_COMMON = ("id", "effective_at", "reason", "recorded_at", "recorded_by")  # to every condition


class ResourceLevelsQuery(serializers.Serializer[Any]):
    day = serializers.DateField(help_text="The Trading Day.")
    market = serializers.ChoiceField(Market.choices)
    at = InstantField(required=False, help_text="Apply the conditions in effect then. The default is now.")
    known_at = InstantField(required=False, help_text="Leave out whatever was recorded later.")
    off_peak = serializers.BooleanField(default=False, help_text="For off-peak hours. Only the LMP option differs.")


class RevisionSerializer(serializers.Serializer[Any]):
    request = serializers.IntegerField()
    bid_type = serializers.CharField(source="approved.bid_type")
    segment = serializers.IntegerField(source="approved.segment")
    configuration = serializers.CharField(source="approved.configuration")
    amount = MoneyField(source="approved.amount")
    applies_from = serializers.DateTimeField()


class ResourceLevelsSerializer(serializers.Serializer[Any]):
    resource = serializers.CharField()
    region = serializers.CharField()
    index_day = serializers.DateField(allow_null=True, help_text="The day of the gas index used.")
    commodity_price = serializers.DecimalField(None, None, allow_null=True)
    transport = serializers.DecimalField(None, None)
    delivered_price = serializers.DecimalField(None, None, allow_null=True)
    levels = serializers.ListField(child=serializers.DictField(), help_text="Each with its working and trace.")
    gaps = serializers.ListField(child=serializers.CharField(), help_text="Why a level is absent.")
    cautions = serializers.ListField(child=serializers.CharField(), help_text="Later amendments of what they rest on.")
    revisions = RevisionSerializer(many=True, help_text="The approved automated requests that set a level.")
    coming_revisions = RevisionSerializer(many=True, help_text="Those whose first Trading Hour is still to come.")
    trace = StepSerializer(many=True)
    inputs = serializers.DictField(
        help_text="The `levels` command gives the same result from these. Only audit staff get dispatches."
    )


class LevelChangeSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    bid_type = serializers.CharField()
    level_before = serializers.DecimalField(None, None, allow_null=True)
    level_after = serializers.DecimalField(None, None, allow_null=True)
    threshold_before = serializers.DecimalField(None, None, allow_null=True)
    threshold_after = serializers.DecimalField(None, None, allow_null=True)


class MovedLevelsSerializer(serializers.Serializer[Any]):
    resource = serializers.CharField(source="resource.resource_id")
    market = serializers.ChoiceField(Market.choices)
    levels = LevelChangeSerializer(many=True)


class ConditionEffectSerializer(serializers.Serializer[Any]):
    trading_day = serializers.DateField(help_text="The first that the entry covers.")
    concerned = serializers.IntegerField(help_text="How many resources it could move.")
    tried = serializers.IntegerField(help_text="How many of those were priced before and after.")
    unpriced = serializers.IntegerField(help_text="How many of those tried lack the data to be priced.")
    moved = MovedLevelsSerializer(many=True)


class ConditionSerializer(serializers.ModelSerializer[Any]):
    effective_at = InstantField(required=False, help_text="The default is now.")
    reason = TextField()
    recorded_at = serializers.DateTimeField(read_only=True)
    recorded_by = serializers.CharField(source="recorded_by.username", read_only=True)


class IndexMarkSerializer(ConditionSerializer):
    no_index = serializers.BooleanField(default=True, help_text="False takes a mark back.")

    class Meta:
        model = models.IndexMark
        fields = [*_COMMON, "no_index", "trading_day", "region"]


class WithdrawalSerializer(ConditionSerializer):
    class Meta:
        model = models.SameDayUpdate
        fields = ["region", "trading_day", "reason", "effective_at", "recorded_at", "recorded_by"]


class SameDayUpdateSerializer(ConditionSerializer):
    exchange_price = PriceField(required=False, allow_null=True, help_text="Volume-weighted, without transport.")
    hydro_bids = serializers.ListField(child=serializers.DictField(), read_only=True)
    trace = StepSerializer(many=True, read_only=True)

    class Meta:
        model = models.SameDayUpdate
        fields = [
            *_COMMON, "exchange_price", "hydro_bids", "trace",
            "trading_day", "region", "price", "previous_price", "manual_price", "unweighted_requests", "rule_set",
        ]  # fmt: skip
        read_only_fields = ["price", "previous_price", "manual_price", "unweighted_requests"]


class PersistentAdjustmentSerializer(ConditionSerializer):
    resource = serializers.CharField(help_text="Its resource ID.")

    class Meta:
        model = models.PersistentAdjustment
        fields = [*_COMMON, "resource", "points", "starts", "ends"]


class MondayLiquiditySerializer(ConditionSerializer):
    class Meta:
        model = models.MondayLiquidity
        fields = [*_COMMON, "trading_day", "region", "average_volume", "transactions"]
        extra_kwargs = {"average_volume": {"min_value": Decimal(0)}, "transactions": {"max_value": 10**6}}


class TurbineHeatRateSerializer(ConditionSerializer):
    class Meta:
        model = models.TurbineHeatRate
        fields = [*_COMMON, "starts", "btu_per_kwh"]


class HubPriceSerializer(ConditionSerializer):
    monthly_futures = serializers.ListField(child=PriceField(), max_length=MOST_FUTURES, help_text="Next month first.")

    class Meta:
        model = models.HubPrice
        fields = [*_COMMON, "monthly_futures", "hub", "starts", "day_ahead", "balance_of_month"]
