import os

from celery import Celery, signals
from kombu.transport import TRANSPORT_ALIASES

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "compliance.settings")
TRANSPORT_ALIASES["filesystem"] = "compliance.runtime.broker:Transport"
TRANSPORT_ALIASES["amqps"] = "compliance.runtime.amqps:Transport"

app = Celery("compliance")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def _keep_logging(**options: object) -> None:
    """Having a receiver stops Celery from replacing the service's own format."""
