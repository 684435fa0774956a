import json
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from compliance.evidence import description_tables
from compliance.evidence.lines import BASES, MAX_HUB, MAX_LINES, PriceLine
from compliance.evidence.models import Document, DocumentKind, ScanStatus
from compliance.evidence.services.intake import Upload
from compliance.evidence.services.unpacking import unpacked
from compliance.web.api.bounds import count_first
from compliance.web.api.fields import PriceField, Strict
from compliance.web.api.input import refuse_unusable
from compliance.web.limits import MAX_DOCUMENTS
from rules.errors import InputError

_DESCRIBED = ", ".join(column.name for column in description_tables.COLUMNS)


class ScanField(serializers.ChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        said = "The virus scan. Unless `clean`, `released` or `unscanned`, the file is quarantined and has no download."
        super().__init__(ScanStatus.choices, read_only=True, help_text=said, **kwargs)


class LockedField(serializers.BooleanField):
    def __init__(self, **kwargs: Any) -> None:
        said = "Whether it, or an attachment, needs a password or a key. Null if that is not known."
        super().__init__(read_only=True, allow_null=True, help_text=said, **kwargs)


class WarningField(serializers.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(read_only=True, help_text="What to tell the sender of a locked file. Else empty.", **kwargs)


class PriceLineSerializer(Strict):
    """A price for a run of gas days."""

    gas_day = serializers.DateField(required=False, allow_null=True)
    last_gas_day = serializers.DateField(required=False, allow_null=True, help_text="The default is `gas_day`.")
    price = PriceField(required=False, allow_null=True, help_text="$/MMBtu.")
    hub = serializers.CharField(required=False, allow_blank=True, max_length=MAX_HUB)
    volume = PriceField(required=False, allow_null=True, min_value=0, help_text="MMBtu.")
    basis = serializers.ChoiceField(BASES, required=False, allow_blank=True)


class DocumentSerializer(serializers.ModelSerializer[Document]):
    """`gas_day`, `last_gas_day`, `price` and `excludes_transport` repeat the first of its `lines`."""

    scan = ScanField()
    locked = LockedField()
    warning = WarningField()
    last_gas_day = serializers.DateField(read_only=True, allow_null=True)
    lines = PriceLineSerializer(source="price_lines", many=True, read_only=True)

    class Meta:
        model = Document
        fields = [
            *("id", "scan", "sha256", "size", "filename", "kind", "dated", "time_of_day"),
            *("gas_day", "last_gas_day", "price", "excludes_transport", "lines", "received_at", "locked", "warning"),
        ]


@extend_schema_field(str)
class _LinesField(serializers.Field):  # type: ignore[type-arg]
    """A form's field is text, so a file's lines are written as JSON."""

    max_length = 500 * MAX_LINES

    def to_internal_value(self, data: Any) -> tuple[PriceLine, ...]:
        try:
            stated = json.loads(data.removeprefix("\N{BYTE ORDER MARK}"), parse_float=str)
        except (AttributeError, TypeError, ValueError, RecursionError) as error:
            raise serializers.ValidationError(
                'Give JSON, such as [{"gas_day": "2024-01-13", "price": "3.50"}].'
            ) from error
        refuse_unusable(stated)
        field = PriceLineSerializer(many=True, max_length=MAX_LINES)  # type: ignore[call-arg]
        count_first(field)
        lines = field.run_validation([stated] if isinstance(stated, dict) else stated)
        refuse_unusable(lines)
        return tuple(PriceLine(**line) for line in lines)


class _RequestsField(serializers.CharField):
    def run_validation(self, data: Any = serializers.empty) -> Any:
        try:
            return tuple(description_tables.request_ids((super().run_validation(data) or "").strip("[]")))
        except InputError as error:
            raise serializers.ValidationError(str(error)) from error


def _each(child: "serializers.Field[Any, Any, Any, Any]", help_text: str | None = None) -> serializers.ListField:
    return serializers.ListField(child=child, required=False, help_text=help_text)


def _with_uploads(attrs: dict[str, Any], rows: list[dict[str, Any]], **more: object) -> dict[str, Any]:
    """Put one `Upload` for each row in the place of the fields that the rows were made from."""
    rest = {name: value for name, value in attrs.items() if name not in Upload.__dataclass_fields__}
    return {**rest, "uploads": [Upload(**{"kind": DocumentKind.OTHER, **row}) for row in rows], **more}


class UploadSerializer(serializers.Serializer[Any]):
    """Repeat `file` for several documents. Give each other field once for all, or once for each file in turn.

    A zip is unpacked, and what is said of it holds for each file in it.
    """

    file = serializers.ListField(child=serializers.FileField(max_length=255), min_length=1, max_length=MAX_DOCUMENTS)
    kind = serializers.ListField(child=serializers.ChoiceField(DocumentKind.choices), min_length=1)
    dated = _each(serializers.DateField(allow_null=True))
    time_of_day = _each(serializers.TimeField(allow_null=True))
    gas_day = _each(serializers.DateField(allow_null=True))
    last_gas_day = _each(serializers.DateField(allow_null=True), "The end of a run that starts on `gas_day`.")
    price = _each(PriceField(allow_null=True))
    excludes_transport = _each(serializers.BooleanField())
    lines = _each(_LinesField(allow_null=True), "A JSON list of lines, each with the fields of a `PriceLine`.")

    def to_internal_value(self, data: Any) -> Any:
        if hasattr(data, "getlist"):  # a form has no null, so a blank stands for it
            lists = {name for name, field in self.fields.items() if isinstance(field, serializers.ListField)}
            data = {
                name: [None if value == "" else value for value in data.getlist(name)] if name in lists else data[name]
                for name in data
            }
        return super().to_internal_value(data)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return _with_uploads(attrs, self._rows(attrs)[0])

    def _rows(self, attrs: dict[str, Any]) -> tuple[list[dict[str, Any]], list[str]]:
        """The fields of an `Upload` for each file, and the names of what was skipped in zips."""
        columns = {name: attrs[name] for name in Upload.__dataclass_fields__ if attrs.get(name)}
        count = len(attrs["file"])
        for name, values in columns.items():
            if count == 1 and name in ("lines", "requests"):
                columns[name] = [tuple(item for value in values for item in value or ())]
            elif len(values) not in (1, count):
                raise serializers.ValidationError({name: f"Give one value, or one for each of the {count} files."})
        rows, skipped = [], []
        for index, sent in enumerate(attrs["file"]):
            said = {
                name: value for name, values in columns.items() if (value := values[index % len(values)]) is not None
            }
            inside = unpacked(sent)
            rows += [{**said, "file": file} for file in inside.files]
            skipped += inside.skipped
            if len(rows) > MAX_DOCUMENTS:
                raise InputError(
                    f"With the zips unpacked there are too many files. Send at most {MAX_DOCUMENTS} at a time."
                )
        return rows, skipped


class FuelUploadSerializer(UploadSerializer):
    """Repeat `file` for several documents. Give each other field once for all, or once for each file in turn.

    A zip is unpacked, and what is said of it holds for each file in it, unless `descriptions` says otherwise.
    """

    kind = _each(serializers.ChoiceField(DocumentKind.choices, allow_null=True), "Needed, here or in `descriptions`.")
    basis = _each(serializers.ChoiceField(BASES, allow_null=True), "In place of `excludes_transport`.")
    hub = _each(serializers.CharField(allow_null=True, max_length=MAX_HUB))
    volume = _each(PriceField(allow_null=True, min_value=0), "MMBtu.")
    requests = _each(_RequestsField(allow_null=True), "The ids of the requests that it supports, such as `12,13`.")
    descriptions = serializers.FileField(
        required=False,
        help_text=f"A CSV with a row for each line, and the columns {_DESCRIBED}.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        rows, skipped = self._rows(attrs)
        if file := attrs.pop("descriptions", None):
            sheet = description_tables.read_sheet(file, file.name, [row["file"].name for row in rows])
            skipped += sheet.notes
            for row in rows:
                row.update(sheet.files.get(row["file"].name, {}))
                if "lines" in sheet.files.get(row["file"].name, {}):
                    row.update(gas_day=None, last_gas_day=None, price=None, hub="", volume=None)
        if unknown := [row["file"].name for row in rows if "kind" not in row]:
            raise serializers.ValidationError({"kind": f"Say what kind of document each is: {', '.join(unknown)}."})
        return _with_uploads(attrs, rows, skipped=skipped)


class PlainUploadSerializer(UploadSerializer):
    """For a case that is not about fuel."""

    kind = time_of_day = gas_day = last_gas_day = price = excludes_transport = lines = None  # type: ignore[assignment]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        rows, skipped = self._rows(attrs)
        return _with_uploads(attrs, rows, skipped=skipped)
