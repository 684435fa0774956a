"""Settings, all from the environment. docs/operations.md lists the variables."""

import secrets

import django_stubs_ext
import environ

from compliance.runtime import data_folder

django_stubs_ext.monkeypatch()
env = environ.Env()

DATA_DIR = data_folder.current()
# A command that needs no database makes no data folder, and signs nothing that outlives it.
STORED_SECRET_KEY = env.str("CAISO_SECRET_KEY", "") or data_folder.secret_key(DATA_DIR)
SECRET_KEY = STORED_SECRET_KEY or secrets.token_urlsafe(50)
DEBUG = False
BASE_URL = env.str("CAISO_BASE_URL", "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = [env.url("CAISO_BASE_URL", BASE_URL).hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BASE_URL.startswith("https:")

RULE_PARAMETERS = env.dict("CAISO_RULE_PARAMETERS", default={})
MAX_UPLOAD_BYTES = env.int("CAISO_MAX_UPLOAD_MB", 100) * 1024 * 1024

INSTALLED_APPS = [
    "compliance.web",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "compliance.runtime",
    "compliance.accounts",
    "compliance.registry",
    "compliance.rulebook",
    "compliance.evidence",
    "compliance.notices",
    "compliance.imports",
    "compliance.prices",
    "compliance.master_file",
    "audits.cases",
    "audits.thresholds",
    "audits.manual_requests",
    "audits.automated_requests",
    "audits.reference_levels",
    "audits.demo",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "compliance.web.middleware.RefusalMiddleware",
]
ROOT_URLCONF = "audits.urls"
FORM_RENDERER = "compliance.web.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["compliance.web.templatetags.display"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

# Without DATABASE_URL, the commands that need a database start the embedded one and set the variable.
DATABASES = {
    "default": {
        **env.db_url_config(env.str("DATABASE_URL", "") or f"postgres://postgres@/{DATA_DIR / 'postgres'}/postgres"),
        "CONN_MAX_AGE": 60,
        "CONN_HEALTH_CHECKS": True,
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"

TIME_ZONE = "America/Los_Angeles"
USE_I18N = False

STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage", "OPTIONS": {"location": DATA_DIR / "staged"}},
    "evidence": {"BACKEND": "compliance.evidence.store.DurableStorage", "OPTIONS": {"location": DATA_DIR / "evidence"}},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
FILE_UPLOAD_PERMISSIONS = 0o600

DEFAULT_FROM_EMAIL = env.str("CAISO_MAIL_FROM", "Tariff compliance <compliance@localhost>")
EMAIL_TIMEOUT = 20
if env.str("EMAIL_URL", ""):
    globals().update(env.email_url("EMAIL_URL"))
else:
    EMAIL_BACKEND = "compliance.notices.mail_folder.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or "filesystem://"
if CELERY_BROKER_URL == "filesystem://":
    CELERY_BROKER_TRANSPORT_OPTIONS = dict.fromkeys(
        ["data_folder_in", "data_folder_out", "control_folder"], str(DATA_DIR / "broker")
    )
CELERY_TASK_DEFAULT_QUEUE = env.str("CAISO_QUEUE", "caiso-compliance")
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
SWEEP_SECONDS = env.float("CAISO_SWEEP_SECONDS", 5)
# The work waits in PostgreSQL, so a tick that is lost or out of date can be dropped.
CELERY_BEAT_SCHEDULE = {
    task: {"task": task, "schedule": seconds, "options": {"expires": max(seconds, 60)}}
    for task, seconds in {
        "audits.cases.tasks.sweep": SWEEP_SECONDS,
        "compliance.notices.tasks.deliver": SWEEP_SECONDS,
        "compliance.evidence.tasks.clear_staged": 3600,
    }.items()
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "knox.auth.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "compliance.web.pagination.Cursor",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "drf_standardized_errors.handler.exception_handler",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
DRF_STANDARDIZED_ERRORS = {"EXCEPTION_HANDLER_CLASS": "compliance.web.api_errors.Handler"}
SPECTACULAR_SETTINGS = {
    "TITLE": "caiso-compliance",
    "DESCRIPTION": "Compliance and audit casework under the California ISO's tariff.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}},
}
