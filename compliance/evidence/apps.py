from django.apps import AppConfig


class Config(AppConfig):
    name = "compliance.evidence"

    def ready(self) -> None:
        from compliance.evidence.storage import inventory
        from compliance.ledger.verification import CHECKS

        CHECKS["evidence"] = inventory.check_files
