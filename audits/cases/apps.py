from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.cases"

    def ready(self) -> None:
        from audits.cases import verification
        from compliance.ledger.verification import CHECKS

        CHECKS["cases"] = verification.check
