"""Logging and metrics."""

from compliance.runtime import variables
from compliance.settings.environment import PRODUCTION

#: Turns on [`/metrics`](../operations/running.md#metrics), and is its bearer token.
METRICS_TOKEN = variables.text("CAISO_METRICS_TOKEN")

_FORMATS = {
    "text": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
    "json": {"()": "compliance.runtime.logs.json_formatter"},
}
#: The format of the [log](../operations/running.md#logs). Default: `json` in production, else `text`
_FORMAT = variables.choice("CAISO_LOG_FORMAT", "json" if PRODUCTION else "text", list(_FORMATS))
#: `info` adds a line for each request. Default: `info` in production, else `warning`
_LEVEL = variables.choice("CAISO_LOG_LEVEL", "info" if PRODUCTION else "warning", ["info", "warning"]).upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"chosen": _FORMATS[_FORMAT]},
    "filters": {"addresses": {"()": "compliance.runtime.logs.WithoutAddresses"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "chosen", "filters": ["addresses"]}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "compliance": {"level": _LEVEL},
        "django.request": {"level": "ERROR"},
    },
}
