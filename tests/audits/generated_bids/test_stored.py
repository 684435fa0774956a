"""The unit is the filing letter's, whose default bid for an hour at minimum load is $375."""

import json
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import call_command
from django.urls import reverse

from tests.compliance.prices.importing import store
from tests.priced import give_prices, letter_unit

DAY = {"trading_day": "2025-11-18", "market": "DAM"}


@pytest.fixture(autouse=True)
def _that_morning(clock):
    clock("2025-11-17 09:00")


def test_the_page_and_the_route_use_stored_levels(world):
    unit = letter_unit(world.unit1)
    page, query = reverse("resource-generated-bid", args=[unit.pk]), {"day": "2025-11-02", "market": "DAM"}
    browser = world.browser(world.trader)
    shown = browser.get(page, query | {"adequacy_mw": "50", "outage_mw": "20"}).text
    assert all(text in shown for text in ("Hours 1 to 25", "would insert 30 MW", "$375.00"))
    late = browser.get(page, query | {"day": "2025-11-18", "adequacy_mw": "50", "first_hour": 1, "last_hour": 25})
    assert (late.status_code, "has 24 hours" in late.text) == (400, True)

    def period(resource):
        route = f"/api/v1/resources/{resource.pk}/generated-bid/"
        answer = world.api(world.auditor).post(route, DAY | {"obligation": {"adequacy_mw": 30}}, format="json")
        return answer.json()["periods"][0]

    assert {part["bid_type"]: part["price"] for part in period(unit)["bid"]}["minimum_load"] == "375.00"
    assert "no cost data" in period(world.unit2)["gaps"][0]


def test_an_imports_dispatches_take_the_interties_stored_lmps(world):
    give_prices()
    dispatches = "".join(f"UNIT 2,DAM,2025-10-01,{hour},10,99\n" for hour in range(1, 6))
    store("dispatches", f"resource,market,date,hour,mwh,lmp\n{dispatches}")
    lmps = "".join(f"TIE_1,DAM,2025-10-01,{hour},{20 + hour}\n" for hour in range(1, 5))
    store("lmps", f"node,market,date,hour,price\n{lmps}")
    election = {"option": "lmp", "alternative": "price_taker", "import_since": "2025-01-01"}
    body = DAY | {"obligation": {"resource_type": "import", "adequacy_mw": 30, "assessment_hour": True, **election}}

    def answer(**more):
        route = f"/api/v1/resources/{world.unit2.pk}/generated-bid/"
        return world.api(world.auditor).post(route, body | more, format="json").json()

    assert answer()["periods"][0]["bid"][0]["price"] == "99.00"
    at_the_tie = answer(intertie="tie_1")
    assert at_the_tie["periods"][0]["bid"][0]["price"] == "21.00"
    assert "1 of the dispatches" in at_the_tie["cautions"][0]


def test_the_command_runs_the_example():
    example, text, data = Path(__file__).parents[3] / "examples/generated-bid.yaml", StringIO(), StringIO()
    call_command("generated_bid", example, stdout=text)
    call_command("generated_bid", example, "--json", stdout=data)
    assert "Hours 17 to 21: CAISO would insert 20 MW." in text.getvalue()
    assert [each["generated_mw"] for each in json.loads(data.getvalue())["periods"]] == ["0", "50", "20", "50"]
