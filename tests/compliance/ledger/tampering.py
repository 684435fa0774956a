"""What someone with the run of the database might do to the record, and what `verify` then says."""

from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from compliance.ledger import hashing
from compliance.ledger.models import Head, Link
from compliance.ledger.sealed import sealed_models
from compliance.ledger.services import records
from tests.world import unguarded


def run(*arguments):
    call_command(*map(str, arguments), stdout=(out := StringIO()))
    return out.getvalue()


def verifies(*arguments):
    return run("verify", *arguments).endswith("The record verifies.\n")


def complaints(*arguments):
    with pytest.raises(CommandError) as raised:
        run("verify", *arguments)
    assert raised.value.returncode == 1
    return str(raised.value)


def sql(statement, *parameters):
    connection.check_constraints()  # a table with checks pending cannot be altered
    with unguarded(), connection.cursor() as cursor:
        cursor.execute(statement, parameters or None)


def change(row, **fields):
    with unguarded():
        type(row).objects.filter(pk=row.pk).update(**fields)


def reseal(chain):
    """Hashes the chain afresh over its rows as they now are."""
    previous = hashing.START
    for link in Link.objects.filter(chain=chain).order_by("number"):
        digest = hashing.digest(link.salt, records(sealed_models()[link.table], [link.row])[link.row])
        previous = hashing.link(previous, chain, link.number, link.table, link.row, digest)
        change(link, digest=digest, hash=previous)
    Head.objects.filter(chain=chain).update(number=link.number, hash=previous)


def forge(row, **fields):
    """A change that the hashes alone do not show."""
    change(row, **fields)
    reseal(row.chain)
