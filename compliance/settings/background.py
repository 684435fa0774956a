"""Letters, mail, webhooks, and the Celery tasks that beat sends."""

from compliance.settings.environment import DATA_DIR, env

ISSUING_OFFICE = env.str("CAISO_ISSUING_OFFICE", "Tariff Compliance Office")
WEBHOOK_ALLOW_PRIVATE = env.bool("CAISO_WEBHOOK_ALLOW_PRIVATE", False)
WEBHOOK_TIMEOUT = 10

DEFAULT_FROM_EMAIL = env.str("CAISO_MAIL_FROM", "Tariff compliance <compliance@localhost>")
EMAIL_TIMEOUT = 20
if env.str("EMAIL_URL", ""):
    globals().update(env.email_url("EMAIL_URL"))
else:
    EMAIL_BACKEND = "compliance.notices.mail_folder.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or "filesystem://"
if CELERY_BROKER_URL == "filesystem://":
    CELERY_BROKER_TRANSPORT_OPTIONS = {"folder": str(DATA_DIR / "broker")}
CELERY_TASK_DEFAULT_QUEUE = env.str("CAISO_QUEUE", "caiso-compliance")
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
SWEEP_SECONDS = env.float("CAISO_SWEEP_SECONDS", 5)
# The work waits in PostgreSQL, so a tick that is lost or out of date can be dropped.
CELERY_BEAT_SCHEDULE = {
    task: {"task": task, "schedule": seconds, "options": {"expires": max(seconds, 60)}}
    for task, seconds in {
        "audits.cases.tasks.sweep": SWEEP_SECONDS,
        "audits.amendments.tasks.report_impact": SWEEP_SECONDS,
        "audits.market_checks.tasks.run_checks": SWEEP_SECONDS,
        "compliance.notices.tasks.deliver": SWEEP_SECONDS,
        "audits.correspondence.tasks.send_webhooks": SWEEP_SECONDS,
        "compliance.ledger.tasks.sign_heads": env.float("CAISO_CHECKPOINT_SECONDS", 60),
        "compliance.evidence.tasks.scan_files": SWEEP_SECONDS,
        "compliance.evidence.tasks.clear_staged": 3600,
    }.items()
}
