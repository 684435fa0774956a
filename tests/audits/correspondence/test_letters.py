import hashlib
import unicodedata
from io import BytesIO

from pypdf import PdfReader

from audits.cases.selectors.histories import pack_of
from audits.cases.services.sweep import sweep
from audits.correspondence.models import Letter
from audits.request_audits.services import auditing
from compliance.evidence.storage import store
from tests.world import pt

NAMES = "Łucja Żółć, İpek Işıkğ, Nguyễn Thị Phượng, Ștefan Țară"  # noqa: RUF001


def pages_of(letter):
    with store.open_file(letter.sha256) as file:
        return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(file.read())).pages]


def test_a_determination_letter_is_complete_and_holds_nothing_internal(world, settings):
    settings.ISSUING_OFFICE = "Example Audit Office"
    case = world.failed()
    (text,) = pages_of(case.events.get(type="determined").letter)
    for expected in (
        f"Reference {case}",
        "To Example SC1 (SC1)",
        "Date Dec 15, 2025",
        "Tariff section 30.11.3.5(a)",
        "determination is: unsupported.",
        "The draft's reasons.",
        "ADR request: by the end of Dec 22, 2025",
        "Until Feb 13, 2026 14:00 PST",
        "(Section 30.11.3.5(c)(1))",
        "lead (Audit lead), through Example Audit Office",
    ):
        assert expected in text
    assert "private reason" not in text
    assert "Response:" not in text


def test_the_steps_that_the_pack_names_have_a_letter_each(world):
    case = world.failed()
    sweep(pt("2026-03-01 09:00"))
    types = [letter.event.type for letter in case.letters.all()]
    assert types == ["opened", "responded", "determined", "adr_window_lapsed", "suspension_ended"]
    assert all(pack_of(case).procedure.events[type].notice.letter for type in types)


def test_typed_text_stays_text_in_any_latin_alphabet_and_flows_over_pages(world):
    world.sc1.name = unicodedata.normalize("NFD", NAMES)
    world.sc1.save()
    markup = '<img src="missing.png"/> <b>A &amp; B</para> ≥ 中\x07'
    message = f"{markup}\n{'W' * 900}\n{'word ' * 3500}The last words."
    case = auditing.open_audit([world.request()], by=world.auditor, message=message, now=pt("2025-11-21 10:00"))
    pages = pages_of(case.letters.get())
    assert NAMES in pages[0]
    assert '<img src="missing.png"/> <b>A &amp; B</para> ≥ [U+4E2D][U+0007]' in pages[0]
    assert " ".join(pages).split().count("word") == 3500
    assert len(pages) > 3
    assert f"Page 2 of {len(pages)}" in pages[1]


def test_a_letter_is_served_as_issued_to_those_who_may_see_the_case(world):
    letter = world.opened().letters.get()
    world.sc1.name = "Renamed"
    world.sc1.save()
    paths = letter.get_absolute_url(), f"/api/v1/letters/{letter.pk}/file/"
    for path in paths:
        response = world.browser(world.trader).get(path)
        assert response["Content-Type"] == "application/pdf"
        assert hashlib.sha256(response.getvalue()).hexdigest() == Letter.objects.get().sha256
    for user in (world.rival, world.adr, world.administrator):
        assert [world.browser(user).get(path).status_code for path in paths] == [404, 404]
        assert world.api(user).get("/api/v1/letters/").json()["results"] == []
    listed = [world.api(world.lead).get("/api/v1/letters/", {"case": case}) for case in (letter.case_id, 0, "x")]
    assert [len(each.json()["results"]) for each in listed[:2]] + [listed[2].status_code] == [1, 0, 400]
