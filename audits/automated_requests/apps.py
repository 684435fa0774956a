from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.automated_requests"

    def ready(self) -> None:
        from audits.automated_requests.tables import PastRequests
        from compliance.imports import kinds

        kinds.register(PastRequests())
