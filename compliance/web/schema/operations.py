"""Summaries, tags and request formats."""

import re
from typing import Any

from django.apps import AppConfig, apps
from drf_spectacular import openapi
from drf_spectacular.plumbing import get_doc

from compliance.web.api.ignored_parameters import HEADER as IGNORED
from compliance.web.schema.parts import Json, add_success_header, operations, resolved

_FORM, _MULTIPART = "application/x-www-form-urlencoded", "multipart/form-data"
_VERBS = {
    "POST": "Add to the",
    "PUT": "Replace one record of the",
    "PATCH": "Change one record of the",
    "DELETE": "Remove one record of the",
}


class AutoSchema(openapi.AutoSchema):
    def get_summary(self) -> str:
        """The docstring's first sentence. A class's docstring describes its list, so other methods get a verb."""
        handler = getattr(self.view, getattr(self.view, "action", self.method.lower()), None)
        shared = hasattr(self.view, "get_queryset") and not get_doc(handler)
        text = self.get_description()
        if not text or (shared and (self.method != "GET" or self.path.endswith("}/"))):
            verb = _VERBS.get(self.method, "Read one record of the" if self.path.endswith("}/") else "Read the")
            return f"{verb} {self._tokenize_path()[-1].replace('-', ' ')}"
        return re.split(r"\.(?:\s|$)", " ".join(text.split()))[0].replace("`", "")

    def get_tags(self) -> list[str]:
        app = apps.get_containing_app_config(type(self.view).__module__)
        return [_tag_of(app)] if app else super().get_tags()

    def _map_serializer_field(self, field: Any, direction: Any, bypass_extensions: bool = False) -> Any:
        schema = super()._map_serializer_field(field, direction, bypass_extensions)  # type: ignore[no-untyped-call]
        if schema and {} in schema.get("oneOf", ()):  # null is both "anything" and "null", so it would be refused
            del schema["oneOf"]
        if schema and schema.get("format") == "time":  # that format needs an offset, and ours are Pacific
            schema |= {"format": "time-local", "pattern": r"^([01][0-9]|2[0-3])(:[0-5][0-9]){1,2}(\.[0-9]{1,6})?$"}
        return schema

    def _get_paginator(self) -> Any:
        """A POST that answers with several records gives them all."""
        return super()._get_paginator() if self.method == "GET" else None  # type: ignore[no-untyped-call]


def _tag_of(app: AppConfig) -> str:
    return app.label.replace("_", " ").capitalize()


def describe_tags(result: Json, **_: Any) -> Json:
    used = {tag for _, _, operation in operations(result) for tag in operation["tags"]}
    about = {_tag_of(app): (app.module.__doc__ or "").partition("\n")[0] for app in apps.get_app_configs()}
    result["tags"] = [{"name": tag, "description": about.get(tag, "")} for tag in sorted(used)]
    return result


def add_ignored_header(result: Json, **_: Any) -> Json:
    about = "The query parameters that had no effect, percent-encoded and separated by commas."
    add_success_header(result, IGNORED, {"description": about, "schema": {"type": "string"}})
    return result


def tighten_bodies(result: Json, **_: Any) -> Json:
    """Offers a form only where there are files to send, and says that unknown fields are refused."""
    for _path, _method, operation in operations(result):
        content = operation.get("requestBody", {}).get("content", {})
        for media_type, media in list(content.items()):
            body = resolved(media["schema"], result)
            fields = body.get("properties", {}).values()
            if fields:
                body.setdefault("additionalProperties", False)
            files = any(field.get("items", field).get("format") == "binary" for field in fields)
            if "application/json" in content and (media_type == _FORM or (media_type == _MULTIPART and not files)):
                del content[media_type]
    return result
