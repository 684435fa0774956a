from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.automated_requests"

    def ready(self) -> None:
        from audits.automated_requests import later_verification
        from audits.automated_requests.tables import PastRequests
        from compliance.imports import kinds
        from compliance.ledger.verification import CHECKS

        kinds.register(PastRequests())
        CHECKS["later screenings"] = later_verification.check
