"""Static files, evidence, and the limits on what users send."""

from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from django.core.exceptions import ImproperlyConfigured

from compliance.runtime import variables
from compliance.settings.environment import DATA_DIR

_MB = 1024 * 1024
_S3_OPTIONS = {"endpoint": "endpoint_url", "region": "region_name"}


def storage_at(place: str, within: str = "") -> dict[str, Any]:
    """`place` is a folder, or s3://bucket/prefix with an optional `endpoint` and `region` in its query."""
    if "://" not in place:
        location = Path(place, within).expanduser().absolute()
        return {"BACKEND": "compliance.evidence.storage.folder.Folder", "OPTIONS": {"location": location}}
    url = urlsplit(place)
    query = dict(parse_qsl(url.query))
    if url.scheme != "s3" or not url.netloc or "@" in url.netloc or query.keys() - _S3_OPTIONS.keys():
        raise ImproperlyConfigured(
            "CAISO_EVIDENCE_URL and CAISO_CHECKPOINT_URL take a folder, or s3://bucket/prefix?endpoint=URL&region=NAME."
        )
    options = {"bucket_name": url.netloc, "location": f"{url.path.strip('/')}/{within}".strip("/")}
    options |= {_S3_OPTIONS[name]: value for name, value in query.items()}
    return {"BACKEND": "compliance.evidence.storage.bucket.Bucket", "OPTIONS": options}


#: Holds the [signing key](../concepts/ledger.md#keys). Keep it from the database's administrators.
#: Default: the data folder's `keys/`
KEY_DIR = Path(variables.text("CAISO_KEY_DIR") or DATA_DIR / "keys")

STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True
#: [Where files are kept](../concepts/evidence.md#where-files-are-kept): a folder, or `s3://bucket/prefix`.
#: Default: the data folder
_FILES = variables.text("CAISO_EVIDENCE_URL") or str(DATA_DIR)
#: A separate folder or `s3://` address for the copies of [checkpoints](../concepts/ledger.md#checkpoints).
#: Default: `checkpoints/` beside the evidence
_CHECKPOINTS = variables.text("CAISO_CHECKPOINT_URL")
STORAGES = {
    "default": storage_at(_FILES, "staged"),
    "evidence": storage_at(_FILES, "evidence"),
    "checkpoints": storage_at(_CHECKPOINTS) if _CHECKPOINTS else storage_at(_FILES, "checkpoints"),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

#: The [virus scanner](../concepts/evidence.md#virus-scanning): `unix:///path` or `tcp://host:port`.
CLAMD_URL = variables.text("CAISO_CLAMD_URL")
if CLAMD_URL and not CLAMD_URL.startswith(("unix:///", "tcp://")):
    raise ImproperlyConfigured("CAISO_CLAMD_URL takes unix:///path/to/socket or tcp://host:port.")
#: The largest file that your scanner takes. A larger one stays quarantined.
CLAMD_MAX_BYTES = variables.whole("CAISO_CLAMD_MAX_MB", 25) * _MB

#: The limit for each user or token, in each web process. 0 sets no limit.
REQUESTS_A_MINUTE = variables.whole("CAISO_REQUESTS_A_MINUTE", 6_000, least=0)
#: The limit for each network address that is not signed in, in each web process. 0 sets no limit.
ANONYMOUS_REQUESTS_A_MINUTE = variables.whole("CAISO_ANONYMOUS_REQUESTS_A_MINUTE", 600, least=0)
#: The largest document. See [Limits](../operations/limits.md).
MAX_UPLOAD_BYTES = variables.whole("CAISO_MAX_UPLOAD_MB", 100) * _MB
MAX_REQUEST_BYTES = max(500 * _MB, 2 * MAX_UPLOAD_BYTES)
#: The largest request, not counting its files.
DATA_UPLOAD_MAX_MEMORY_SIZE = variables.whole("CAISO_MAX_BODY_MB", 10) * _MB
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5_000
# Above the 50 that a form takes, so that a form with a few too many comes back with what was typed.
DATA_UPLOAD_MAX_NUMBER_FILES = 100
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "compliance.evidence.services.receiving.LimitedUploadHandler",
]
