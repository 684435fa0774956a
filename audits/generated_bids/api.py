from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.generated_bids.selectors import generated_bid_for
from audits.thresholds.selectors.lookups import resource_to_price
from compliance.prices.models import CODE_LENGTH
from compliance.rulebook.api.calculations import StepSerializer
from compliance.rulebook.selectors import current_calendar, library
from compliance.web.api.fields import parsed
from compliance.web.views import user_of
from rules.costs.fields import Market
from rules.engine.values import Day
from rules.files.source import Model
from rules.generated_bids.building import generated_bid
from rules.generated_bids.inputs import GeneratedBidFile, Obligation


class ResourceObligation(Model):
    """What a stored resource owed and bid on a day."""

    trading_day: Day
    market: Market
    obligation: Obligation
    intertie: str = Field(default="", max_length=CODE_LENGTH)  # for the LMP-based option: the node of the stored LMPs
    off_peak: bool = False  # take the off-peak Default Energy Bid; only the LMP option differs


class GeneratedPeriodSerializer(serializers.Serializer[Any]):
    first_hour = serializers.IntegerField()
    last_hour = serializers.IntegerField()
    start = serializers.DateTimeField()
    end = serializers.DateTimeField()
    generated_mw = serializers.DecimalField(None, None, allow_null=True)
    bid = serializers.ListField(
        child=serializers.DictField(),
        help_text="Each has `title`, `bid_type`, `price`, `configuration`, `from_mw` and `to_mw`.",
    )
    gaps = serializers.ListField(child=serializers.CharField(), help_text="Why the bid cannot be worked out.")
    working = serializers.ListField(child=serializers.DictField())
    trace = StepSerializer(many=True)


class GeneratedBidSerializer(serializers.Serializer[Any]):
    resource_type = serializers.CharField()
    periods = GeneratedPeriodSerializer(many=True, help_text="Consecutive hours that are alike.")
    cautions = serializers.ListField(child=serializers.CharField())


@extend_schema(request=GeneratedBidFile, responses=GeneratedBidSerializer)
@api_view(["POST"])
def from_file(request: Request) -> Response:
    """One resource's Generated Bids, in the format of the `generated_bid` command. Stores nothing."""
    return Response(generated_bid(parsed(GeneratedBidFile, request.data), library(), current_calendar()).as_json())


@extend_schema(request=ResourceObligation, responses=GeneratedBidSerializer)
@api_view(["POST"])
def of_resource(request: Request, pk: int) -> Response:
    """A resource's Generated Bids from stored data (audit staff, and its coordinator on that day). Stores nothing."""
    asked = parsed(ResourceObligation, request.data)
    resource = resource_to_price(user_of(request), pk, asked.trading_day)
    terms = asked.trading_day, asked.market, asked.obligation
    bid = generated_bid_for(resource, *terms, at=timezone.now(), intertie=asked.intertie, off_peak=asked.off_peak)
    return Response(bid.as_json())
