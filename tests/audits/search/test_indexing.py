"""The index is derived, and fills itself."""

import io
import random

from django.core.files.base import ContentFile
from django.core.management import call_command
from django.utils import timezone
from openpyxl import Workbook
from reportlab.pdfgen.canvas import Canvas

from audits.cases.models import Event
from audits.cases.services.recording import add_documents, take_step
from audits.search import services, tasks
from audits.search.models import Entry, Passage, Progress
from compliance.evidence.services.intake import Upload
from compliance.extraction.services.queue import read_all
from tests.audits.search.conftest import produce
from tests.world import pt, unguarded


def test_a_name_is_found_at_once_and_the_text_once_it_is_read(world, titles):
    world.upload(world.opened(), content=b"Firm at Topock")
    assert not Entry.objects.exists()
    assert (titles(world.auditor, "quote"), titles(world.auditor, "topock")) == (["quote.txt"], [])
    read_all(timezone.now())
    assert titles(world.auditor, "topock") == ["quote.txt"]


def test_a_result_opens_the_viewer_at_its_page_or_sheet(world, results):
    canvas, book = Canvas(pdf := io.BytesIO()), Workbook()
    for word in ("Cover", "Topock"):
        canvas.drawString(72, 700, f"{word} is the word of this page")
        canvas.showPage()
    canvas.save()
    book.active.append(["Cover"])
    book.create_sheet("Deals").append(["Topock"])
    book.save(xlsx := io.BytesIO())
    files = [ContentFile(pdf.getvalue(), "a.pdf"), ContentFile(xlsx.getvalue(), "a.xlsx")]
    add_documents(world.opened(), [Upload(it, "other") for it in files], by=world.trader, now=pt("2025-11-24 10:00"))
    read_all(timezone.now())
    addresses = [hit["url"] for hit in results(world.auditor, "topock")]
    assert sorted(address.partition("?")[2] for address in addresses) == ["page=2#viewer", "sheet=2#viewer"]
    assert all("Topock" in world.browser(world.auditor).get(address).text for address in addresses)


def test_a_million_characters_of_different_words_are_searched_to_the_end(world, titles):
    dice = random.Random(1)
    text = " ".join("".join(dice.choices("абвгдежзиклмн", k=19)) for _ in range(50_000))
    produce(world.opened(), "long.txt", f"Malin {text} force majeure")
    assert titles(world.auditor, 'malin "force majeure"') == ["long.txt"]


def test_stored_rows_are_indexed_a_batch_at_a_time_and_the_page_says_so(world, monkeypatch):
    monkeypatch.setattr(services, "_BATCH", 2)
    staff = world.browser(world.auditor)
    for _ in range(3):
        world.request()
    services.catch_up(seconds=0)
    page = staff.get("/search/?q=minimum").text
    assert (page.count("<mark>"), "still being indexed" in page) == (2, True)
    tasks.index()
    page = staff.get("/search/?q=minimum").text
    assert (page.count("<mark>"), "still being indexed" in page) == (3, False)


def test_a_row_that_was_committed_late_is_found(world, titles, monkeypatch):
    monkeypatch.setattr(services, "_LOOK_BACK", 2)
    first, second, _ = (world.request() for _ in range(3))
    services.catch_up()
    Entry.objects.filter(row__in=[first.pk, second.pk]).delete()
    assert len(titles(world.auditor, "minimum")) == 2
    tasks.look_again()
    assert len(titles(world.auditor, "minimum")) == 3


def test_an_unused_database_stays_empty_for_restore(db):
    tasks.index(), tasks.look_again()
    assert not Progress.objects.exists()


def test_a_damaged_event_does_not_hold_up_the_rest(world, titles):
    case = world.opened()
    for text in ("Frost one.", "Frost two."):
        take_step(case, "note_added", {"text": text}, by=world.auditor, now=pt("2025-11-24 10:00"))
    with unguarded():
        Event.objects.filter(data__text="Frost one.").update(type="unknown")
    assert titles(world.auditor, "frost") == ["Internal note added"]


def test_rebuild_mends_the_index(world, titles):
    produce(world.opened(), "quote.txt", "Malin")
    services.catch_up()
    Passage.objects.update(words="'wrong':1")
    Entry.objects.create(source="exhibit", row=0, kind="document")
    call_command("rebuild", stdout=io.StringIO())
    assert (titles(world.auditor, "malin"), titles(world.auditor, "wrong")) == (["quote.txt"], [])
    assert not Entry.objects.filter(row=0).exists()
