from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.shadow_markets"

    def ready(self) -> None:
        from audits.shadow_markets import verification
        from compliance.ledger.verification import CHECKS

        CHECKS["shadow markets"] = verification.check_results
