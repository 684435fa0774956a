"""Signing in, and what browsers may do."""

from compliance.settings.environment import BASE_URL, env

ALLOWED_HOSTS = [env.url("CAISO_BASE_URL", BASE_URL).hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BASE_URL.startswith("https:")
CSRF_FAILURE_VIEW = "compliance.accounts.unsent_views.csrf_failure"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
KNOX_TOKEN_MODEL = "knox.AuthToken"  # noqa: S105 (a model, which accounts.ApiToken extends)
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
