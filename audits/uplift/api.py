from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.uplift import services
from audits.uplift.selectors import studies
from compliance.rulebook.selectors import pack_in_force
from compliance.web.api.fields import parsed
from compliance.web.views import user_of
from rules.uplift import other_bids
from rules.uplift.inputs import UpliftFile
from rules.uplift.recovery import PACK
from rules.uplift.timeline import day_of


def _money(**kwargs: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=14, decimal_places=2, **kwargs)


class UpliftPaymentsSerializer(serializers.Serializer[Any]):
    day_ahead = _money(allow_null=True, help_text="Null if a gap leaves it unknown.")
    real_time = _money(allow_null=True, help_text="For RUC and real time together.")


class UpliftSerializer(serializers.Serializer[Any]):
    trading_day = serializers.DateField()
    uplift = UpliftPaymentsSerializer()
    total = _money(allow_null=True)
    gaps = serializers.ListField(child=serializers.CharField())
    markets = serializers.ListField(child=serializers.DictField(), help_text="Each market's costs, revenue and net.")
    intervals = serializers.ListField(child=serializers.DictField(), help_text="The same for each interval.")
    trace = serializers.ListField(child=serializers.DictField(), help_text="Each rule that held, and `where`.")
    readings = serializers.ListField(child=serializers.CharField())
    other_bids = serializers.DictField(required=False, help_text="The day again, with its `purpose` and `amount`.")


class UpliftStudySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    trading_day = serializers.DateField()
    purpose = serializers.CharField(help_text="`overpayment` or `resettlement`.")
    settled = _money(source="result.settled")
    recomputed = _money(source="result.recomputed")
    amount = _money(source="result.amount")
    recorded_at = serializers.DateTimeField()


class WorkedUpliftStudySerializer(UpliftStudySerializer):
    basis = serializers.ListField(source="inputs.basis", child=serializers.CharField(), help_text="The changed bids.")
    day = serializers.DictField(
        source="inputs.day", help_text="A file for the `uplift` command, which gives the working."
    )


class CaseUpliftSerializer(serializers.Serializer[Any]):
    amount = _money(allow_null=True, help_text="The sum for the days that have been studied.")
    days_wanted = serializers.ListField(child=serializers.DateField(), help_text="Those that still lack intervals.")
    current = UpliftStudySerializer(many=True)
    earlier = UpliftStudySerializer(many=True, help_text="Replaced, or resting on a decision that no longer stands.")


@extend_schema(request=UpliftFile, responses=UpliftSerializer)
@api_view(["POST"])
def uplift(request: Request) -> Response:
    """One resource's Bid Cost Recovery for a day, in the format of the `uplift` command. Stores nothing."""
    file = parsed(UpliftFile, request.data)
    return Response(other_bids.study(file, pack_in_force(PACK, day_of(file))).as_json())


@extend_schema(
    methods=["GET"],
    responses=CaseUpliftSerializer,
    description="An audit's overpaid uplift, or a claim's resettlement (audit staff).",
)
@extend_schema(methods=["POST"], request=UpliftFile, responses={201: WorkedUpliftStudySerializer})
@api_view(["GET", "POST"])
def case_uplift(request: Request, id: int) -> Response:
    """Work out a day's overpaid uplift or resettlement, and seal it with the case (audit staff)."""
    case = studies.case_to_study(user := user_of(request), id)
    if request.method != "POST":
        return Response(CaseUpliftSerializer(studies.standing_of(case)).data)
    [made] = services.record_studies(case, [parsed(UpliftFile, request.data)], by=user)
    return Response(WorkedUpliftStudySerializer(made).data, status.HTTP_201_CREATED)


@extend_schema(operation_id="cases_uplift_study_retrieve", responses=WorkedUpliftStudySerializer)
@api_view()
def study(request: Request, id: int, number: int) -> Response:
    """One stored study of a day's uplift, with its intervals and changed bids (audit staff)."""
    stored = studies.study_in(studies.case_to_study(user_of(request), id), number)[0]
    return Response(WorkedUpliftStudySerializer(stored).data)
