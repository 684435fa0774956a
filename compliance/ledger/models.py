from django.conf import settings
from django.contrib.postgres.indexes import GinIndex
from django.db import models

from compliance.ledger.sealed import AppendOnly, Sealed


class Link(AppendOnly):
    """Binds one row of another table to all that came before it in its chain."""

    chain = models.CharField(max_length=100)
    number = models.PositiveIntegerField()
    table = models.CharField(max_length=63)
    row = models.PositiveBigIntegerField()
    salt = models.CharField(max_length=32)
    digest = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="chain_never_forks", fields=["chain", "number"]),
            models.UniqueConstraint(name="row_sealed_once", fields=["table", "row"]),
        ]

    def __str__(self) -> str:
        return f"link {self.number} of {self.chain}"


class Head(models.Model):
    """The last link of a chain. Its row is the chain's lock."""

    chain = models.CharField(max_length=100, primary_key=True)
    number = models.PositiveIntegerField()
    hash = models.CharField(max_length=64)
    signed = models.BooleanField(help_text="Whether a checkpoint covers this link.")

    class Meta:
        indexes = [models.Index(name="heads_to_sign", fields=["chain"], condition=models.Q(signed=False))]

    def __str__(self) -> str:
        return self.chain


class Checkpoint(AppendOnly):
    """The heads of the chains that have grown since the checkpoint before, signed."""

    number = models.PositiveIntegerField(primary_key=True)
    hash = models.CharField(max_length=64)
    document = models.JSONField()

    class Meta:
        ordering = ["number"]
        indexes = [GinIndex(models.F("document__content__heads"), name="checkpoints_by_chain", fastupdate=False)]

    def __str__(self) -> str:
        return f"checkpoint {self.number}"


class Timestamp(AppendOnly):
    """An outside authority's word that a checkpoint, and the links that no earlier timestamp covers, existed."""

    number = models.PositiveIntegerField(primary_key=True)
    checkpoint = models.PositiveIntegerField(
        db_index=True, help_text="The last one whose links are all stamped by now, or 0."
    )
    at = models.DateTimeField(help_text="By the authority's clock.")
    statement = models.TextField(help_text="The text whose hash the authority signed.")
    reply = models.BinaryField(help_text="As RFC 3161 defines it. It holds the token.")
    certificates = models.TextField(help_text="Those of the operator's that the token rests on, as PEM.")
    acceptance = models.JSONField(help_text="The service's signature on the reply and the certificates.")

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return f"timestamp {self.number}"


class Span(AppendOnly):
    """The links of one chain that a timestamp covers."""

    timestamp = models.ForeignKey(Timestamp, models.PROTECT, related_name="spans")
    chain = models.CharField(max_length=100)
    first = models.PositiveIntegerField()
    last = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(name="link_stamped_once", fields=["chain", "last"])]

    def __str__(self) -> str:
        return f"links {self.first} to {self.last} of {self.chain}"


class Revision(Sealed):
    """What the `revised` fields of a sealed row held from then on."""

    table = models.CharField(max_length=63)
    row = models.PositiveBigIntegerField()
    in_chain = models.CharField(max_length=100)
    record = models.JSONField()

    class Meta:
        indexes = [models.Index(fields=["table", "row"])]

    def __str__(self) -> str:
        return f"revision of {self.table} {self.row}"

    @property
    def chain(self) -> str:
        return self.in_chain


class Action(Sealed):
    """Something done that leaves no sealed row of its own. It holds no price and no text from a case."""

    class Topic(models.TextChoices):
        EVIDENCE = "evidence", "Evidence"
        SIGN_IN = "sign_in", "Signing in"
        ACCESS = "access", "Users and roles"
        REFERENCE = "reference", "Calendar and reference data"
        OPERATION = "operation", "Operation"

    at = models.DateTimeField()
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    topic = models.CharField(max_length=20, choices=Topic)
    text = models.TextField()
    details = models.JSONField(default=dict)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["topic", "-id"])]

    def __str__(self) -> str:
        return self.text

    @property
    def chain(self) -> str:
        return f"log/{self.topic}"
