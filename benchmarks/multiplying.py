"""Turns one coordinator's rows into those of many, with COPY.

Every ID and name of that coordinator holds `MARK`, so a copy is the same text with another number there. Each copy
acts at its own minute and second, and asks for its own cents, so `verify` cannot answer it from memory of another.
"""

import re
from binascii import hexlify
from collections.abc import Iterator
from decimal import Decimal
from hashlib import sha256
from typing import Any
from unittest.mock import patch

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.utils import timezone

from audits.automated_requests.models import AutomatedRequest
from compliance.ledger import checkpoints, hashing
from compliance.ledger.models import Head, Link
from compliance.ledger.sealed import sealed_models
from compliance.ledger.services import records

MARK = 73_570_000
PAST_THE_HOUR = (17, 23)
CENTS = Decimal("0.37")
_SPAN = 10_000  # the most rows that the coordinator may have in one table
_HEADS_IN_A_CHECKPOINT = 100  # so that a longer history has many more checkpoints, as a real one would
_CENTS_MARK = b".~~"


def mark_what_follows() -> None:
    with connection.cursor() as cursor:
        for model in _models():
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*_key(model), MARK * _SPAN])


def multiply(coordinators: int) -> None:
    """Enough for lists and sweeps. `seal` makes it a record that verifies."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # foreign keys hold as in the original
        for model in _models():
            rows = b"".join(_marked_rows(model))
            with cursor.copy(f"COPY {model._meta.db_table} ({', '.join(map(_name, _fields(model)))}) FROM STDIN") as to:
                for copy in range(1, coordinators):
                    to.write(_varied(rows, copy))
        for statement in connection.ops.sequence_reset_sql(no_style(), _models()):
            cursor.execute(statement)


def seal(coordinators: int) -> None:
    """The links that `seal_all` would have made. A copy keeps its original's salt, so few fields are hashed again."""
    links = list(Link.objects.filter(row__range=(MARK * _SPAN, (MARK + 1) * _SPAN)).order_by("pk"))
    blanks, fields = zip(*map(_commitments, links), strict=True)
    # All of one copy at once: its fields' hashes fill the blanks, which leaves a line to hash for each digest.
    form, texts = b"\n".join(blanks), b"\n".join(text for each in fields for text in each)
    heads = {head.chain: (head.number, head.hash) for head in Head.objects.all()}
    columns = 'chain, number, "table", "row", salt, digest, hash'
    with connection.cursor() as cursor:
        with cursor.copy(f"COPY ledger_link ({columns}) FROM STDIN") as to:
            for copy in range(1, coordinators):
                filled = form % tuple([hexlify(sha256(text).digest()) for text in _varied(texts, copy).split(b"\n")])
                lines, mark = [], (str(MARK), str(MARK + copy))
                for link, commitments in zip(links, filled.split(b"\n"), strict=True):
                    chain, row, digest = (
                        link.chain.replace(*mark),
                        link.row + copy * _SPAN,
                        sha256(commitments).hexdigest(),
                    )
                    number, previous = heads.get(chain, (0, hashing.START))
                    heads[chain] = number + 1, hashing.link(previous, chain, number + 1, link.table, row, digest)
                    lines.append(
                        f"{chain}\t{number + 1}\t{link.table}\t{row}\t{link.salt}\t{digest}\t{heads[chain][1]}\n"
                    )
                to.write("".join(lines))
        cursor.execute("DELETE FROM ledger_head")
        with cursor.copy("COPY ledger_head (chain, number, hash, signed) FROM STDIN") as to:
            for chain, last in heads.items():
                to.write_row((chain, *last, False))
        cursor.execute("ANALYZE ledger_head")
    with patch.object(checkpoints, "_MOST_HEADS", _HEADS_IN_A_CHECKPOINT):
        checkpoints.sign_heads(timezone.now())


def _commitments(link: Link) -> tuple[bytes, list[bytes]]:
    """What is hashed for the digest, with a blank for each field that copies vary, and what is hashed for those."""
    model = sealed_models()[link.table]
    cells = {name: hashing.canonical(v) for name, v in hashing.parts(records(model, [link.row])[link.row])}
    cells = _with_cents_marked(cells) if model is AutomatedRequest else cells
    texts = {name: b"%b:%b" % (hashing.field_salt(link.salt, name).encode(), cells[name]) for name in sorted(cells)}
    varied = {name: text for name, text in texts.items() if _varied(text, 1) != text}
    hashes = {name: "%b" if name in varied else sha256(text).hexdigest() for name, text in texts.items()}
    return hashing.canonical(hashes), list(varied.values())


def _varied(rows: bytes, copy: int) -> bytes:
    moment = b":%02d:%02d" % divmod(copy * 61 % 3600, 60)
    rows = rows.replace(b"%d" % MARK, b"%d" % (MARK + copy)).replace(b":%02d:%02d" % PAST_THE_HOUR, moment)
    return rows.replace(_CENTS_MARK, b".%d%d" % (copy % 10, copy % 9 + 1))  # the ledger would drop a last 0


def _marked_rows(model: type[models.Model]) -> Iterator[bytes]:
    (table, key), fields = _key(model), _fields(model)
    read = (
        f"overlay({_name(f)}::text placing '{MARK}' from 1)" if isinstance(f, models.UUIDField) else _name(f)
        for f in fields
    )
    query = f"SELECT {', '.join(read)} FROM {table} WHERE {key} > {MARK * _SPAN} ORDER BY {key}"  # noqa: S608
    with connection.cursor() as cursor, cursor.copy(f"COPY ({query}) TO STDOUT") as lines:
        for line in lines:
            cells = dict(zip((field.name for field in fields), bytes(line).split(b"\t"), strict=True))
            yield b"\t".join((_with_cents_marked(cells) if model is AutomatedRequest else cells).values())


def _with_cents_marked(cells: dict[str, bytes]) -> dict[str, bytes]:
    asked = cells["requested_amount"].strip(b'"')
    amount = re.compile(rb"(?<![\d.,])%b(?!\d)" % re.escape(asked))
    holding = cells.keys() & {"requested_amount", "approved_amount", "trace"}
    return cells | {name: amount.sub(asked[:-3] + _CENTS_MARK, cells[name]) for name in holding}


def _models() -> list[type[models.Model]]:
    """Those whose key is a large number, or that of another row."""
    found = (model for model in apps.get_models(include_auto_created=True) if model is not Link)
    return [model for model in found if model._meta.pk.db_type(connection) == "bigint" and not model._meta.proxy]


def _fields(model: type[models.Model]) -> list["models.Field[Any, Any]"]:
    return list(model._meta.local_concrete_fields)


def _key(model: type[models.Model]) -> tuple[str, str]:
    return model._meta.db_table, str(model._meta.pk.column)


def _name(field: "models.Field[Any, Any]") -> str:
    return connection.ops.quote_name(str(field.column))
