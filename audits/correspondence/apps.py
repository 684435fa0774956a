from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.correspondence"

    def ready(self) -> None:
        from audits.cases.services import journal
        from audits.correspondence.announcements import announce
        from audits.correspondence.webhooks.suspensions import report

        journal.LISTENERS["announce"] = announce
        journal.LISTENERS["webhooks"] = report
