from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.correspondence"

    def ready(self) -> None:
        from audits.cases import journal
        from audits.correspondence.announcements import announce

        journal.LISTENERS["announce"] = announce
