from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.conduct"

    def ready(self) -> None:
        from audits.cases.journal import LISTENERS
        from audits.cases.proceedings import PROCEEDINGS
        from audits.conduct.consequences import follow
        from audits.conduct.matters import KIND
        from audits.conduct.proceeding import CONDUCT

        PROCEEDINGS[KIND] = CONDUCT
        LISTENERS["conduct"] = follow
