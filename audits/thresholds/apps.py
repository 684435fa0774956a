from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.thresholds"

    def ready(self) -> None:
        from audits.thresholds import verification
        from compliance.ledger.verification import CHECKS

        CHECKS["rule sets"] = verification.check_rule_sets
        CHECKS["same-day updates"] = verification.check
