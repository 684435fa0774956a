from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.uplift"

    def ready(self) -> None:
        from audits.uplift import verification
        from compliance.ledger.verification import CHECKS

        CHECKS["uplift"] = verification.check
