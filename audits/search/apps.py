from django.apps import AppConfig


class Config(AppConfig):
    name = "audits.search"

    def ready(self) -> None:
        from audits.cases.services.rebuilding import INDEXES
        from audits.search import services
        from compliance.extraction.services.queue import LISTENERS

        INDEXES["search"] = services.rebuild
        LISTENERS["search"] = services.note_new_text
