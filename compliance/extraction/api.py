"""A document's text and suggested facts, as the API gives them. The routes are beside those of the files."""

from typing import Any

from rest_framework import serializers
from rest_framework.response import Response

from compliance.accounts.models import User
from compliance.evidence.models import Supplied
from compliance.evidence.services import serving
from compliance.extraction.models import Extraction
from compliance.extraction.shown import as_json


class ReadAtSerializer(serializers.Serializer[Any]):
    """Where a value was read. Pages and rows count from 1."""

    page = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    row = serializers.IntegerField()
    box = serializers.ListField(
        child=serializers.FloatField(), allow_null=True, help_text="Left, top, right and bottom, as fractions."
    )


class _PlacedSerializer(serializers.Serializer[Any]):
    gas_day = serializers.DateField(allow_null=True)
    last_gas_day = serializers.DateField(allow_null=True)
    place = ReadAtSerializer()


class SuggestedLineSerializer(_PlacedSerializer):
    price = serializers.CharField(help_text="$/MMBtu.")
    hub = serializers.CharField(allow_null=True)
    volume = serializers.CharField(allow_null=True, help_text="MMBtu.")
    basis = serializers.CharField(allow_null=True)
    gas_day_place = ReadAtSerializer()


class DoubtfulValueSerializer(_PlacedSerializer):
    fact = serializers.CharField(help_text="`dated` or `price`.")
    value = serializers.CharField()
    reason = serializers.CharField(help_text="Why it is not suggested.")


class SuggestedFactsSerializer(serializers.Serializer[Any]):
    """What the document seems to state. None of it is a fact until a person states it."""

    kind = serializers.CharField(allow_null=True)
    kind_place = ReadAtSerializer(allow_null=True)
    dated = serializers.DateField(allow_null=True)
    time = serializers.CharField(allow_null=True, help_text="It has an offset only if the document gives a zone.")
    dated_place = ReadAtSerializer(allow_null=True)
    lines = SuggestedLineSerializer(many=True)
    candidates = DoubtfulValueSerializer(many=True)


class TextPageSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    by_ocr = serializers.BooleanField()
    rows = serializers.ListField(child=serializers.CharField())


class DocumentTextSerializer(serializers.Serializer[Any]):
    read = serializers.BooleanField(help_text="False while it waits for the worker. Ask again in a few seconds.")
    problem = serializers.CharField(allow_null=True, help_text="Why there is no text, or why it is cut short.")
    text = serializers.CharField(allow_blank=True)
    pages = TextPageSerializer(many=True)
    suggestion = SuggestedFactsSerializer()


def text_response(file: Supplied, *, of: object, by: User) -> Response:
    """Answer with the text of a file that the user may open, and log the reading. Raise Quarantined if it is."""
    serving.require_released(file)
    found = Extraction.objects.filter(sha256=file.sha256, coordinator=file.coordinator_id).first() or Extraction()
    if found.plain:
        serving.log_reading("Read the text of", [file], of=of, by=by)
    pages = [{"label": p.label, "by_ocr": p.by_ocr, "rows": [row.text for row in p.rows]} for p in found.text.pages]
    said = {"read": found.is_read, "problem": found.problem or None, "text": found.plain, "pages": pages}
    return Response(DocumentTextSerializer({**said, "suggestion": as_json(found.suggested, found.text)}).data)
