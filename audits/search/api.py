from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from audits.search import selectors
from audits.search.models import Kind
from audits.search.queries import LONGEST_QUERY, parse
from compliance.accounts.models import User
from compliance.web.api.fields import validated
from compliance.web.api.pagination import Ranking
from compliance.web.views import user_of

_KINDS = ["case", "resource", "coordinator", *Kind.values]


class SearchQuery(serializers.Serializer[Any]):
    q = serializers.CharField(max_length=LONGEST_QUERY, help_text='Words, numbers, "phrases", OR and -exclusions.')
    kind = serializers.CharField(required=False, help_text=f"One of {', '.join(_KINDS)}. Left out: all, in that order.")

    def validate_kind(self, kind: str) -> str:
        if kind not in _KINDS:
            raise serializers.ValidationError(f"Use one of: {', '.join(_KINDS)}.")
        return kind


class SnippetPieceSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(help_text="Plain text, which must be escaped before it is shown as HTML.")
    matched = serializers.BooleanField()


class SearchResultSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    id = serializers.IntegerField(help_text="Of the record that `type` names.")
    type = serializers.CharField(
        help_text="case, resource, coordinator, document, lodgement, event, automatedrequest or manualrequest."
    )
    title = serializers.CharField()
    url = serializers.CharField(help_text="The path of its page.")
    coordinator = serializers.CharField(allow_null=True)
    at = serializers.DateTimeField(allow_null=True)
    within = serializers.CharField(default="", allow_blank=True, help_text="Its case, manual request or receipt.")
    place = serializers.CharField(default="", allow_blank=True, help_text="Where in it the snippet lies.")
    snippet = SnippetPieceSerializer(many=True, default=list)
    staff_only = serializers.BooleanField(default=False)


class Search(generics.GenericAPIView[Any]):
    serializer_class = SearchResultSerializer
    pagination_class = Ranking
    filter_backends = ()

    @extend_schema(parameters=[SearchQuery], responses=SearchResultSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Search all that you may open. Each kind gives at most 1,000 results, latest first if they have dates."""
        given = request.query_params.copy()
        for name in (Ranking.cursor_query_param, Ranking.page_size_query_param):
            given.pop(name, None)
        asked, user, now = validated(SearchQuery, given), user_of(request), timezone.now()
        kinds, query = [asked["kind"]] if "kind" in asked else _KINDS, parse(asked["q"])
        named = {kind: rows for kind, rows in _named(user, asked["q"], now).items() if kind in kinds}
        found = [(kind, pk) for kind, rows in named.items() for pk in _first_ids(rows)]
        for kind in Kind:
            found += [(kind, pk) for pk in selectors.find(user, query, kind, now).entries] if kind in kinds else []
        page: Sequence[tuple[str, int]] = self.paginate_queryset(found) or []
        results: list[dict[str, Any]] = []
        for name, rows in named.items():
            results += map(_of_record, rows.filter(pk__in=[pk for kind, pk in page if kind == name]))
        results += map(_of_hit, selectors.show(user, query, [pk for kind, pk in page if kind not in named]))
        return self.get_paginated_response(SearchResultSerializer(results, many=True).data)


def _named(user: User, text: str, now: datetime) -> dict[str, QuerySet[Any]]:
    return {
        "case": selectors.cases_named(user, text, now),
        "resource": selectors.resources_named(user, text, now),
        "coordinator": selectors.coordinators_named(user, text),
    }


def _first_ids(rows: QuerySet[Any]) -> list[int]:
    return list(rows.values_list("pk", flat=True)[: selectors.MOST_FOUND])


def _of_record(record: Any) -> dict[str, Any]:
    kind = record._meta.model_name
    if kind == "case":
        url, code, at = record.get_absolute_url(), record.coordinator.code, record.opened_at
    elif kind == "resource":
        url, code, at = record.get_absolute_url(), record.coordinator_code, None
    else:
        url, code, at = f"{reverse('resources')}?coordinator={record.code}", record.code, None
    return {
        "kind": kind,
        "type": kind,
        "id": record.pk,
        "title": str(record),
        "url": url,
        "coordinator": code,
        "at": at,
    }


def _of_hit(hit: selectors.Hit) -> dict[str, Any]:
    heading = hit.heading
    named = {name: getattr(heading, name) for name in ("title", "url", "at", "within", "staff_only")}
    about = {"kind": hit.kind, "type": hit.record._meta.model_name, "id": hit.record.pk}
    return {**about, **named, "coordinator": heading.coordinator.code, "place": hit.place, "snippet": hit.snippet}
