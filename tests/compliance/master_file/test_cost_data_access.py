from datetime import date

import pytest
from django.urls import reverse

from compliance.master_file.services import record_cost_data
from compliance.registry.services import assign
from rules.costs.inputs import ResourceData

CURVE = [{"mw": "10", "btu_per_kwh": "8000"}, {"mw": "50", "btu_per_kwh": "7900"}]


def record(world, starts, cost):
    data = ResourceData(fuel="gas", heat_rate_curve=CURVE, min_load_other_costs=cost)
    return record_cost_data(world.unit1, data, starts)


def page(world, user, **query):
    return world.browser(user).get(reverse("cost-data", args=[world.unit1.pk]), query)


def address(world):
    return f"/api/v1/resources/{world.unit1.pk}/cost-data/"


@pytest.mark.parametrize(
    ("who", "status"),
    [("auditor", 200), ("lead", 200), ("administrator", 200), ("trader", 200), ("rival", 404), ("adr", 403)],
)
def test_who_may_read(world, who, status):
    record(world, date(2024, 1, 1), 123)
    user = getattr(world, who)
    for response, shown in ((page(world, user), "7,900"), (world.api(user).get(address(world)), '"7900"')):
        assert response.status_code == status
        assert (shown in response.text) == (status == 200)


def test_a_coordinator_reads_only_what_held_in_its_term(world, clock):
    first, shared, last = (record(world, date(year, 1, 1), year) for year in (2022, 2023, 2024))
    assign(world.unit1, world.sc2, starts=date(2023, 6, 1), by=world.administrator)
    clock("2023-05-31 12:00")
    assert page(world, world.rival).status_code == 404
    clock("2024-06-01 12:00")
    for user, versions in ((world.trader, [shared, first]), (world.rival, [last, shared])):
        listed = world.api(user).get(address(world)).json()["results"]
        assert [each["id"] for each in listed] == [each.pk for each in versions]
    assert "$2,023.00" in page(world, world.trader).text
    assert "$2,022.00" in page(world, world.trader, version=first.pk).text
    assert page(world, world.trader, version=last.pk).status_code == 404


def test_an_administrator_records_data_by_api(world):
    body = {"starts": "2024-01-01", "data": {"fuel": "gas", "fuel_region": "frsce3", "heat_rate_curve": CURVE}}
    api = world.api(world.administrator)
    assert world.api(world.trader).post(address(world), body).status_code == 403
    made, again = api.post(address(world), body), api.post(address(world), body)
    assert made.status_code == 201
    assert again.status_code == 200
    assert made.json()["fuel_region"] == "FRSCE3"
    assert made.json() == again.json()
    bad = api.post(address(world), body | {"data": {"fuel": "gas", "heat_rate_curve": CURVE[:1]}})
    assert (bad.status_code, bad.json()["errors"][0]["attr"]) == (400, "heat_rate_curve")
