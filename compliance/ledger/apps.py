from django.apps import AppConfig
from django.db.models.signals import post_migrate


class Config(AppConfig):
    name = "compliance.ledger"

    def ready(self) -> None:
        from compliance.ledger import triggers

        post_migrate.connect(triggers.install, sender=self)
