from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.cost_recovery"

    def ready(self) -> None:
        from audits.cases.proceedings import PROCEEDINGS
        from audits.cost_recovery.proceeding import COST_RECOVERY
        from audits.cost_recovery.selectors import KIND

        PROCEEDINGS[KIND] = COST_RECOVERY
