"""The checks of a server's certificate that our clients would otherwise leave out. A choice in an address stands."""

import os
import ssl
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

_WITH_TLS = {"redis": "rediss", "rediss": "rediss", "amqp": "amqps", "pyamqp": "amqps", "amqps": "amqps"}
_UNCHECKED = ("none", "CERT_NONE")
_CHECKED = ("required", "CERT_REQUIRED", "optional", "CERT_OPTIONAL")
_AMQP_OPTIONS = {"ssl_cert_reqs", "ssl_check_hostname", "ssl_ca_certs", "ssl_certfile", "ssl_keyfile"}


def authority_file(path: str) -> str:
    """Return the full path of a file of certificates, or raise ValueError.

    An empty path stands for the system's authorities.
    """
    if path:
        try:
            ssl.create_default_context(cafile=path)
        except OSError as error:
            raise ValueError from error
    return path and str(Path(path).absolute())


def checked_broker(url: str, authority: str) -> str:
    """Spell out the checks in a broker's address. Kombu drops its own TLS setting if the address has any such option.

    Left to itself, Kombu checks no certificate of Redis, and no host name of RabbitMQ.
    """
    parts = urlsplit(url)
    chosen = dict(parse_qsl(parts.query))
    options = {name for name in chosen if name.startswith("ssl_")}
    scheme = _WITH_TLS.get(parts.scheme)
    if not scheme or not (chosen.pop("ssl", None) or options or parts.scheme == scheme):
        return url
    wanted = chosen.get("ssl_cert_reqs", "required")
    if wanted not in _CHECKED + _UNCHECKED or (scheme == "amqps" and options - _AMQP_OPTIONS):
        raise ValueError
    checks = {"ssl_cert_reqs": wanted}
    if wanted in _CHECKED:
        checks |= {"ssl_check_hostname": "true"} | ({"ssl_ca_certs": authority} if authority else {})
    return f"{scheme}://{parts.netloc}{parts.path}?{urlencode(checks | chosen)}"


def with_database_authorities(options: dict[str, Any]) -> dict[str, Any]:
    """Give `verify-full` the system's authorities, where nothing names others.

    libpq would look only in ~/.postgresql. Its `sslrootcert=system` can miss them: psycopg brings its own OpenSSL.
    """
    authority = options.get("sslrootcert") or os.environ.get("PGSSLROOTCERT")
    mode = options.get("sslmode") or os.environ.get("PGSSLMODE") or ("verify-full" if authority == "system" else "")
    named = authority != "system" if authority else _has_own_authorities()
    if mode != "verify-full" or named:
        return options
    return options | {"sslmode": mode, "sslrootcert": ssl.get_default_verify_paths().cafile or "system"}


def _has_own_authorities() -> bool:
    try:
        return (Path.home() / ".postgresql" / "root.crt").exists()
    except (OSError, RuntimeError):  # a service's account may have no home
        return False
