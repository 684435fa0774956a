from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.automated_requests"

    def ready(self) -> None:
        from audits.automated_requests import later_verification, selectors
        from audits.automated_requests.tables import PastRequests
        from audits.thresholds.revisions import SOURCES
        from compliance.imports import kinds
        from compliance.ledger.verification import CHECKS

        kinds.register(PastRequests())
        SOURCES.append(selectors.approved_for)
        CHECKS["later screenings"] = later_verification.check
