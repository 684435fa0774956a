from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.conduct"

    def ready(self) -> None:
        from audits.cases.proceedings import PROCEEDINGS
        from audits.cases.services.journal import LISTENERS
        from audits.conduct import verification
        from audits.conduct.proceeding import CONDUCT
        from audits.conduct.services.opening import KIND
        from audits.conduct.services.settlement import follow
        from compliance.ledger.verification import CHECKS

        PROCEEDINGS[KIND] = CONDUCT
        LISTENERS["conduct"] = follow
        CHECKS["conduct"] = verification.check
