from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.manual_requests"

    def ready(self) -> None:
        from audits.manual_requests import verification
        from compliance.ledger.verification import CHECKS

        CHECKS["manual requests"] = verification.check
