"""Letters, mail, webhooks, and the Celery tasks that beat sends."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured
from environ import Env

from compliance.runtime import tls, variables
from compliance.settings.environment import DATA_DIR

_SERVER = "an http or https address with no password or query"
_BROKERS = ("redis", "rediss", "redis+socket", "amqp", "amqps", "pyamqp")
#: A PEM file with the private authority that signed the broker's certificate. Default: the system's authorities
_AUTHORITY = variables.parsed("CAISO_BROKER_CA_FILE", "", tls.authority_file, "a readable file of PEM certificates")


def _broker(text: str) -> str:
    """Kombu takes several addresses, separated by semicolons, and tries them in turn."""
    if text == "filesystem://":
        return text
    urls = text.split(";")
    whole = [urls[0], *(url for url in urls[1:] if "://" in url)]  # a bare host takes the first address's options
    if any(urlsplit(url).scheme not in _BROKERS or urlsplit(url).port == 0 for url in whole):
        raise ValueError
    return ";".join(tls.checked_broker(url, _AUTHORITY) for url in urls)


def _server(text: str) -> str:
    url = urlsplit(text)
    if text and (
        url.scheme not in ("http", "https") or not url.hostname or url.port == 0 or url.username or any(url[3:])
    ):
        raise ValueError
    return text


#: The name at the head of letters, unless [the letterhead](../guides/administrators.md#setting-up) names an office.
ISSUING_OFFICE = variables.text("CAISO_ISSUING_OFFICE", "Tariff Compliance Office")
#: Lets a [webhook](../concepts/notices.md) reach a private address. Default: off
WEBHOOK_ALLOW_PRIVATE = variables.flag("CAISO_WEBHOOK_ALLOW_PRIVATE")
WEBHOOK_TIMEOUT = 10

#: A [folder that the worker watches](../guides/readiness.md#the-watched-folder) for files of prices. Default: none
PRICE_FOLDER = variables.text("CAISO_PRICE_FOLDER")
#: How long a file in that folder must stay unchanged before it is read.
PRICE_FOLDER_SETTLE_SECONDS = variables.seconds("CAISO_PRICE_FOLDER_SETTLE_SECONDS", 30)
#: The `SingleZip` address of OASIS, to [download prices](../guides/readiness.md#the-download-from-oasis) from.
#: Default: none, so nothing is downloaded
OASIS_URL = variables.parsed("CAISO_OASIS_URL", "", _server, _SERVER)
#: The pricing nodes whose day-ahead LMPs are downloaded too, separated by commas. Default: none
OASIS_NODES = variables.text("CAISO_OASIS_NODES").upper().replace(",", " ").split()
#: How many Business Days a daily price may lag before it is [stale](../guides/readiness.md#stale-prices).
PRICE_GRACE_DAYS = variables.whole("CAISO_PRICE_GRACE_DAYS", 0, least=0)

#: The address of an RFC 3161 authority, to [timestamp the ledger](../concepts/timestamps.md). Default: none
TIMESTAMP_URL = variables.parsed("CAISO_TIMESTAMP_URL", "", _server, _SERVER)
#: A PEM file with that authority's root certificate, and any intermediate one that its tokens leave out.
#: Default: none
TIMESTAMP_CA_FILE = variables.parsed(
    "CAISO_TIMESTAMP_CA_FILE", "", tls.authority_file, "a readable file of PEM certificates"
)
if TIMESTAMP_URL and not TIMESTAMP_CA_FILE:
    raise ImproperlyConfigured("CAISO_TIMESTAMP_URL must be given with CAISO_TIMESTAMP_CA_FILE.")
if TIMESTAMP_CA_FILE and not TIMESTAMP_URL:
    raise ImproperlyConfigured("CAISO_TIMESTAMP_CA_FILE must be given with CAISO_TIMESTAMP_URL.")

#: The [nightly verification](../operations/verifying.md#each-night) covers the whole record once in this many days.
VERIFY_DAYS = variables.whole("CAISO_VERIFY_DAYS", 30)
#: The Pacific hour, from 0 to 23, at which it begins.
VERIFY_HOUR = variables.parsed(
    "CAISO_VERIFY_HOUR", "2", lambda text: range(24).index(int(text)), "an hour from 0 to 23"
)

#: The sender of notices.
DEFAULT_FROM_EMAIL = variables.text("CAISO_MAIL_FROM", "Tariff compliance <compliance@localhost>")
EMAIL_TIMEOUT = 20
#: An SMTP server: `smtp+tls://user:password@host:587`. Default: `.eml` files in the data folder's `mail/`
if variables.text("EMAIL_URL"):
    globals().update(variables.parsed("EMAIL_URL", "", Env.email_url_config, "like smtp+tls://user:password@host:587"))
else:
    EMAIL_BACKEND = "compliance.notices.mail_folder.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"

#: The broker that wakes the workers: your own Redis (`redis://…`) or RabbitMQ (`amqp://…`). `rediss://` and `amqps://`
#: use [TLS](../operations/connections.md#the-broker), and verify the server.
#: Default: files in the data folder
CELERY_BROKER_URL = variables.parsed(
    "CELERY_BROKER_URL", "filesystem://", _broker, "like redis://host or amqps://host, with only known ssl_ options"
)
# Celery prefers the raw variable to the setting above, and these two to both.
CELERY_BROKER_READ_URL = CELERY_BROKER_WRITE_URL = CELERY_BROKER_URL
if CELERY_BROKER_URL == "filesystem://":
    CELERY_BROKER_TRANSPORT_OPTIONS = {"folder": str(DATA_DIR / "broker")}
#: The queue's name, where installations share a broker. Shadow markets use this name with `-markets` added.
CELERY_TASK_DEFAULT_QUEUE = variables.text("CAISO_QUEUE", "caiso-compliance")
MARKET_QUEUE = f"{CELERY_TASK_DEFAULT_QUEUE}-markets"
CELERY_TASK_ROUTES = {"audits.shadow_markets.tasks.solve": {"queue": MARKET_QUEUE}}
#: The most memory, as address space, that the solver of one [shadow market](../guides/shadow-markets.md) may take.
MARKET_MEMORY_MB = variables.whole("CAISO_MARKET_MEMORY_MB", 4096)
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# After a lost connection, each thread would raise the count again over the one socket, and hang the worker on RabbitMQ.
CELERY_WORKER_ENABLE_PREFETCH_COUNT_REDUCTION = False
#: How often deadlines and unsent messages are checked.
SWEEP_SECONDS = variables.seconds("CAISO_SWEEP_SECONDS", 5)
# The work waits in PostgreSQL, so a tick that is lost or out of date can be dropped.
CELERY_BEAT_SCHEDULE = {
    task: {"task": task, "schedule": seconds, "options": {"expires": max(seconds, 60)}}
    for task, seconds in {
        "audits.cases.tasks.sweep": SWEEP_SECONDS,
        "audits.amendments.tasks.report_impact": SWEEP_SECONDS,
        "audits.market_checks.tasks.run_checks": SWEEP_SECONDS,
        "audits.shadow_markets.tasks.call_workers": SWEEP_SECONDS,
        "compliance.notices.tasks.deliver": SWEEP_SECONDS,
        "audits.correspondence.tasks.send_webhooks": SWEEP_SECONDS,
        #: How often the ledger is signed.
        "compliance.ledger.tasks.sign_heads": variables.seconds("CAISO_CHECKPOINT_SECONDS", 60),
        "audits.monitoring.tasks.verify_record": 300,
        "compliance.evidence.tasks.scan_files": SWEEP_SECONDS,
        "compliance.extraction.tasks.read_staged": SWEEP_SECONDS,
        "compliance.extraction.tasks.read_documents": SWEEP_SECONDS,
        "compliance.extraction.tasks.find_unread": 300,
        "compliance.arrivals.tasks.collect_prices": SWEEP_SECONDS,
        "audits.readiness.tasks.check_prices": 300,
        "audits.opportunity_costs.tasks.plan_month": 3600,
        "audits.opportunity_costs.tasks.calculate": SWEEP_SECONDS,
        "audits.search.tasks.index": SWEEP_SECONDS,
        "audits.search.tasks.look_again": 3600,
        "compliance.evidence.tasks.clear_staged": 3600,
        "compliance.idempotency.tasks.forget_expired": 3600,
    }.items()
}
