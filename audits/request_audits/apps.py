from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.request_audits"
    label = "reference_levels"  # the API's tag is made from it

    def ready(self) -> None:
        from audits.cases.proceedings import PROCEEDINGS
        from audits.request_audits.proceeding import AUDIT
        from audits.request_audits.services.auditing import KIND

        PROCEEDINGS[KIND] = AUDIT
