from datetime import date

import pytest
from django.db import IntegrityError, connection, transaction

from compliance import prepared
from compliance.prices.models import FuelRegion
from compliance.registry.models import Assignment, Coordinator


@prepared.Query
def regions(codes, hub):
    rows = FuelRegion.objects.filter(code__in=codes).exclude(pricing_hub__startswith="100% 'odd' %s")
    return rows if hub is None else rows.filter(pricing_hub=hub)


@prepared.Firsts
def around(code):
    return [FuelRegion.objects.filter(code__lt=code).order_by("-code"), FuelRegion.objects.filter(code__gt=code)]


@pytest.fixture
def stored(db):
    hubs = {"A": "north", "B'; --%s": "south", "C": "100% 'odd' %s hub"}
    return [FuelRegion.objects.create(code=code, pricing_hub=hub) for code, hub in hubs.items()]


def test_each_call_is_answered_for_its_own_arguments(stored):
    a, b, c = stored
    assert regions(["A"], None) == [a]
    assert regions([b.code], None) == [b]
    assert regions([b.code], "north") == []
    assert regions([b.code], "south") == [b]
    assert regions(["C"], None) == []
    assert regions([c.code, b.code, a.code], None) == [a, b]
    assert regions([], None) == []


def test_no_answer_is_kept(db):
    assert regions.first(["A"], None) is None
    FuelRegion.objects.create(code="A", pricing_hub="north")
    assert regions.first(["A"], None).pricing_hub == "north"
    FuelRegion.objects.update(pricing_hub="south")
    assert regions.first(["A"], None).pricing_hub == "south"


def test_several_first_rows_come_in_one_query(stored, django_assert_num_queries):
    a, b, c = stored
    with django_assert_num_queries(3):
        assert [around(each.code) for each in stored] == [[None, b], [a, c], [b, None]]


def test_related_rows_are_read_as_the_orm_reads_them(world, django_assert_num_queries):
    query = prepared.Query(lambda day: Assignment.objects.select_related("coordinator").filter(starts__lte=day))
    expected = {(each.pk, each.starts, each.coordinator.code) for each in Assignment.objects.all()}
    with django_assert_num_queries(1):
        assert {(each.pk, each.starts, each.coordinator.code) for each in query(date(2100, 1, 1))} == expected != set()


def test_only_these_statements_are_prepared_and_they_outlive_an_error(stored):
    with pytest.raises(IntegrityError), transaction.atomic():
        prepared.execute("UPDATE prices_fuelregion SET code = %s", ["A"])
    assert regions(["A"], None) == stored[:1]
    for _ in range(10):
        Coordinator.objects.filter(name="unprepared").count()
    with connection.cursor() as cursor:
        cursor.execute("SELECT string_agg(statement, ' ') FROM pg_prepared_statements")
        (kept,) = cursor.fetchone()
    assert '"prices_fuelregion"."code" IN ($1)' in kept
    assert "COUNT" not in kept
