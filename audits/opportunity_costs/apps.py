from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.opportunity_costs"

    def ready(self) -> None:
        from audits.cases.proceedings import PROCEEDINGS, Proceeding
        from audits.opportunity_costs.selectors.registrations import KIND

        PROCEEDINGS[KIND] = Proceeding(template="opportunity_costs/case.html")
