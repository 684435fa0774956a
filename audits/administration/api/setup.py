from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from audits.administration.services import setup as services
from compliance.web.views import user_of


class SetUpTaskSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField()
    state = serializers.CharField(help_text="`to_do`, `waiting` or `done`.")
    detail = serializers.CharField()


@extend_schema(responses=SetUpTaskSerializer(many=True))
@api_view(["GET"])
def tasks(request: Request) -> Response:
    """The tasks that make an empty service ready for work, each with its state (administrators)."""
    return Response(SetUpTaskSerializer(services.review_tasks(by=user_of(request), now=timezone.now()), many=True).data)


@extend_schema(request=None, responses={204: None})
@api_view(["POST"])
def send_test_mail(request: Request) -> Response:
    """Queue a test mail to yourself (administrators). The task `mail` then says how it went."""
    services.send_test_mail(by=user_of(request), now=timezone.now())
    return Response(status=status.HTTP_204_NO_CONTENT)


@extend_schema(request=None, responses={204: None})
@api_view(["POST"])
def confirm_calendar(request: Request) -> Response:
    """Record that you have checked the holidays (administrators)."""
    services.confirm_calendar(by=user_of(request), now=timezone.now())
    return Response(status=status.HTTP_204_NO_CONTENT)
