"""The API twins of the commands that need no database. They use the service's calendar."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.rulebook.selectors import current_calendar, library
from compliance.web.api.fields import parsed, validated
from rules.audit.review_file import ReviewFile, review_file
from rules.costs.inputs import LevelsFile
from rules.costs.levels import reference_levels
from rules.procedure.casefile import CaseFile, assess_file


class StepSerializer(serializers.Serializer[Any]):
    rule = serializers.CharField()
    section = serializers.CharField()
    because = serializers.CharField()
    facts = serializers.DictField()
    reading = serializers.CharField(allow_null=True)


class DeadlineQuery(serializers.Serializer[Any]):
    date = serializers.DateField(help_text="Day 0.")
    days = serializers.IntegerField(min_value=0, max_value=10_000, help_text="Business Days.")


class DueDateSerializer(serializers.Serializer[Any]):
    due = serializers.DateField()


class AssessmentsSerializer(serializers.Serializer[Any]):
    cases = serializers.ListField(child=serializers.DictField())


class FileReviewSerializer(serializers.Serializer[Any]):
    recommendation = serializers.CharField(help_text="`supported`, `unsupported` or `needs_review`.")
    requests = serializers.ListField(
        child=serializers.DictField(),
        help_text="Each has `id`, `result`, `relies_on`, `reason`, `findings`, `documents`.",
    )
    trace = StepSerializer(many=True)


class LevelsQuery(serializers.Serializer[Any]):
    working = serializers.BooleanField(default=False, help_text="Add each level's working and trace.")


class LevelsSerializer(serializers.Serializer[Any]):
    start_up = serializers.ListField(child=serializers.DictField(), required=False)
    minimum_load = serializers.DictField(required=False)
    energy = serializers.ListField(child=serializers.DictField(), required=False)
    configurations = serializers.ListField(child=serializers.DictField(), required=False)
    transitions = serializers.ListField(child=serializers.DictField(), required=False)
    gaps = serializers.ListField(child=serializers.CharField(), required=False)
    cautions = serializers.ListField(child=serializers.CharField(), required=False)


@extend_schema(parameters=[DeadlineQuery], responses=DueDateSerializer)
@api_view()
def deadline(request: Request) -> Response:
    """The date that is a number of Business Days after another."""
    query = validated(DeadlineQuery, request.query_params)
    return Response({"due": current_calendar().add(query["date"], query["days"])})


@extend_schema(request=CaseFile, responses=AssessmentsSerializer)
@api_view(["POST"])
def assess(request: Request) -> Response:
    """Status, deadlines and suspensions for case histories, in the format of the `assess` command. Stores nothing."""
    results = assess_file(parsed(CaseFile, request.data), library(), current_calendar())
    return Response({"cases": [result.as_json() for result in results]})


@extend_schema(request=ReviewFile, responses=FileReviewSerializer)
@api_view(["POST"])
def review(request: Request) -> Response:
    """The documentation tests on requests and documents, in the format of the `review` command. Stores nothing."""
    return Response(review_file(parsed(ReviewFile, request.data), library(), current_calendar()).as_json())


@extend_schema(parameters=[LevelsQuery], request=LevelsFile, responses=LevelsSerializer)
@api_view(["POST"])
def levels(request: Request) -> Response:
    """One resource's reference levels and thresholds, in the format of the `levels` command. Stores nothing."""
    query = validated(LevelsQuery, request.query_params)
    result = reference_levels(parsed(LevelsFile, request.data), library(), current_calendar())
    return Response(result.as_json(query["working"]))
