"""Static files, uploads and evidence."""

from pathlib import Path

from compliance.settings.environment import DATA_DIR, env

MAX_UPLOAD_BYTES = env.int("CAISO_MAX_UPLOAD_MB", 100) * 1024 * 1024
CLAMD_URL = env.str("CAISO_CLAMD_URL", "")
KEY_DIR = Path(env.str("CAISO_KEY_DIR", "") or DATA_DIR / "keys")

STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage", "OPTIONS": {"location": DATA_DIR / "staged"}},
    "evidence": {"BACKEND": "compliance.evidence.store.DurableStorage", "OPTIONS": {"location": DATA_DIR / "evidence"}},
    "checkpoints": {
        "BACKEND": "compliance.evidence.store.DurableStorage",
        "OPTIONS": {"location": env.str("CAISO_CHECKPOINT_DIR", "") or DATA_DIR / "checkpoints"},
    },
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
FILE_UPLOAD_PERMISSIONS = 0o600
