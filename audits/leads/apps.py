from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.leads"

    def ready(self) -> None:
        from audits.leads.services import keep_fingerprint
        from compliance.extraction.services.queue import LISTENERS

        LISTENERS["fingerprint"] = keep_fingerprint
