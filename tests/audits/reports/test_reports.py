import csv
import io
import zipfile
from datetime import date

import pypdfium2
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audits.cases.services.opening import open_case
from audits.cases.services.recording import take_step
from audits.reports.selectors.parties import next_failure
from audits.request_audits.services import auditing
from compliance.registry.services import assign
from tests.world import pt


def figures(world, user=None, path="reports/", **query):
    sections = world.api(user or world.lead).get(f"/api/v1/{path}", query).json()["sections"]
    return {each["name"]: each for section in sections for each in section["figures"]}


def values(world, topic, **query):
    found = figures(world, **query)
    return {name.split(".")[1]: each["value"] for name, each in found.items() if name.startswith(f"{topic}.")}


def whole(response):
    return b"".join(response.streaming_content)


@pytest.fixture
def audits(world, clock):
    """Each was opened on Nov 21. All but the last two were answered on Dec 2 and failed on Dec 15."""
    clock("2025-12-19 15:00")
    cases = {"standing": world.failed(), "overturned": world.disputed(world.unit2), "struck": world.disputed()}
    cases |= {"withdrawn": world.opened(), "silent": world.opened(world.rival_unit)}
    take_step(cases["struck"], "void_proposed", {"reason": "In error."}, by=world.lead)
    take_step(cases["struck"], "determination_voided", {"reason": "Agreed."}, by=world.other_lead)
    take_step(cases["withdrawn"], "withdrawn", {"reason": "Not needed."}, by=world.auditor)
    clock("2026-01-28 14:00")
    auditing.record_adr_outcome(cases["overturned"], by=world.adr, outcome="overturned")
    clock("2026-02-01 09:00")
    return cases


def test_each_figure_counts_what_the_manual_says_and_lists_exactly_that(world, audits):
    assert values(world, "audits") == {"all": 5, "undecided": 2, "determined": 2, "withdrawn": 1}
    outcomes = {"all": 3, "supported": 0, "unsupported": 1, "overturned": 1, "struck_out": 1, "withdrawn": 1}
    assert values(world, "outcomes") == outcomes
    assert values(world, "adr") == {"requested": 1, "pending": 0, "upheld": 0, "overturned": 1, "withdrawn": 0}
    assert values(world, "suspensions") == {"all": 3, "first": 1, "repeat": 2, "lifted": 2, "in_force": 1}
    assert values(world, "suspensions", until="2025-12-31")["in_force"] == 2
    assert values(world, "coordinator_deadlines") == {"all": 5, "met": 3, "late": 0, "missed": 2}
    assert values(world, "staff_deadlines") == {"all": 3, "met": 2, "late": 0, "missed": 1}
    time = values(world, "time")
    assert (time["opening_median"], time["response_longest"], time["manual_median"]) == (24, 9, None)

    api, page, listed = world.api(world.lead), world.browser(world.lead), {}
    for name, figure in figures(world).items():
        listed[name] = [row["reference"] for row in api.get(f"/api/v1{figure['path']}").json()["results"]]
        assert len(listed[name]) == figure["count"], name
        if name.endswith((".all", "_median")):
            assert page.get(figure["path"]).text.count('<th scope="row"') == figure["count"], name
    for name, case in {"unsupported": "standing", "overturned": "overturned", "struck_out": "struck"}.items():
        assert listed[f"outcomes.{name}"] == [audits[case].reference]

    first = api.get("/api/v1/reports/records/?figure=audits.all&page_size=3").json()
    assert len(first["results"]) + len(api.get(first["next"]).json()["results"]) == 5

    rows = csv.DictReader(io.StringIO(whole(page.get("/cases/?export=csv")).decode("utf-8-sig")))
    got = {row["Case"]: row for row in rows}
    overturned, struck = got[audits["overturned"].reference], got[audits["struck"].reference]
    assert [overturned[name] for name in ("Outcome", "Decided (Pacific)", "ADR outcome", "Suspension")] == [
        "Unsupported", "2025-12-15T14:00:00-08:00", "Overturned", "Lifted",
    ]  # fmt: skip
    assert (struck["Outcome"], struck["ADR requested (Pacific)"]) == ("", "")
    assert got[audits["withdrawn"].reference]["Withdrawn (Pacific)"] == "2025-12-19T15:00:00-08:00"


def test_a_period_is_of_pacific_days_and_more_cases_take_no_more_queries(world, clock):
    def queries():
        with CaptureQueriesContext(connection) as made:
            figures(world)
        return len(made)

    clock("2025-12-20 09:00")
    world.opened(at="2025-11-21 23:59"), queries()
    few = queries()
    world.opened(at="2025-11-22 00:00")
    for day in ("2025-11-21", "2025-11-22"):
        assert values(world, "audits", since=day, until=day)["all"] == 1
    world.disputed(world.rival_unit)
    assert queries() == few
    assert values(world, "audits", coordinator="sc2")["all"] == values(world, "audits", resource="RIVAL 1")["all"] == 1


def test_the_files_hold_the_figures_and_their_links(world):
    world.opened()
    page = world.browser(world.lead)
    book = zipfile.ZipFile(io.BytesIO(whole(page.get("/reports/?since=2025-11-01&export=xlsx"))))
    assert b"figure=audits.all&amp;since=2025-11-01" in book.read("xl/worksheets/_rels/sheet1.xml.rels")
    pdf = whole(world.api(world.lead).get("/api/v1/reports/file/?since=2025-11-01&export=pdf"))
    assert b"figure=audits.all&since=2025-11-01" in pdf
    assert "Opened 1" in pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range()


def test_bad_input_is_named(world):
    for address, said in {
        "reports/?since=2026-02-01&until=2026-01-01": "cannot end before",
        "reports/?until=9999-12-31": "The year must be from",
        "reports/?coordinator=NONE": "no Scheduling Coordinator",
        "reports/records/?resource=NONE&figure=audits.all": "no resource",
        "reports/records/?figure=audits.none": "no such figure",
        "reports/ferc-list/?month=2026-13": "as 2026-04",
    }.items():
        for answer in (world.browser(world.lead).get(f"/{address}"), world.api(world.lead).get(f"/api/v1/{address}")):
            assert (answer.status_code, said in answer.text) == (400, True), address


def test_the_next_failure_is_what_a_real_one_then_brings(world, clock):
    clock("2025-12-15 14:00")
    assert [(each.days, each.ends) for each in next_failure(world.sc1, None, pt("2025-12-15 14:00"))] == [
        (60, pt("2026-02-13 14:00"))
    ]
    first = world.failed()
    [foretold] = next_failure(world.sc1, world.unit2, pt("2025-12-15 14:00"))
    assert (foretold.days, foretold.earlier_failures) == (180, [first])
    assert world.failed(world.unit2).suspension.ends == foretold.ends
    assert "180 days" in world.browser(world.trader).get("/coordinators/SC1/").text
    assert 'href="/coordinators/SC1/"' in world.browser(world.trader).get(first.get_absolute_url()).text


def test_the_next_failure_follows_the_operators_reading(world, monkeypatch):
    monkeypatch.setattr(
        "compliance.rulebook.selectors.operator_parameters",
        lambda pack: {"escalation_scope": "resource"} if "escalation_scope" in pack.parameters else {},
    )
    world.failed()
    found = next_failure(world.sc1, None, pt("2025-12-16 09:00"))
    assert [(each.resource, each.days) for each in found] == [(world.unit1, 180), (None, 60)]


def test_each_role_sees_only_its_part_of_a_record(world, audits):
    def record(user, path="coordinators/SC1"):
        return world.api(user).get(f"/api/v1/{path}/record/").json()

    assert record(world.trader)["next_failure"][0]["earlier_failures"] == [audits["standing"].reference]
    assert record(world.administrator) == {"sections": [], "next_failure": []}
    assert [section["title"] for section in record(world.adr)["sections"]] == ["Suspensions", "ADR"]
    assert world.api(world.trader).get("/api/v1/reports/records/?figure=staff_deadlines.all").status_code == 403

    assign(world.unit1, world.sc2, starts=date(2026, 2, 1), by=world.administrator)
    unit = f"resources/{world.unit1.pk}"
    assert record(world.trader, unit)["next_failure"] == []
    assert record(world.rival, unit)["next_failure"][0]["days"] == 60
    assert not any(each["count"] for each in figures(world, world.rival, f"{unit}/record/").values())


def test_the_list_for_ferc_has_what_was_established_in_the_month(world, clock):
    def month(text):
        return world.api(world.auditor).get(f"/api/v1/reports/ferc-list/?month={text}").json()

    clock("2026-04-01 10:00")
    accepted, agreed = (
        open_case("negotiated_energy_bid", world.sc1, unit, by=world.trader, data={"proposal": "Cost plus $4."})
        for unit in (world.unit1, world.unit2)
    )
    clock("2026-04-10 10:00")
    take_step(accepted, "responded", {"outcome": "accepted", "reasons": "Sound."}, by=world.auditor)
    take_step(agreed, "responded", {"outcome": "not_accepted", "reasons": "High."}, by=world.auditor)
    take_step(agreed, "temporary_set", {"terms": "A slip."}, by=world.auditor)
    take_step(agreed, "step_struck_out", {"reason": "In error."}, by=world.auditor)
    clock("2026-04-30 23:59")
    take_step(agreed, "temporary_set", {"terms": "An average."}, by=world.auditor)
    clock("2026-05-01 00:00")
    take_step(agreed, "agreed", {"terms": "Cost plus $3."}, by=world.auditor)
    clock("2026-05-08 09:00")
    take_step(accepted, "reported", {"docket": "ER26-1"}, by=world.auditor)

    april, may = month(""), month("2026-05")
    assert (april["due"], april["complete"], may["due"], may["complete"]) == ("2026-05-07", True, "2026-06-07", False)
    assert [(v["established"], v["state"], v["docket"]) for v in april["values"]] == [
        ("2026-04-10", "late", "ER26-1"),
        ("2026-04-30", "missed", ""),
    ]
    assert "Cost plus $4." in april["values"][0]["terms"]
    assert [(v["step"], v["due"], v["state"]) for v in may["values"]] == [("Bid agreed", "2026-06-07", "open")]
    assert (month("2026-03")["values"], month("2026-03")["due"]) == ([], "2026-04-07")
    page = world.browser(world.auditor)
    assert "Filed late on May 8, 2026, ER26-1" in page.get("/reports/ferc-list/").text
    pdf = pypdfium2.PdfDocument(whole(page.get("/reports/ferc-list/?export=pdf")))
    assert "An average." in pdf[0].get_textpage().get_text_range()
    assert b"An average." in whole(page.get("/reports/ferc-list/?export=csv"))
