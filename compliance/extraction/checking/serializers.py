"""A check as the API gives it."""

from typing import Any

from rest_framework import serializers

from compliance.extraction.checking.results import Check, Fact, Result
from compliance.extraction.text import Text


class SpotSerializer(serializers.Serializer[Any]):
    attachment = serializers.CharField(allow_blank=True, help_text="As a preview takes it. Empty for the file itself.")
    number = serializers.IntegerField(allow_null=True, help_text="Of the page or the sheet, in its own file.")
    row = serializers.IntegerField(allow_null=True, help_text="Of a sheet's row or a text's line.")
    text = serializers.CharField(help_text="The run of words, or the cell, that holds the value.")
    start = serializers.IntegerField(help_text="Where the value starts in `text`, from 0.")
    end = serializers.IntegerField()
    box = serializers.ListField(
        child=serializers.FloatField(),
        allow_null=True,
        help_text="Left, top, right and bottom of `text`, as fractions of the upright page.",
    )
    turned = serializers.IntegerField(help_text="Degrees clockwise from the page's picture to the upright page.")


class StatedValueSerializer(serializers.Serializer[Any]):
    """Where a stated value is in the document's text. It is an aid, and no test uses it."""

    fact = serializers.ChoiceField([each.value for each in Fact])
    line = serializers.IntegerField(allow_null=True, help_text="Which of the document's `lines`, from 1.")
    result = serializers.ChoiceField(
        [each.value for each in Result], help_text="`unknown` if the document is unread, or was not read in full."
    )
    says = serializers.CharField()
    cautions = serializers.ListField(child=serializers.CharField())
    where = serializers.CharField(allow_blank=True, help_text="The page, sheet or attachment, in words.")
    written = serializers.CharField(allow_blank=True, help_text="The value as the document writes it.")
    by_ocr = serializers.BooleanField()
    spots = SpotSerializer(many=True)


def with_places(check: Check, text: Text) -> dict[str, Any]:
    """Return a check as `StatedValueSerializer` takes it."""
    spots = []
    for spot in check.spots:
        page = text.pages[spot.page]
        row = page.rows[spot.row]
        numbers = {"attachment": page.attachment, "number": page.number or None, "row": row.number or None}
        spots.append({**vars(spot), **vars(row.spans[spot.span]), **numbers, "turned": page.turned})
    return {**vars(check), "spots": spots}
