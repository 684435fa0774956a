import csv
import io
from decimal import ROUND_HALF_UP, Decimal

import pytest
from django.core.files.base import ContentFile

from audits.conduct.models import Charge, Distribution
from compliance.ledger.verification import verify
from tests.compliance.prices.importing import store
from tests.conduct import answered, decide, determined, lines, step
from tests.world import refusal

METER = "37.5.2_meter_data"
HEADER = "date,hour,submitted_mwh,actual_mwh\n"
TERMS = {
    "found_by": "caiso",
    "after_reissue": "yes",
    "rerun": "no",
    "market": "DAM",
    "node": "N1",
    "meter": "generation",
}


def table(text):
    return ContentFile(text.encode(), "table.csv")


def enter(world, case, text, **terms):
    address = f"/api/v1/cases/{case.pk}/meter-data/"
    return world.api(world.auditor).post(address, {"file": table(text), **TERMS, **terms}, format="multipart")


def sanction(world, case):
    return world.api(world.auditor).get(f"/api/v1/cases/{case.pk}/sanction/").json()


def test_a_penalty_over_the_real_25_hour_day(world, clock, real_data):
    text = (real_data / "PRC_LMP_DAM_2019-11-02_to_04_fallback.csv").read_text()
    node = "NP15SLAK_5_N001"
    of_day = [
        r
        for r in csv.DictReader(io.StringIO(text))
        if (r["OPR_DT"], r["LMP_TYPE"], r["NODE"]) == ("2019-11-03", "LMP", node)
    ]
    assert len(of_day) == 25
    value = sum(int(row["OPR_HR"]) * max(Decimal(row["MW"]), 10) for row in of_day)  # the error in MWh is the hour
    penalty, adjustment = (each.quantize(Decimal("0.01"), ROUND_HALF_UP) for each in (value * Decimal("0.75"), value))

    clock("2020-03-02 10:00")
    case = answered(world, METER, "2019-11-03", world.unit1)
    store("lmps", "".join(line for line in text.splitlines(keepends=True) if ",2019-11-03,25," not in line))
    hours = HEADER + "".join(f"2019-11-03,{hour},{40 + hour},40\n" for hour in range(1, 26))
    auditor = world.browser(world.auditor)
    assert (
        auditor.post(f"/cases/{case.pk}/meter-data/", {"file": table(hours), **TERMS, "node": node}).status_code == 302
    )
    assert f"There is no LMP for {node} in hour ending 25 of Nov 3, 2019." in auditor.get(case.get_absolute_url()).text

    store("lmps", text)
    assert lines(decide(world, case)) == [(1591, penalty), (1593, adjustment)]
    trader = world.browser(world.trader)
    assert "meter-hours" in trader.get(case.get_absolute_url()).text
    priced = b"".join(trader.get(f"/cases/{case.pk}/meter-hours/").streaming_content).decode("utf-8-sig")
    assert [row["Hour ending"] for row in csv.DictReader(io.StringIO(priced))][:4] == ["1", "2", "25", "3"]


@pytest.fixture
def case(world, clock):
    clock("2025-12-01 10:00")
    return answered(world, METER, "2025-11-02", world.unit1)


def test_real_time_prices_need_every_interval_and_a_later_correction_leaves_the_record_alone(world, case):
    prices = "node,date,hour,interval,market,price\n" + "".join(f"N1,2025-11-02,25,{n},RTPD,{n}0\n" for n in (1, 2, 3))
    store("lmps", prices)
    assert enter(world, case, HEADER + "2025-11-02,25,100,300\n", market="RTPD", meter="load").status_code == 201
    assert "hour ending 25 of Nov 2, 2025" in sanction(world, case)["problem"]
    assert world.browser(world.trader).get(f"/cases/{case.pk}/meter-hours/").status_code == 404
    store("lmps", prices + "N1,2025-11-02,25,4,RTPD,60\n")  # the mean is $30
    assert lines(decide(world, case)) == [(1591, 4500), (1593, 6000)]
    store("lmps", prices + "N1,2025-11-02,25,4,RTPD,100\n")
    assert sanction(world, case)["determined"]["amount"] == "4500.00"
    assert verify().problems == []

    step(world, case, "referred", ground="modified_sanction", reasons="Inadvertent.")
    step(world, case, "ferc_decided", outcome="sanction_set", amount="1000")
    assert lines(decide(world, case))[2:] == [(1591, -3500), (1593, 2000)]


def test_bad_meter_tables_are_refused_with_their_place(world, case):
    for rows, said in {
        "2025-11-03,25,2,1\n": "row 2, column hour: Nov 3, 2025 has no hour 25",
        "2025-11-02,1,2,1\n2025-11-02,1,3,1\n": "row 3: this hour is given twice",
        "2025-11-02,1,,1\n": "row 2, column submitted_mwh",
        "2025-11-02,1,2,2\n": "agree in every hour",
        "2025-11-01,24,2,1\n": "must lie between the violation",
    }.items():
        assert said in enter(world, case, HEADER + rows).text
    unstated = {"file": table(HEADER + "2025-11-02,1,2,1\n"), **TERMS}
    del unstated["rerun"]
    assert (
        world.api(world.auditor).post(f"/api/v1/cases/{case.pk}/meter-data/", unstated, format="multipart").status_code
        == 400
    )
    page = world.browser(world.auditor).post(
        f"/cases/{case.pk}/meter-data/", {**TERMS, "file": table(HEADER + "x,1,2,1\n")}
    )
    assert "the file has 1 error" in page.text
    assert not case.events.filter(type="meter_data_entered").exists()


GMC = """coordinator,participant,gmc
SC1,,300
SC1,imaginary wind,9000
SC2,,300
SC2,Imaginary Wind,50
SC2,Made-up Solar,300
"""


def test_a_year_is_distributed_once_after_its_end_and_fercs_approval(world, clock):
    clock("2025-12-31 23:59")
    step(world, determined(world, participant="Imaginary Wind"), "assessed", amount="2500")
    next_years = determined(world)
    auditor, lead, at = world.api(world.auditor), world.api(world.lead), "/api/v1/penalty-distributions/"

    def prepare(text=GMC, client=auditor):
        return client.post(
            at, {"file": table(text), "year": 2025, "penalties": "99.50", "interest": "0.50"}, format="multipart"
        )

    assert refusal(prepare()) == (409, "year-not-ended")
    clock("2026-01-01 00:00")
    step(world, next_years, "assessed", amount="2500")
    assert prepare(client=world.api(world.trader)).status_code == 403
    assert (
        "leaves out participants that were penalised in 2025: Imaginary Wind"
        in prepare("coordinator,gmc\nSC1,5\n").text
    )
    assert "row 7, column coordinator: there is no Scheduling Coordinator" in prepare(GMC + "SC9,,1\n").text
    assert "SC1 is listed twice" in prepare(GMC + "SC1,Example SC1,1\n").text
    found = prepare().json()
    assert [(each["coordinator"], each["amount"]) for each in found["payments"]] == [("SC1", "33.33"), ("SC2", "66.67")]
    assert prepare().json()["id"] == found["id"]
    assert not Charge.objects.filter(code=1592).exists()

    approval, said = f"{at}{found['id']}/approval/", {"approved_on": "2026-01-01", "order": "An order"}
    assert auditor.post(approval, said).status_code == 403
    assert lead.post(approval, said).json()["approval"] == said
    assert refusal(lead.post(approval, said)) == (409, "year-already-distributed")
    theirs = world.api(world.rival).get("/api/v1/penalties/").json()["results"]
    assert [(line["code"], line["participant"], line["amount"]) for line in theirs] == [
        (1592, "SC2", "-33.33"),
        (1592, "Made-up Solar", "-33.34"),
    ]
    assert verify().problems == []


def test_a_distribution_through_the_pages(world, clock):
    clock("2026-02-02 10:00")
    lead = world.browser(world.lead)
    said = {
        "file": table("coordinator,gmc,penalised\nSC1,400,\nSC2,900,yes\n"),
        "year": 2025,
        "penalties": "$1,000",
        "interest": "0",
    }
    page = lead.post("/penalties/distributions/new/", said).url
    assert "11.8.5.3(b)" in lead.get(page).text
    assert lead.post(f"{page}approval/", {"approved_on": "2026-02-01", "order": "An order"}).url == page
    assert "Approved" in lead.get("/penalties/distributions/").text
    assert Distribution.objects.get().result["excess"] == "600.00"
    assert Charge.objects.get().amount == -400
    assert world.browser(world.trader).get(page).status_code == 403
