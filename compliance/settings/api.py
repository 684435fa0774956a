"""The REST API and its schema."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "compliance.accounts.authentication.TokenAuthentication",
        "compliance.accounts.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": [
        "rest_framework.permissions.IsAuthenticated",
        "compliance.web.api.input.UsableAddress",
    ],
    "DEFAULT_THROTTLE_CLASSES": ["compliance.web.rates.Throttle"],
    "DEFAULT_PARSER_CLASSES": [
        "compliance.web.api.input.JSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "compliance.web.api.input.Negotiation",
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "compliance.web.api.pagination.Cursor",
    "DEFAULT_SCHEMA_CLASS": "compliance.web.schema.operations.AutoSchema",
    "EXCEPTION_HANDLER": "drf_standardized_errors.handler.exception_handler",
    # By default, an offset on a time of day would be dropped and the time read as Pacific.
    "TIME_INPUT_FORMATS": ["%H:%M", "%H:%M:%S", "%H:%M:%S.%f"],
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
DRF_STANDARDIZED_ERRORS = {"EXCEPTION_HANDLER_CLASS": "compliance.web.api.errors.Handler"}
SPECTACULAR_SETTINGS = {
    "TITLE": "caiso-compliance",
    "DESCRIPTION": (
        "Compliance and audit casework under the California ISO's tariff.\n\n"
        "Make a token on your account page, and send it as `Authorization: Token …`. Money is a decimal string, and "
        "an instant needs its UTC offset. A list comes in pages: follow `next` until it is null. Every error has one "
        "shape, and a refusal adds its `rule` and `section`."
    ),
    "OAS_VERSION": "3.1.0",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [
        # Choices stay inline. As named components, they collide whenever two fields of one name differ.
        "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
        "compliance.web.schema.operations.describe_tags",
        "compliance.web.schema.operations.tighten_bodies",
        "compliance.web.schema.operations.add_ignored_header",
        "compliance.idempotency.schema.add_keys",
        "compliance.web.schema.errors.add_errors",
        "compliance.web.schema.examples.add_examples",
        "audits.api_examples.add_written_examples",
    ],
}
