from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "compliance.registry"

    def ready(self) -> None:
        from compliance.imports.kinds import register  # these import models
        from compliance.registry.importing import Assignments

        register(Assignments())
