"""Returning a market adjustment (37.5.2.3). The case's is 100 MWh at $50, beside a penalty of 75% of that."""

import re

import pytest
from django.core.files.base import ContentFile

from audits.conduct.models import Charge
from compliance.ledger.verification import verify
from tests.conduct import determined, priced_meter_case, step
from tests.world import refusal

SHARES = "coordinator,participant,ufe,loss\nSC1,,10,\nSC2,,10,\nSC2,Made-up Solar,10,1000\n"


@pytest.fixture
def case(world, clock):
    clock("2025-12-01 10:00")
    case = priced_meter_case(world)
    step(world, case, "assessed", amount="3750")
    return case


def give(world, case, text=SHARES):
    file = ContentFile(text.encode(), "ufe.csv")
    return world.api(world.lead).post(f"/api/v1/cases/{case.pk}/adjustment-return/", {"file": file}, format="multipart")


def returned():
    return list(Charge.objects.filter(section="37.5.2.3").order_by("pk").values_list("participant", "amount"))


def test_it_is_returned_once_collected_and_what_no_one_lost_is_excess(world, case):
    assert refusal(give(world, case)) == (409, "adjustment-not-collected")
    assert "adjustment-return/" not in world.browser(world.lead).get(case.get_absolute_url()).text
    step(world, case, "paid", amount="3750")
    found = give(world, case).json()
    assert [(each["participant"], each["amount"]) for each in found["shares"]] == [
        ("SC1", "1666.67"),
        ("Made-up Solar", "1000.00"),
        ("SC2", "1666.66"),
    ]
    assert found["returned"] == "4333.33"
    assert found["excess"] == "666.67"
    assert len(found["cautions"]) == 2
    assert give(world, case).json()["id"] == found["id"]
    theirs = world.api(world.rival).get("/api/v1/penalties/").json()["results"]
    assert [(line["code"], line["amount"], line["case"]) for line in theirs] == [
        (1593, "-1666.66", None),
        (1593, "-1000.00", None),
    ]
    assert "Made-up Solar" not in world.browser(world.trader).get(case.get_absolute_url()).text
    assert verify().problems == []


def test_through_the_page_a_new_table_or_an_appeal_settles_only_the_differences(world, case):
    step(world, case, "paid", amount="3750")
    lead, page = world.browser(world.lead), case.get_absolute_url()

    def upload(rows):
        file = ContentFile(f"coordinator,share\n{rows}".encode(), "ufe.csv")
        assert lead.post(f"{page}adjustment-return/", {"file": file}).url == page

    assert f"{page}adjustment-return/" in lead.get(page).text
    upload("SC1,0.2\nSC2,0.8\n")
    upload("SC2,1\n")
    assert returned() == [("SC1", -1000), ("SC2", -4000), ("SC1", 1000), ("SC2", -1000)]
    step(world, case, "appealed", world.trader, grounds="The data was right.")
    step(world, case, "appeal_decided", outcome="overturned")
    assert "The adjustment is now $0.00" in lead.get(page).text
    upload("SC2,1\n")
    assert returned()[4:] == [("SC2", 5000)]
    assert not world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/adjustment-return/").json()["outstanding"]
    assert verify().problems == []


def test_bad_shares_are_refused_with_their_place(world, case):
    step(world, case, "paid", amount="3750")
    for rows, said in {
        "SC9,1,\n": "row 2, column coordinator: there is no Scheduling Coordinator",
        "SC1,1,\nSC1,2,\n": "row 3: SC1 is listed twice",
        "SC1,-1,\n": "row 2, column share",
        "SC1,1,0.001\n": "finer than a cent",
        "SC1,0,\n": "No party has a share above zero",
    }.items():
        assert said in give(world, case, f"coordinator,share,loss\n{rows}").text
    assert refusal(give(world, determined(world))) == (409, "no-adjustment-to-return")
    assert returned() == []


def test_the_lines_are_previewed_before_they_go_to_settlement(world, case):
    step(world, case, "paid", amount="3750")
    address = f"{case.get_absolute_url()}adjustment-return/"

    def table():
        return {"file": ContentFile(b"coordinator,share\nSC1,0.2\nSC2,0.8\n", "ufe.csv")}

    lines = world.api(world.lead).post(f"/api/v1{address}preview/", table(), format="multipart").json()
    assert [(line["coordinator"], line["amount"]) for line in lines] == [("SC1", "-1000.00"), ("SC2", "-4000.00")]
    lead = world.browser(world.lead)
    page = lead.post(address, {**table(), "preview": ""}).text
    assert ("2 lines would go to settlement" in page, returned()) == (True, [])
    lead.post(address, {"file-kept": re.search(r'name="file-kept" value="([^"]+)"', page)[1]})
    assert returned() == [("SC1", -1000), ("SC2", -4000)]
