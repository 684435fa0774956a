from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.readiness.selectors.survey import survey_for
from audits.thresholds.choices import Market
from compliance.arrivals.selectors import alerts_for
from compliance.web.api.fields import validated
from compliance.web.views import user_of
from rules.dates import pacific


class ReadinessQuery(serializers.Serializer[Any]):
    day = serializers.DateField(required=False, help_text="The first of the two Trading Days. The default is today.")
    resource = serializers.CharField(required=False, max_length=64, help_text="One resource's ID, to price in full.")


class _Run(serializers.Serializer[Any]):
    trading_day = serializers.DateField(source="run.day")
    market = serializers.ChoiceField(Market.choices, source="run.market")


class ReadinessTallySerializer(_Run):
    resources = serializers.IntegerField()
    ready = serializers.IntegerField()
    on_earlier_price = serializers.IntegerField(help_text="Of those ready, how many take an earlier day's gas price.")


class ReadinessCauseSerializer(serializers.Serializer[Any]):
    what = serializers.CharField()
    kind = serializers.CharField(help_text="The kind of import that cures it.")
    regions = serializers.ListField(child=serializers.CharField())
    resources = serializers.IntegerField(help_text="How many it holds up.")


class StalePriceSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="The kind of import that cures it.")
    region = serializers.CharField(help_text="Empty for greenhouse gas prices.")
    latest = serializers.DateField(help_text="The last day that has a price.")
    expected = serializers.DateField(help_text="A later day that should have one.")


class ReadinessVerdictSerializer(_Run):
    ready = serializers.BooleanField()
    problem = serializers.CharField(help_text="What a request would be told is missing.")
    index_day = serializers.DateField(allow_null=True, help_text="The day of the gas price used.")
    gaps = serializers.ListField(child=serializers.CharField(), help_text="With `resource`, what single levels lack.")


class ResourceReadinessSerializer(serializers.Serializer[Any]):
    resource = serializers.CharField(source="resource.resource_id")
    ready = serializers.BooleanField(help_text="Whether it is ready in every run.")
    runs = serializers.ListField(
        source="verdicts",
        child=ReadinessVerdictSerializer(allow_null=True),
        help_text="Null for a day on which it is not yours.",
    )


class PriceAlertSerializer(serializers.Serializer[Any]):
    topic = serializers.CharField(help_text="stale, folder, set_aside or oasis.")
    about = serializers.CharField()
    detail = serializers.CharField()
    since = serializers.DateTimeField()


class ReadinessSerializer(serializers.Serializer[Any]):
    runs = ReadinessTallySerializer(many=True)
    causes = ReadinessCauseSerializer(many=True, help_text="The one that holds up most resources comes first.")
    stale = StalePriceSerializer(many=True)
    alerts = PriceAlertSerializer(many=True, help_text="For administrators.")
    resources = ResourceReadinessSerializer(many=True, help_text="Those that cannot be priced come first.")


@extend_schema(parameters=[ReadinessQuery], responses=ReadinessSerializer)
@api_view()
def readiness(request: Request) -> Response:
    """Which resources can be priced today and tomorrow, and what the rest lack. A coordinator gets its own."""
    query, user, now = validated(ReadinessQuery, request.query_params), user_of(request), timezone.now()
    day = query.get("day") or pacific.day_of(now)
    survey = survey_for(user, day, now, query.get("resource", ""))
    answer = {
        "runs": list(survey.tallies),
        "causes": survey.causes,
        "stale": survey.stale,
        "alerts": alerts_for(user),
        "resources": survey.rows,
    }
    return Response(ReadinessSerializer(answer).data)
