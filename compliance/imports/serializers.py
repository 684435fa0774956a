from typing import Any

from rest_framework import serializers

from compliance.imports.kinds import given_columns
from compliance.imports.models import Import
from compliance.imports.tables.options import MAX_ENCODING, MAX_GIVEN, MAX_SHEET, DateOrder, DecimalMark


class ImportColumnSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    type = serializers.CharField()
    help = serializers.CharField()
    example = serializers.CharField()
    aliases = serializers.ListField(
        child=serializers.CharField(), source="other_headings", help_text="Other headings that are accepted."
    )
    choices = serializers.ListField(child=serializers.CharField())
    unit = serializers.CharField()
    option = serializers.BooleanField(help_text="A field of this name may stand in for the column.")

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"required": serializers.BooleanField()}  # a serializer has its own `required`


class ImportKindSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    help = serializers.CharField()
    oasis_reports = serializers.ListField(child=serializers.CharField())
    columns = ImportColumnSerializer(many=True)


class ImportSerializer(serializers.ModelSerializer[Import]):
    imported_by = serializers.CharField(
        source="imported_by.username",
        default=None,
        allow_null=True,
        help_text="Null for the command, and if unattended.",
    )

    class Meta:
        model = Import
        fields = [
            *("id", "imported_by", "kind", "filename", "sha256"),
            *("added", "changed", "unchanged", "skipped", "gaps", "imported_at", "source", "origin"),
        ]


class TableFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(max_length=255)
    decimal_mark = serializers.ChoiceField(list(map(str, DecimalMark)), required=False)
    date_order = serializers.ChoiceField(list(map(str, DateOrder)), required=False)
    sheet = serializers.CharField(required=False, max_length=MAX_SHEET)
    encoding = serializers.CharField(required=False, max_length=MAX_ENCODING)
    column = serializers.ListField(
        child=serializers.CharField(max_length=400),
        required=False,
        max_length=100,
        help_text="Which heading holds a column, as NAME=HEADING. Repeat it. `NAME=` leaves the column out.",
    )


class ImportFileSerializer(TableFileSerializer):
    kind = serializers.CharField(max_length=60)
    dry_run = serializers.BooleanField(default=False, help_text="Give the same answer, and store nothing.")
    remember = serializers.BooleanField(
        default=False,
        help_text="Keep `column` for your next file with these headings. Without `column`, use what was kept.",
    )

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            name: serializers.CharField(
                required=False, max_length=MAX_GIVEN, help_text="For a file without that column."
            )
            for name in given_columns()
        }


class ImportRemarkSerializer(serializers.Serializer[Any]):
    file = serializers.CharField()
    reason = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField(allow_null=True)


class ImportResultSerializer(serializers.Serializer[Any]):
    dry_run = serializers.BooleanField()
    sha256 = serializers.CharField()
    added = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    rows = serializers.ListField(child=serializers.DictField(), help_text="The first few, as they were read.")
    row_count = serializers.IntegerField()
    skipped = ImportRemarkSerializer(many=True, help_text="Rows left out, gaps included.")
    skipped_count = serializers.IntegerField()
    gaps = ImportRemarkSerializer(many=True)
    gap_count = serializers.IntegerField()
    notes = serializers.ListField(child=serializers.CharField())
