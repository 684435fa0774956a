from django.apps import AppConfig


class ImportsConfig(AppConfig):
    name = "compliance.imports"

    def ready(self) -> None:
        from compliance.imports import kinds, resources  # they import models

        kinds.register(resources.Resources())
