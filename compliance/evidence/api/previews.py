"""How a preview is asked for, on a page or in the API, and how the API gives it."""

from typing import Any

from django.http import Http404, QueryDict
from rest_framework import serializers

from compliance.evidence.readers.shown import COLUMNS, DEPTH, PAGES, ROWS, SHEETS, Place


def _count(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=10**6, required=False, help_text=help_text)


class AttachmentQuery(serializers.Serializer[Any]):
    attachment = serializers.RegexField(
        rf"^[1-9][0-9]{{0,2}}(\.[1-9][0-9]{{0,2}}){{0,{DEPTH - 1}}}$",
        required=False,
        help_text="Its number. `2.1` is the first attachment of the second.",
    )

    @classmethod
    def place(cls, query: QueryDict) -> Place:
        asked = cls(data=query)
        asked.is_valid(raise_exception=True)
        return Place(**asked.validated_data)

    @classmethod
    def place_on_page(cls, query: QueryDict) -> Place:
        try:
            return cls.place(query)
        except serializers.ValidationError as error:
            raise Http404("The document has no such attachment, sheet or part.") from error


class PlaceQuery(AttachmentQuery):
    sheet = _count(f"A sheet's number, counting hidden ones. The default is the first {SHEETS} that are visible.")
    part = _count(f"Which run of {PAGES} pages or {ROWS} rows, or which stretch of text.")
    page = _count("One page of a PDF or an image, drawn more finely, in place of a `part`.")
    across = _count(f"Which run of {COLUMNS} columns.")
    hidden = serializers.BooleanField(required=False, help_text="Also show hidden rows and columns.")


def _sentences(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class PreviewLinkSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    query = serializers.CharField(allow_blank=True, help_text="The query string that asks for it.")


class PreviewTableSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(allow_blank=True)
    columns = _sentences("The sheet's own letters. Empty columns are skipped.")
    numbers = serializers.ListField(child=serializers.IntegerField(), help_text="The number of each row.")
    rows = serializers.ListField(child=serializers.ListField(child=serializers.CharField(allow_blank=True)))
    notes = _sentences("What is left out of this sheet, and its comments.")
    more = PreviewLinkSerializer(many=True)


class DocumentPreviewSerializer(serializers.Serializer[Any]):
    """With no picture, table, text or header, the document can only be downloaded."""

    name = serializers.CharField(allow_blank=True, help_text="Of the attachment, if this is one.")
    picture = serializers.BooleanField(help_text="Whether `picture/` has a PNG for the same query.")
    pages = serializers.IntegerField(help_text="How many the file has, if a `page` of it was asked for. Otherwise 0.")
    tables = PreviewTableSerializer(many=True)
    headers = _sentences("A mail's sender, recipients, date and subject.")
    text = serializers.CharField(allow_null=True, allow_blank=True)
    notes = _sentences("What is left out, and the text of fields and comments.")
    more = PreviewLinkSerializer(many=True)
    attachments = PreviewLinkSerializer(many=True)
