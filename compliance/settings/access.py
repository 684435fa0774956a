"""Signing in, and what browsers may do. docs/operations/security.md explains it."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from compliance.runtime import variables
from compliance.settings.environment import BASE_URL

ALLOWED_HOSTS = [urlsplit(BASE_URL).hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]
CSRF_FAILURE_VIEW = "compliance.accounts.views.held_forms.csrf_failure"
CSRF_COOKIE_HTTPONLY = True
#: How long a sign-in lasts.
SESSION_COOKIE_AGE = variables.whole("CAISO_SESSION_HOURS", 12) * 3600

# `serve` speaks plain HTTP on loopback, so an https address means that a proxy stands in front of it.
_HTTPS = BASE_URL.startswith("https:")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _HTTPS else 0
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _HTTPS else None
SECURE_SSL_HOST = urlsplit(BASE_URL).netloc
SECURE_REDIRECT_EXEMPT = ["^(healthz|livez|metrics)$"]
#: How many [proxies](../operations/security.md#https-and-headers) add to `X-Forwarded-For`.
#: Default: 1 under `https`, else 0
ALLAUTH_TRUSTED_PROXY_COUNT = variables.whole("CAISO_PROXY_COUNT", int(_HTTPS), least=0)

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        **{name: ["'none'"] for name in ("default-src", "base-uri", "frame-ancestors")},
        **{name: ["'self'"] for name in ("script-src", "style-src", "connect-src", "form-action")},
        "img-src": ["'self'", "data:"],
    }
}

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 3600
KNOX_TOKEN_MODEL = "knox.AuthToken"  # noqa: S105 (a model, which accounts.ApiToken extends)
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "account_login"

# allauth counts attempts, and remembers used codes, in the default cache.
CACHES = {"default": {"BACKEND": "compliance.accounts.cache.JsonCache"}}
SIGN_IN_PAUSE_MINUTES = 15
ACCOUNT_RATE_LIMITS = {
    "login": None,  # only failures count, as a whole office may share one address
    "login_failed": f"50/{SIGN_IN_PAUSE_MINUTES}m/ip,5/{SIGN_IN_PAUSE_MINUTES}m/key",
    "reset_password": f"20/{SIGN_IN_PAUSE_MINUTES}m/ip,3/{SIGN_IN_PAUSE_MINUTES}m/key",
    "change_password": f"10/{SIGN_IN_PAUSE_MINUTES}m/user",
    "reauthenticate": None,  # a wrong code counts as a failure
}
ACCOUNT_ADAPTER = "compliance.accounts.sign_in.Adapter"
ACCOUNT_FORMS = {"login": "compliance.accounts.views.sign_in_forms.SignInForm"}
ACCOUNT_AUTHENTICATED_LOGIN_REDIRECTS = False
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_REAUTHENTICATION_METHODS = ["mfa"]
ACCOUNT_SESSION_REMEMBER = True

MFA_FORMS = {
    "authenticate": "compliance.accounts.views.sign_in_forms.CodeForm",
    "reauthenticate": "compliance.accounts.views.sign_in_forms.CodeAgainForm",
    "activate_totp": "compliance.accounts.views.sign_in_forms.EnrolForm",
}
MFA_RECOVERY_CODES_SHOW_ONCE = True
MFA_TOTP_ISSUER = "Tariff compliance"
MFA_TOTP_TOLERANCE = 1

SOCIALACCOUNT_ADAPTER = "compliance.accounts.sso.Adapter"
SOCIALACCOUNT_LOGIN_ON_GET = True  # the policy above lets no form lead to another host
_PROVIDERS = []
#: Turns on [single sign-on](../operations/security.md#single-sign-on) with the provider at this issuer address. It must
#: be `https`, unless it is on loopback.
if _ISSUER := variables.text("CAISO_OIDC_ISSUER").rstrip("/"):
    if not (_ISSUER.startswith("https://") or urlsplit(_ISSUER).hostname in ("127.0.0.1", "localhost")):
        raise ImproperlyConfigured("CAISO_OIDC_ISSUER must start with https://, which is what proves who answers.")
    _PROVIDERS.append(
        {
            "provider_id": "sso",
            #: The provider's name on the sign-in page. Default: `single sign-on`
            "name": variables.text("CAISO_OIDC_NAME") or "single sign-on",
            #: The client ID that the provider issued.
            "client_id": variables.text("CAISO_OIDC_CLIENT_ID", None),
            #: The client secret that the provider issued.
            "secret": variables.text("CAISO_OIDC_CLIENT_SECRET", None),
            "settings": {"server_url": _ISSUER, "oauth_pkce_enabled": True},
        }
    )
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": _PROVIDERS}}
