from django.apps import AppConfig


class MasterFileConfig(AppConfig):
    name = "compliance.master_file"

    def ready(self) -> None:
        from compliance.imports.kinds import register  # these import models
        from compliance.master_file.dispatches import Dispatches
        from compliance.master_file.importing import CostDataKind

        register(CostDataKind())
        register(Dispatches())
