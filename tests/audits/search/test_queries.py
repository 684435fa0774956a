"""What a query matches, in PostgreSQL and in the snippet alike."""

import random

import pytest
from django.db import connection

from audits.search.queries import any_of, parse, snippet
from audits.search.words import OVERLAP, PASSAGE_WORDS, passages_of


def marked(typed, text, is_name=False):
    ((passage, vector),) = passages_of(text, is_name=is_name)
    query = parse(typed)
    marks = [piece.text for piece in snippet(query, passage, is_name=is_name) if piece.matched]
    with connection.cursor() as cursor:
        cursor.execute("SELECT %s::tsvector @@ %s::tsquery", [vector, any_of(sum(query.needed, ()))])
        assert cursor.fetchone()[0] == bool(marks)
    return marks


@pytest.mark.parametrize(
    ("typed", "text", "marks"),
    [
        ("14.81", "at $14.8100/MMBtu.", ["14.8100"]),
        ("$14.81", "It was 14.81.", ["14.81"]),
        ("14.8100", "14.81-14.95", ["14.81"]),
        ("14.81", "14.815 114.81 1481 14 81", []),
        ("380", "$380.00, not 3800 or 38", ["380.00"]),
        ("12500", "12,500.00 Dth", ["12,500.00"]),
        ("0.35", "index plus $.35", [".35"]),
        ("-0.35", "basis -0.350", ["0.350"]),
        ("INV-2025-0711", "No. inv\u20112025\u20110711, due", ["inv\u20112025\u20110711"]),
        ("INV-2025-0711", "INV-2025-0712 and 0711", []),
        ("0711", "INV-2025-0711", ["0711"]),
        ("example_1_ct2", "for EXAMPLE_1_CT2.", ["EXAMPLE_1_CT2"]),
        ("EXAMPLE_1_CT2", "EXAMPLE_1_CT20 EXAMPLE_2_CT2", []),
        ("30.11.3.5", "Section 30.11.3.5(b)", ["30.11.3.5"]),
        ('"force majeure"', "a Force\nMajeure event", ["Force Majeure"]),
        ("“force majeure”", "majeure force", []),
        ('"curtail"', "curtailment", []),
        ("curtail", "Curtailment", ["Curtailment"]),
        ("invoices", "one invoice", ["invoice"]),
        ("energia", "Energía, Energi\u0301a", ["Energía", "Energía"]),
        ("PEÑASCO", "Penasco", ["Penasco"]),
        ("orsted confirm", "Ørsted conﬁrmed", ["Ørsted", "conﬁrmed"]),
        ("PG&E", "at PG&E Citygate", ["PG&E"]),
        ("Malin OR Topock", "Topock", ["Topock"]),
        ("gate", "Citygate", []),
    ],
)
def test_what_matches_in_text(db, typed, text, marks):
    assert marked(typed, text) == marks


@pytest.mark.parametrize("typed", ["gate", "socal", "1117", "202511", "citygate_2025", "20251117.pdf", "v2"])
def test_part_of_a_file_name_matches(db, typed):
    assert marked(typed, "SoCalCitygate_20251117.pdf v2", is_name=True)


def test_junk_is_a_valid_query_and_a_valid_text(db):
    dice = random.Random(1)
    parts = [*"'\"\\&|!():*<>-$.,_% \0\u0301\uff9e½²ﷺ中٣İß😀", "<->", " OR ", " AND ", "gas", "14", "0", "x" * 3000]
    for _ in range(300):
        text = "".join(dice.choices(parts, k=dice.randrange(1, 12)))
        if parse(text).needed:
            marked(text, f"{text} word", is_name=dice.random() < 0.5)


def test_a_phrase_survives_the_cut_between_passages():
    words = [str(number) for number in range(3 * PASSAGE_WORDS)]
    passages = [f" {text} " for text, _ in passages_of(" ".join(words))]
    for start in range(len(words) - OVERLAP):
        assert any(f" {' '.join(words[start : start + OVERLAP + 1])} " in passage for passage in passages)


def test_a_snippet_is_short_and_shows_where_the_terms_meet():
    text = f"Malin {'12,345.67 ' * 60}Malin at 14.81 {'12,345.67 ' * 60}"
    shown = "".join(piece.text for piece in snippet(parse("malin 14.81"), text))
    assert len(shown) < 250
    assert set(shown.split()) == {"…", "12,345.67", "Malin", "at", "14.81"}
