from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import status, viewsets
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.automated_requests import serializers
from audits.automated_requests.filters import RequestFilter
from audits.automated_requests.models import AutomatedRequest, Lodgement
from audits.automated_requests.selectors import lookups
from audits.automated_requests.selectors.eligibility import SuspensionInForce, eligibility
from audits.automated_requests.services import filing, later_screening, locker
from audits.automated_requests.services.screening import Terms
from compliance.accounts.access import acting_coordinator
from compliance.accounts.models import User
from compliance.evidence.services.serving import download
from compliance.extraction.api import DocumentTextSerializer, text_response
from compliance.idempotency.api import answer_under, commits_in_parts, key_of
from compliance.registry.selectors import coordinator_coded, resource_named
from compliance.web.api.fields import ID, validated
from compliance.web.views import user_of
from rules.engine.values import plain
from rules.errors import InputError
from rules.files.source import Place, PlacedError

# Building its fields takes far longer than using them, and they keep nothing of a request.
_FILED = serializers.FiledSerializer()


class AutomatedRequestViewSet(viewsets.ReadOnlyModelViewSet[AutomatedRequest]):
    """Automated Reference Level Change Requests."""

    queryset = AutomatedRequest.objects.none()
    serializer_class = serializers.AutomatedRequestSerializer
    filterset_class = RequestFilter
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[AutomatedRequest]:
        return lookups.requests_for(user_of(self.request)).prefetch_related("cases", "lodgements")

    def keeps_key(self, request: Request) -> bool:
        """A filing's key is sealed with it for good, and is the coordinator's. Rows that have their own displace it."""
        if self.action not in ("create", "batch") or not user_of(request).is_coordinator:
            return False
        rows = request.data.get("requests") if isinstance(request.data, dict) else None
        return not (isinstance(rows, list) and any(isinstance(row, dict) and "idempotency_key" in row for row in rows))

    @extend_schema(request=serializers.FilingSerializer, responses={201: serializer_class})
    def create(self, request: Request) -> Response:
        """File a request (coordinators), or record a past one with `submitted_at` (audit staff).

        A refused request is answered 409 with its `section`. A suspension adds its `case` and when it `ends`.
        """
        user, data = user_of(request), validated(serializers.FilingSerializer, request.data, reuse_fields=True)
        code, key, at = data.pop("coordinator", None), _key(request, data), data.pop("submitted_at", None)
        entry = _filing(data)
        if at or user.is_audit_staff:
            filed = _record(entry, at, code, user)
        else:
            coordinator = acting_coordinator(user, code)
            filed = filing.file_request(
                coordinator, entry.resource, entry.terms, by=user, lodge=entry.lodge, idempotency_key=key
            )
        return Response(_FILED.to_representation(filed), status.HTTP_201_CREATED)

    @extend_schema(request=serializers.BatchSerializer, responses={201: serializers.BatchAnswerSerializer})
    @action(detail=False, methods=["post"])
    def batch(self, request: Request) -> HttpResponseBase:
        """File many requests (coordinators). Each has its own `status`, a refused one too. Bad input files none."""
        user, data = user_of(request), validated(serializers.BatchSerializer, request.data)
        coordinator = acting_coordinator(user, data.get("coordinator"))
        filings = [_filing(item, ("requests", index)) for index, item in enumerate(data["requests"])]
        key = _key(request, data)

        def file(_: Request) -> Response:
            filed = filing.file_batch(coordinator, filings, by=user, idempotency_key=key)
            stored = self.get_queryset().in_bulk([each.pk for each in filed])
            answers = [stored[each.pk] for each in filed]
            return Response(serializers.BatchAnswerSerializer({"requests": answers}).data, status.HTTP_201_CREATED)

        if key and not key_of(request) and not self.keeps_key(request):  # the middleware sees only the header
            return answer_under(key, self, file, request)
        return file(request)

    @extend_schema(request=serializers.PreviewSerializer, responses=serializers.AnswerSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """The answer that a request would get now, without filing it (coordinators)."""
        user, data = user_of(request), validated(serializers.PreviewSerializer, request.data)
        coordinator, entry = acting_coordinator(user, data.pop("coordinator", None)), _filing(data)
        answer = filing.preview(coordinator, entry.resource, entry.terms, by=user)
        return Response(serializers.AnswerSerializer(answer).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def screen(self, request: Request, pk: str) -> Response:
        """Screen a `received` request, now that its data is stored (audit staff and its coordinator).

        The first answer stays, as `first_answer`. If data is still missing, the answer is a 409 that names it.
        """
        later_screening.screen_request(self.get_object(), by=user_of(request))
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(request=None, responses=serializers.BacklogSerializer)
    @action(detail=False, methods=["post"], url_path="screen-all")
    @commits_in_parts
    def screen_all(self, request: Request) -> Response:
        """Screen every `received` request that you can see (audit staff and coordinators)."""
        outcome = later_screening.screen_all(by=user_of(request))
        waiting = [{"request": pk, "because": because} for pk, because in outcome.waiting.items()]
        return Response({"screened": outcome.screened, "waiting": waiting})


class LockerViewSet(viewsets.ReadOnlyModelViewSet[Lodgement]):
    """Your evidence locker (coordinators)."""

    queryset = Lodgement.objects.none()
    serializer_class = serializers.LodgementSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Lodgement]:
        return locker.own_lodgements(user_of(self.request))

    @extend_schema(request=serializers.LodgingSerializer, responses={201: serializer_class(many=True)})
    def create(self, request: Request) -> Response:
        """Lodge documents, or only their hashes, and get a timed receipt for each."""
        user, data = user_of(request), validated(serializers.LodgingSerializer, request.data)
        coordinator = acting_coordinator(user, data.get("coordinator"))
        filed = get_object_or_404(coordinator.automated_requests, pk=data["request"]) if "request" in data else None
        receipts = locker.lodge(coordinator, _lodged(data), by=user, request=filed)
        return Response(self.get_serializer(receipts, many=True).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The document itself."""
        lodgement = self._with_file()
        return download(lodgement, of=lodgement.coordinator, by=user_of(request))

    @extend_schema(responses=DocumentTextSerializer)
    @action(detail=True)
    def text(self, request: Request, pk: str) -> Response:
        """The document's text, and the facts that are suggested from it."""
        lodgement = self._with_file()
        return text_response(lodgement, of=lodgement.coordinator, by=user_of(request))

    def _with_file(self) -> Lodgement:
        if not (lodgement := self.get_object()).filename:
            raise Http404("Only the hash was lodged.")
        return lodgement


def _key(request: Request, data: dict[str, Any]) -> str:
    header = key_of(request)
    key: str = data.pop("idempotency_key", header)
    if header and key != header:
        raise PlacedError(("idempotency_key",), "This differs from the Idempotency-Key header. Send one of them.")
    return key


def _lodged(data: dict[str, Any]) -> list[locker.Item]:
    return [*data.pop("file", ()), *data.pop("sha256", ())]


def _filing(data: dict[str, Any], place: Place = ()) -> filing.Filing:
    try:
        resource = resource_named(data.pop("resource"))
    except InputError as error:
        raise PlacedError((*place, "resource"), str(error)) from error
    lodge, key = _lodged(data), data.pop("idempotency_key", "")
    return filing.Filing(resource, Terms(**data), lodge, key)


def _record(entry: filing.Filing, at: Any, code: str | None, user: User) -> AutomatedRequest:
    if at is None:
        raise PlacedError(("submitted_at",), "Staff record past requests. Give the time at which it was submitted.")
    if entry.lodge:
        raise PlacedError(("file",), "Nothing can be lodged with a past request.")
    coordinator = coordinator_coded(code) if code and user.is_audit_staff else None
    return filing.record_past_request(entry.resource, entry.terms, submitted_at=at, coordinator=coordinator, by=user)


@extend_schema(parameters=[serializers.EligibilityQuery], responses=serializers.EligibilitySerializer)
@api_view()
def check_eligibility(request: Request) -> Response:
    """Whether a coordinator may submit automated requests for a resource, now or at any instant."""
    query = validated(serializers.EligibilityQuery, request.query_params, reuse_fields=True)
    code, resource_id = query["coordinator"].upper(), query["resource"].upper()
    at = query.get("at") or timezone.now().replace(microsecond=0)
    found = eligibility(code, resource_id, at, asked_by=user_of(request))
    # Its serializer describes this answer, and is too slow to make it.
    return Response(
        {
            "coordinator": code,
            "resource": resource_id,
            "at": plain(at),
            "eligible": found.eligible,
            "barred_until": plain(found.barred_until),
            "suspensions": [_shown(each) for each in found.suspensions],
            "trace": [fired.as_json() for fired in found.refusals],
        }
    )


def _shown(suspension: SuspensionInForce) -> dict[str, object]:
    return {name: plain(value) for name, value in suspension._asdict().items() if name != "escalated"}
