"""The API twin of the `clear` command. Its sender waits, so its days are small and its time is short."""

import json
from typing import Any, get_args

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.shadow_markets.services import at_once
from compliance.web.api.fields import parsed, validated
from rules.files.source import Source
from rules.markets.day import MarketDay
from rules.markets.matpower import Convention
from rules.markets.periods import first_hours
from rules.markets.reading import read_day
from rules.markets.result import DEFAULT_GAP


class ClearQuery(serializers.Serializer[Any]):
    hours = serializers.IntegerField(required=False, min_value=1, max_value=10_000, help_text="Keep the first so many.")
    gap = serializers.FloatField(default=DEFAULT_GAP, min_value=0, max_value=0.5, help_text="A fraction; 0 is exact.")
    convention = serializers.ChoiceField(
        get_args(Convention), default="matpower", help_text="How to read a MATPOWER branch."
    )


class ClearedSerializer(serializers.Serializer[Any]):
    statement = serializers.CharField()
    status = serializers.CharField(help_text="`optimal`, `within_gap`, or `stopped` at the time limit.")
    objective = serializers.CharField(help_text="The schedule's bid cost.")
    bound = serializers.CharField(help_text="Its proven floor.")
    gap = serializers.CharField()
    penalty_cost = serializers.CharField()
    schedule = serializers.ListField(child=serializers.DictField())
    lmps = serializers.ListField(child=serializers.DictField())
    lap_prices = serializers.ListField(child=serializers.DictField())
    reserve_prices = serializers.ListField(child=serializers.DictField())
    constraints = serializers.ListField(child=serializers.DictField())
    relaxations = serializers.ListField(child=serializers.DictField())
    notes = serializers.ListField(child=serializers.CharField())
    solver = serializers.CharField()


@extend_schema(parameters=[ClearQuery], request={"application/json": OpenApiTypes.OBJECT}, responses=ClearedSerializer)
@api_view(["POST"])
def clear(request: Request) -> Response:
    """A shadow market on a small day, in the formats of the `clear` command. Stores nothing.

    The body is a market day, a PGLib-UC case, or `{"matpower": TEXT}` with the text of a MATPOWER case.
    The service clears one such day at a time, and answers 429 meanwhile.
    """
    query = validated(ClearQuery, request.query_params)
    day = _day(request.data, query["convention"])
    day = first_hours(day, query["hours"]) if "hours" in query else day
    return Response(at_once.clear(day, query["gap"]))


def _day(body: Any, convention: Convention) -> MarketDay:
    if isinstance(body, dict) and isinstance(body.get("matpower"), str):
        return read_day(Source("body.m", body["matpower"]), convention=convention)
    if isinstance(body, dict) and "thermal_generators" in body:
        return read_day(Source("body.json", json.dumps(body, default=str)))
    return parsed(MarketDay, body)
