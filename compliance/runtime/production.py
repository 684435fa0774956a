"""What CAISO_PRODUCTION refuses. Every fault is named at once, so that one round of changes mends them."""

from collections.abc import Iterable, Iterator

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from compliance.runtime import variables

_SHORTEST_KEY, _SHORTEST_TOKEN, _FEWEST_CHARACTERS = 50, 32, 10


def refuse(faults: Iterable[str]) -> None:
    """Raise ImproperlyConfigured with all the faults, if there are any."""
    if listed := "".join(f"\n- {fault}" for fault in faults):
        raise ImproperlyConfigured(f"This is not safe for production (CAISO_PRODUCTION is set):{listed}")


def unsafe_settings(*, demo: bool) -> Iterator[str]:
    """Yield a sentence for each setting that is not safe for production."""
    if demo:
        yield "The demo makes accounts that need no second factor. Run it without CAISO_PRODUCTION."
    if _is_weak(variables.text("CAISO_SECRET_KEY"), _SHORTEST_KEY):
        yield f"CAISO_SECRET_KEY must be {_SHORTEST_KEY} or more random characters, the same in every process."
    if any(_is_weak(key, _SHORTEST_KEY) for key in settings.SECRET_KEY_FALLBACKS):
        yield "CAISO_PREVIOUS_SECRET_KEY is too weak to be trusted. Unset it."
    if not settings.BASE_URL.startswith("https://"):
        yield "CAISO_BASE_URL must start with https://. Put a TLS proxy in front of `web`."
    if not variables.text("DATABASE_URL"):
        yield "DATABASE_URL must name your own PostgreSQL. The embedded one runs as a superuser, on one host."
    if settings.CELERY_BROKER_URL == "filesystem://":
        yield "CELERY_BROKER_URL must name Redis or RabbitMQ. The folder broker serves one host."
    if settings.EMAIL_BACKEND != "django.core.mail.backends.smtp.EmailBackend":
        yield "EMAIL_URL must name an SMTP server, or no notice would reach anyone."
    if not variables.text("CAISO_EVIDENCE_URL"):
        yield "CAISO_EVIDENCE_URL must name a place on S3, or a folder that every process shares."
    if settings.METRICS_TOKEN and _is_weak(settings.METRICS_TOKEN, _SHORTEST_TOKEN):
        yield f"CAISO_METRICS_TOKEN must be {_SHORTEST_TOKEN} or more random characters."


def unsafe_to_serve() -> Iterator[str]:
    """Yield what is wrong with the database role or the signing key.

    This is for the processes that face users or sign. The owner's commands, such as `migrate`, are not held to it.
    """
    from compliance.ledger import signing  # `unsafe_settings` is used before Django has loaded
    from compliance.runtime.database import roles

    if fault := roles.fault():
        yield fault
    if (settings.KEY_DIR / signing.PRIVATE_KEY).is_file():
        signing.Keys(settings.KEY_DIR).private()  # says so if it cannot be read
    else:
        yield (
            f"There is no signing key in {settings.KEY_DIR}. Make one with `signing_key`, "
            "and give every web and worker process that folder as CAISO_KEY_DIR."
        )


def demo_accounts() -> Iterator[str]:
    """Yield a fault if any of the demo's accounts is active."""
    from compliance.accounts.models import User

    if User.objects.filter(is_demo=True, is_active=True).exists():
        yield "The database holds the demo's accounts, which need no second factor. Start from an empty one."


def _is_weak(secret: str, shortest: int) -> bool:
    return len(secret) < shortest or len(set(secret)) < _FEWEST_CHARACTERS
