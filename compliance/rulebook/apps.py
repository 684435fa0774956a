from django.apps import AppConfig


class Config(AppConfig):
    name = "compliance.rulebook"

    def ready(self) -> None:
        from compliance.ledger.verification import CHECKS
        from compliance.rulebook import verification

        CHECKS["packs and calendars"] = verification.check
