from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.reference_levels"

    def ready(self) -> None:
        from audits.cases.pack_changes import RESULTS
        from audits.cases.proceedings import PROCEEDINGS
        from audits.reference_levels.proceeding import AUDIT
        from audits.reference_levels.review import results_under
        from audits.reference_levels.services import KIND

        PROCEEDINGS[KIND] = AUDIT
        RESULTS[KIND] = results_under
