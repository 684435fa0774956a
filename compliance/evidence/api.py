from typing import Any

from rest_framework import serializers

from compliance.evidence.models import Document, DocumentKind, ScanStatus
from compliance.evidence.services import Upload
from compliance.web.api import PriceField
from compliance.web.limits import MAX_DOCUMENTS


class ScanField(serializers.ChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        said = "The virus scan. Unless `clean` or `unscanned`, the file is quarantined and cannot be downloaded."
        super().__init__(ScanStatus.choices, read_only=True, help_text=said, **kwargs)


class DocumentSerializer(serializers.ModelSerializer[Document]):
    scan = ScanField()

    class Meta:
        model = Document
        exclude = ["coordinator", "received_from"]


class UploadSerializer(serializers.Serializer[Any]):
    """Repeat `file` for several documents. Give each other field once for all, or once for each file in turn."""

    file = serializers.ListField(child=serializers.FileField(max_length=255), min_length=1, max_length=MAX_DOCUMENTS)
    kind = serializers.ListField(child=serializers.ChoiceField(DocumentKind.choices), min_length=1)
    dated = serializers.ListField(child=serializers.DateField(allow_null=True), required=False)
    time_of_day = serializers.ListField(child=serializers.TimeField(allow_null=True), required=False)
    gas_day = serializers.ListField(child=serializers.DateField(allow_null=True), required=False)
    price = serializers.ListField(child=PriceField(allow_null=True), required=False)
    excludes_transport = serializers.ListField(child=serializers.BooleanField(), required=False)

    def to_internal_value(self, data: Any) -> Any:
        if hasattr(data, "getlist"):  # a form has no null, so a blank stands for it
            data = {name: [None if value == "" else value for value in data.getlist(name)] for name in data}
        return super().to_internal_value(data)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        columns = {name: attrs[name] for name in Upload.__dataclass_fields__ if attrs.get(name)}
        count = len(attrs["file"])
        for name, values in columns.items():
            if len(values) not in (1, count):
                raise serializers.ValidationError({name: f"Give one value, or one for each of the {count} files."})
        rows = ({name: values[index % len(values)] for name, values in columns.items()} for index in range(count))
        rest = {name: value for name, value in attrs.items() if name not in Upload.__dataclass_fields__}
        return {**rest, "uploads": [Upload(**{"kind": DocumentKind.OTHER, **row}) for row in rows]}


class PlainUploadSerializer(UploadSerializer):
    """For a case that is not about fuel."""

    kind = time_of_day = gas_day = price = excludes_transport = None  # type: ignore[assignment]
