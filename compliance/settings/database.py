"""PostgreSQL. `web` and `worker` add a pool: see compliance.runtime.pooling."""

from typing import Any
from urllib.parse import quote

from environ import Env

from compliance.runtime import tls, variables
from compliance.settings.environment import DATA_DIR


def _postgres(url: str) -> dict[str, Any]:
    if not url.startswith(("postgres://", "postgresql://")):
        raise ValueError
    database: dict[str, Any] = Env.db_url_config(url, engine="compliance.runtime.db_backend")
    if not database["NAME"]:
        raise ValueError
    database["OPTIONS"] = tls.with_database_authorities({"connect_timeout": 30} | database.get("OPTIONS", {}))
    return database | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}


# Without DATABASE_URL, the commands that need a database start the embedded one and set the variable.
_EMBEDDED = f"postgres://postgres@/postgres?host={quote(bytes(DATA_DIR / 'postgres'))}"
DATABASES = {
    #: Your own [PostgreSQL](../operations/connections.md#postgresql): `postgres://user:password@host/name`.
    #: Default: the embedded one
    "default": variables.parsed("DATABASE_URL", _EMBEDDED, _postgres, "like postgres://user:password@host/name")
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
