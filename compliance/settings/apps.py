"""The apps, the middleware and the templates."""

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
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "csp",
    "compliance.runtime",
    "compliance.accounts",
    "compliance.ledger",
    "compliance.registry",
    "compliance.rulebook",
    "compliance.evidence",
    "compliance.notices",
    "compliance.imports",
    "compliance.prices",
    "compliance.master_file",
    "compliance.backups",
    "audits.cases",
    "audits.thresholds",
    "audits.manual_requests",
    "audits.automated_requests",
    "audits.reference_levels",
    "audits.market_checks",
    "audits.correspondence",
    "audits.desk",
    "audits.demo",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "compliance.web.middleware.LimitsMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "compliance.accounts.middleware.SignInMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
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
            "builtins": ["compliance.web.templatetags.display", "compliance.accounts.templatetags.stamps"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
