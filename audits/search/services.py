"""Keeps the index up to date, in the background. Filing and uploading do nothing for it."""

import logging
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Exists, Max, OuterRef

from audits.cases.selectors.replaying import FAULTS
from audits.search.models import Entry, NewText, Passage, Progress
from audits.search.sources import SOURCES, Heading, Source
from audits.search.words import passages_of
from compliance import locks
from compliance.evidence.readers.shown import Place
from compliance.extraction.models import Extraction
from compliance.extraction.text import Page
from compliance.progress import track

logger = logging.getLogger(__name__)

_TURN = "search index"
_BATCH, _BATCH_PASSAGES = 200, 2_000
# Rows are not committed in the order of their ids, so the latest are looked at again. `start_over` finds the rest.
_LOOK_BACK = 2_000


def catch_up(seconds: float = float("inf")) -> None:
    """Index what is new or has changed. Once the time is up, the rest is left for the next call."""
    ends = time.monotonic() + seconds
    steps: list[Callable[[], bool]] = [_index_new_text, *(partial(_index_missing, name) for name in SOURCES)]
    while steps := [step for step in steps if step()]:
        if time.monotonic() >= ends:
            return


def start_over() -> None:
    """Have `catch_up` look through all rows again, for any that it passed before they were committed."""
    with transaction.atomic():
        locks.take_turn(_TURN)
        Progress.objects.filter(behind=False).update(reached=0)


def rebuild() -> None:
    """Make every entry again. Searches go on meanwhile, since each entry is replaced in one transaction."""
    for name, source in SOURCES.items():
        Entry.objects.filter(~Exists(source.rows().filter(pk=OuterRef("row"))), source=name).delete()
        for _ in track(f"Indexing {name}", _indexed_again(name), source.rows().count, weight=int):
            pass
    catch_up()


def _indexed_again(name: str) -> Iterator[int]:
    """Index the source a batch at a time, and yield the size of each."""
    reached, keys = 0, SOURCES[name].rows().order_by("pk").values_list("pk", flat=True)
    while rows := list(keys.filter(pk__gt=reached)[:_BATCH]):
        with transaction.atomic():
            locks.take_turn(_TURN)
            reached = _index(name, rows)
        yield rows.index(reached) + 1


def note_new_text(extraction: Extraction) -> None:
    """Queue a file that has been read. It takes no lock, so reading never waits for indexing."""
    if extraction.coordinator_id:
        NewText.objects.create(sha256=extraction.sha256, coordinator_id=extraction.coordinator_id)


@transaction.atomic
def _index_new_text() -> bool:
    """Index one file again, and return whether there was one."""
    locks.take_turn(_TURN)
    if not (new := NewText.objects.order_by("pk").first()):
        return False
    entries = Entry.objects.filter(sha256=new.sha256, coordinator=new.coordinator_id)
    for name, row in entries.values_list("source", "row"):
        _index(name, [row])
    new.delete()
    return True


@transaction.atomic
def _index_missing(name: str) -> bool:
    """Index a batch of the source's rows, and return whether more are waiting."""
    locks.take_turn(_TURN)
    source = SOURCES[name]
    progress = Progress.objects.filter(source=name).first() or Progress(reached=0, behind=False)
    latest = source.rows().model._base_manager.aggregate(latest=Max("pk", default=0))["latest"]
    after = min(progress.reached, latest) - _LOOK_BACK
    indexed = Entry.objects.filter(source=name, row=OuterRef("pk"), row__gt=after, version=OuterRef("version"))
    missing = source.rows().annotate(version=source.version).filter(~Exists(indexed), pk__gt=after)
    rows = list(missing.order_by("pk").values_list("pk", flat=True)[:_BATCH])
    reached = _index(name, rows) if rows else 0
    behind = len(rows) == _BATCH or reached < max(rows, default=0)
    reached = reached if behind else latest
    # An unused database is left with no row, as `restore` needs it.
    if (reached, behind) != (progress.reached, progress.behind):
        Progress(source=name, reached=reached, behind=behind).save()
    return behind


def _index(name: str, rows: list[int]) -> int:
    """Replace the entries of the rows, or of the first few if they are long. Return the last that was done."""
    source, entries, passages = SOURCES[name], [], []
    for row in source.rows().annotate(version=source.version).filter(pk__in=rows).order_by("pk"):
        entries.append(entry := Entry(source=name, row=row.pk, version=row.version, kind=source.kind))
        try:
            heading = source.heading(row)
            entry.coordinator, entry.at = heading.coordinator, heading.at
            entry.sha256 = heading.file.sha256 if heading.file else None
            passages += list(_passages(entry, source, row, heading))
        except FAULTS:  # a damaged row, which `verify` reports, must not hold up the rest
            logger.exception("Could not index %s %s", name, row.pk)
        if len(passages) >= _BATCH_PASSAGES:
            rows = [pk for pk in rows if pk <= row.pk]
            break
    Entry.objects.filter(source=name, row__in=rows).delete()
    Entry.objects.bulk_create(entries)
    Passage.objects.bulk_create(passages, batch_size=500)
    return rows[-1]


def _passages(entry: Entry, source: Source, row: Any, heading: Heading) -> Iterator[Passage]:
    def cut(whole: str, place: str, opens_at: str = "", *, is_name: bool = False) -> Iterator[Passage]:
        for text, words in passages_of(whole, is_name=is_name):
            yield Passage(
                entry=entry, kind=entry.kind, place=place, opens_at=opens_at, is_name=is_name, text=text, words=words
            )

    for said in source.said(row):
        yield from cut(said.text, said.place)
    if file := heading.file:
        yield from cut(file.filename, "file name", is_name=True)
        read = Extraction.objects.filter(sha256=file.sha256, coordinator=file.coordinator_id).only("pages", "problem")
        for page in (page for extraction in read for page in extraction.text.pages):
            yield from cut(" ".join(row.text for row in page.rows), page.label, _place_of(page).query)


def _place_of(page: Page) -> Place:
    """A numbered page whose words have no boxes is a sheet."""
    is_drawn = any(span.box for row in page.rows for span in row.spans)
    return Place(page.attachment, page=page.number) if is_drawn else Place(page.attachment, sheet=page.number)
