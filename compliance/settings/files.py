"""Static files, uploads and evidence."""

from compliance.settings.environment import DATA_DIR, env

MAX_UPLOAD_BYTES = env.int("CAISO_MAX_UPLOAD_MB", 100) * 1024 * 1024

STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage", "OPTIONS": {"location": DATA_DIR / "staged"}},
    "evidence": {"BACKEND": "compliance.evidence.store.DurableStorage", "OPTIONS": {"location": DATA_DIR / "evidence"}},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
FILE_UPLOAD_PERMISSIONS = 0o600
