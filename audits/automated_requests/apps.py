from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.automated_requests"

    def ready(self) -> None:
        from audits.automated_requests import verification
        from audits.automated_requests.models import Lodgement
        from audits.automated_requests.selectors import lookups
        from audits.automated_requests.services.request_files import PastRequests
        from audits.cases.services.rebuilding import REBUILDERS
        from audits.thresholds.selectors.revisions import SOURCES
        from compliance.extraction.services.finding import READABLE
        from compliance.imports import kinds
        from compliance.ledger.verification import CHECKS

        kinds.register(PastRequests())
        SOURCES["automated requests"] = lookups.approved_for
        CHECKS["later screenings"] = verification.check_later_screenings
        CHECKS["automated requests"] = verification.check
        CHECKS["audited requests"] = verification.check_audited
        READABLE["locker"] = Lodgement
        REBUILDERS["requests"] = verification.relink
