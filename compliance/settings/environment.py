"""What the other settings build on."""

import secrets
from urllib.parse import urlsplit

import django_stubs_ext

from compliance.runtime import data_folder, variables

django_stubs_ext.monkeypatch()


def _address(text: str) -> str:
    url = urlsplit(text.rstrip("/"))
    if url.scheme not in ("http", "https") or not url.hostname or url.port == 0 or url.username or any(url[2:]):
        raise ValueError
    return url.geturl()


def _pairs(text: str) -> dict[str, str]:
    pairs = (pair.split("=", 1) for pair in text.split(",") if pair.strip())
    return {name.strip(): value.strip() for name, value in pairs}


PRODUCTION = variables.production()
DATA_DIR = data_folder.current()
# A command that needs no database makes no data folder, and signs nothing that outlives it.
STORED_SECRET_KEY = variables.text("CAISO_SECRET_KEY") or data_folder.secret_key(DATA_DIR)
SECRET_KEY = STORED_SECRET_KEY or secrets.token_urlsafe(50)
SECRET_KEY_FALLBACKS = [key for key in [variables.text("CAISO_PREVIOUS_SECRET_KEY")] if key]
DEBUG = False
BASE_URL = variables.parsed(
    "CAISO_BASE_URL", "http://127.0.0.1:8000", _address, "an address with no path, such as https://example.com"
)
# Longer than a load balancer keeps an idle connection, or it would send a request down one that we are closing.
KEEP_ALIVE_SECONDS = variables.whole("CAISO_KEEP_ALIVE_SECONDS", 620, least=0)
RULE_PARAMETERS = variables.parsed("CAISO_RULE_PARAMETERS", "", _pairs, "name=value pairs, separated by commas")
TIME_ZONE = "America/Los_Angeles"
USE_I18N = False
