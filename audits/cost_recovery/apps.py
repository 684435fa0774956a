from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.cost_recovery"

    def ready(self) -> None:
        from audits.cases.proceedings import PROCEEDINGS
        from audits.cost_recovery import proceeding, selectors

        PROCEEDINGS[selectors.KIND] = proceeding.COST_RECOVERY
