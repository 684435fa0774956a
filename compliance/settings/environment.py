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
#: Signs sessions and password-reset links. Default: generated
STORED_SECRET_KEY = variables.text("CAISO_SECRET_KEY") or data_folder.secret_key(DATA_DIR)
SECRET_KEY = STORED_SECRET_KEY or secrets.token_urlsafe(50)
#: The old secret key, which is still accepted while you [rotate](../operations/running.md#rotating-keys) it.
SECRET_KEY_FALLBACKS = [key for key in [variables.text("CAISO_PREVIOUS_SECRET_KEY")] if key]
DEBUG = False
#: Where users reach the service. It is used in links, and `https` makes cookies secure. Default: the address of `serve`
BASE_URL = variables.parsed(
    "CAISO_BASE_URL", "http://127.0.0.1:8000", _address, "an address with no path, such as https://example.com"
)
#: How long `web` keeps an idle connection. It must exceed the timeout of your
#: [load balancer](../operations/connections.md#load-balancers), or that would send a request down a closing connection.
KEEP_ALIVE_SECONDS = variables.whole("CAISO_KEEP_ALIVE_SECONDS", 620, least=0)
#: [The readings that an operator can set](../concepts/readings.md#what-an-operator-can-set), as `name=value` pairs
#: separated by commas.
RULE_PARAMETERS = variables.parsed("CAISO_RULE_PARAMETERS", "", _pairs, "name=value pairs, separated by commas")
TIME_ZONE = "America/Los_Angeles"
USE_I18N = False
