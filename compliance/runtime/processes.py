"""The service's three processes, as arguments of `python -m`."""

_CELERY = ["celery", "--app=compliance.celery", "--quiet"]
_ALONE = ["--without-gossip", "--without-mingle", "--without-heartbeat"]

WORKER = [*_CELERY, "worker", "--pool=threads", "--concurrency=3", "--loglevel=WARNING", *_ALONE]
# No schedule file: every task is safe to repeat, so there is nothing worth remembering or corrupting.
SCHEDULER = [*_CELERY, "beat", "--scheduler=celery.beat:Scheduler", "--loglevel=WARNING"]


def web_server(listener: int) -> list[str]:
    web = ["gunicorn", "compliance.wsgi", f"--bind=fd://{listener}", "--workers=2", "--threads=8", "--preload"]
    return [*web, "--log-level=warning", "--graceful-timeout=5", "--no-control-socket"]
