from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.conduct"

    def ready(self) -> None:
        from audits.cases.proceedings import PROCEEDINGS
        from audits.cases.services.journal import LISTENERS
        from audits.conduct import proceeding, verification
        from audits.conduct.services import opening, settlement
        from compliance.ledger.verification import CHECKS

        PROCEEDINGS[opening.KIND] = proceeding.CONDUCT
        LISTENERS["conduct"] = settlement.follow
        CHECKS["conduct"] = verification.check_sanctions
        CHECKS["distributions"] = verification.check_distributions
        CHECKS["returns of market adjustments"] = verification.check_returns
