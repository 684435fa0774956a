"""PostgreSQL."""

from compliance.settings.environment import DATA_DIR, env

# Without DATABASE_URL, the commands that need a database start the embedded one and set the variable.
DATABASES = {
    "default": {
        **env.db_url_config(env.str("DATABASE_URL", "") or f"postgres://postgres@/{DATA_DIR / 'postgres'}/postgres"),
        "CONN_MAX_AGE": 60,
        "CONN_HEALTH_CHECKS": True,
    }
}
# Compiling a query takes longer than any of ours takes to run.
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("options", "-c jit=off")
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
